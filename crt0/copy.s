@ (destination, source, bytes). The ranges may overlap and lie in any kind of memory. The common cases are in IWRAM
@ and the rest in ROM. Outside save RAM, a byte is stored only where the destination starts or ends at an odd address.

    arm_routine .iwram.copy, __gbats_copy
    cmp     r0, #VIDEO_MEMORY
    cmplo   r1, #SAVE_RAM
    bhs     .Lspecial
.Lplain:
    sub     r3, r0, r1
    cmp     r3, r2
    blo     .Lbackward
    orr     r3, r0, r1
    tst     r3, #3
    bne     .Lunaligned
.Lwords:
    subs    r2, r2, #32
    bhs     .Lblocks
.Lunder_32:                             @ only the low five bits of r2 count from here
    tst     r2, #16
    ldmiane r1!, {r3, r12}
    stmiane r0!, {r3, r12}
    ldmiane r1!, {r3, r12}
    stmiane r0!, {r3, r12}
    movs    r3, r2, lsl #29
    ldmiacs r1!, {r3, r12}
    stmiacs r0!, {r3, r12}
    ldrmi   r3, [r1], #4
    strmi   r3, [r0], #4
    movs    r2, r2, lsl #31
    ldrhcs  r3, [r1], #2
    strhcs  r3, [r0], #2
    ldrbmi  r3, [r1]
    strbmi  r3, [r0]
    bx      lr

.Lblocks:
    push    {r4-r9}
1:  ldmia   r1!, {r3-r9, r12}
    stmia   r0!, {r3-r9, r12}
    subs    r2, r2, #32
    bhs     1b
    pop     {r4-r9}
    b       .Lunder_32

.Lunaligned:
    cmp     r2, #4
    blo     .Lunder_4
    rsb     r12, r0, #0
    and     r12, r12, #3                @ the bytes before the destination's first whole word
    sub     r2, r2, r12
    movs    r12, r12, lsl #31
    ldrbmi  r3, [r1], #1
    strbmi  r3, [r0], #1
    ldrbcs  r3, [r1], #1
    ldrbcs  r12, [r1], #1
    orrcs   r3, r3, r12, lsl #8
    strhcs  r3, [r0], #2
    ands    r12, r1, #3
    beq     .Lwords
    subs    r2, r2, #4
    blo     .Lunder_4
    @ Each word stored is made of two neighbouring words of the source.
    push    {r4, r5}
    mov     r12, r12, lsl #3
    rsb     r5, r12, #32
    bic     r1, r1, #3
    ldr     r4, [r1]
1:  mov     r3, r4, lsr r12
    ldr     r4, [r1, #4]!
    orr     r3, r3, r4, lsl r5
    str     r3, [r0], #4
    subs    r2, r2, #4
    bhs     1b
    add     r1, r1, r12, lsr #3
    pop     {r4, r5}
.Lunder_4:                              @ only the low two bits of r2 count
    and     r2, r2, #3
    tst     r0, #1
    bne     .Lbytes
    movs    r2, r2, lsl #31
    ldrbcs  r3, [r1], #1
    ldrbcs  r12, [r1], #1
    orrcs   r3, r3, r12, lsl #8
    strhcs  r3, [r0], #2
    ldrbmi  r3, [r1]
    strbmi  r3, [r0]
    bx      lr

.Lbackward:
    add     r0, r0, r2
    add     r1, r1, r2
    orr     r3, r0, r1
    orr     r3, r3, r2
    tst     r3, #3
    bne     __gbats_copy_unaligned_backward
    tst     r2, #4
    ldrne   r3, [r1, #-4]!
    strne   r3, [r0, #-4]!
1:  subs    r2, r2, #8
    ldmdbhs r1!, {r3, r12}
    stmdbhs r0!, {r3, r12}
    bhi     1b
    bx      lr

.Lspecial:
    cmp     r0, #SAVE_RAM
    cmplo   r1, #SAVE_RAM
    bhs     .Lsave_ram
    orr     r3, r0, r2
    tst     r3, #1
    beq     .Lplain
    b       __gbats_copy_odd_video

.Lsave_ram:                             @ which only code in RAM can read
    sub     r3, r0, #VIDEO_MEMORY
    cmp     r3, #SAVE_RAM - VIDEO_MEMORY
    blo     __gbats_copy_save_to_video
    sub     r3, r0, r1
    cmp     r3, r2
    bhs     .Lbytes
1:  subs    r2, r2, #1
    ldrb    r3, [r1, r2]
    strb    r3, [r0, r2]
    bne     1b
.Lbytes:
    subs    r2, r2, #1
    ldrbhs  r3, [r1], #1
    strbhs  r3, [r0], #1
    bhi     .Lbytes
    bx      lr

@ As above, with r0 and r1 at the ends of the ranges.
    arm_routine .text.copy_unaligned_backward, __gbats_copy_unaligned_backward
    tst     r0, #1
    ldrbne  r3, [r1, #-1]!
    strbne  r3, [r0, #-1]!
    subne   r2, r2, #1
    tst     r1, #1
    bne     2f
1:  subs    r2, r2, #2
    ldrhhs  r3, [r1, #-2]!
    strhhs  r3, [r0, #-2]!
    bhi     1b
    b       3f
2:  subs    r2, r2, #2
    ldrbhs  r12, [r1, #-1]!
    ldrbhs  r3, [r1, #-1]!
    orrhs   r3, r3, r12, lsl #8
    strhhs  r3, [r0, #-2]!
    bhi     2b
3:  tst     r2, #1
    ldrbne  r3, [r1, #-1]
    strbne  r3, [r0, #-1]
    bx      lr

@ Video memory with an odd end. The outer bytes are read first and stored last, which is right for any overlap.
    thumb_routine .text.copy_odd_video, __gbats_copy_odd_video
    cmp     r2, #0
    bne     1f
    bx      lr
1:  push    {r4-r7, lr}
    movs    r4, r0
    ldrb    r5, [r1]
    subs    r3, r2, #1
    adds    r6, r0, r3
    ldrb    r7, [r1, r3]
    movs    r3, #1
    ands    r3, r0
    adds    r0, r0, r3
    adds    r1, r1, r3
    subs    r2, r2, r3
    lsrs    r2, r2, #1
    lsls    r2, r2, #1
    bl      __gbats_copy
    movs    r0, r4
    movs    r1, r5
    bl      __gbats_store_video_byte
    movs    r0, r6
    movs    r1, r7
    bl      __gbats_store_video_byte
    pop     {r4-r7}
    pop     {r3}
    bx      r3

@ A byte at a time, by way of the stack.
    thumb_routine .text.copy_save_to_video, __gbats_copy_save_to_video
    push    {r3-r6, lr}
    movs    r4, r0
    movs    r5, r1
    movs    r6, r2
    b       2f
1:  mov     r0, sp
    adds    r1, r5, r6
    movs    r2, #1
    bl      __gbats_copy
    adds    r0, r4, r6
    mov     r1, sp
    ldrb    r1, [r1]
    bl      __gbats_store_video_byte
2:  subs    r6, #1
    bhs     1b
    pop     {r3-r6}
    pop     {r3}
    bx      r3
