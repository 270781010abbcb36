@ (destination, value, bytes), in any kind of memory.

    arm_routine .iwram.fill, __gbats_fill
    and     r1, r1, #0xFF
    orr     r1, r1, r1, lsl #8
    orr     r3, r0, r2
    tst     r3, #1
    beq     .Lhalfwords
    cmp     r0, #VIDEO_MEMORY
    bhs     __gbats_fill_odd_special
    cmp     r2, #0
    bxeq    lr
    sub     r3, r2, #1
    strb    r1, [r0, r3]
    tst     r0, #1
    strbne  r1, [r0], #1
    movne   r2, r3
    bic     r2, r2, #1

    arm_entry __gbats_fill16
.Lhalfwords:
    mov     r1, r1, lsl #16
    orr     r1, r1, r1, lsr #16
    cmp     r0, #SAVE_RAM
    bhs     __gbats_fill_save_ram
    tst     r0, #2
    cmpne   r2, #0
    strhne  r1, [r0], #2
    subne   r2, r2, #2

    arm_entry __gbats_fill32
    cmp     r0, #SAVE_RAM
    bhs     __gbats_fill_save_ram
    mov     r3, r1
    subs    r2, r2, #32
    bhs     2f
1:  tst     r2, #16                     @ only the low five bits of r2 count from here
    stmiane r0!, {r1, r3}
    stmiane r0!, {r1, r3}
    movs    r12, r2, lsl #29
    stmiacs r0!, {r1, r3}
    strmi   r1, [r0], #4
    tst     r2, #2
    strhne  r1, [r0]
    bx      lr

2:  push    {r4}
    mov     r4, r1
    mov     r12, r1
3:  stmia   r0!, {r1, r3, r4, r12}
    stmia   r0!, {r1, r3, r4, r12}
    subs    r2, r2, #32
    stmiahs r0!, {r1, r3, r4, r12}
    stmiahs r0!, {r1, r3, r4, r12}
    subshs  r2, r2, #32
    bhs     3b
    pop     {r4}
    b       1b

@ Video memory or save RAM, with an odd end. The byte is in both halves of r1's low halfword.
    arm_routine .text.fill_special, __gbats_fill_odd_special
    orr     r1, r1, r1, lsl #16
    cmp     r0, #SAVE_RAM
    bhs     .Lbytes
    cmp     r2, #0
    bxeq    lr
    push    {r4-r6, lr}
    mov     r4, r0
    mov     r5, r1
    add     r6, r0, r2
    bl      __gbats_store_video_byte
    sub     r0, r6, #1
    mov     r1, r5
    bl      __gbats_store_video_byte
    add     r0, r4, #1
    bic     r0, r0, #1
    mov     r1, r5
    bic     r2, r6, #1
    sub     r2, r2, r0
    bl      __gbats_fill16
    pop     {r4-r6, lr}
    bx      lr

    arm_entry __gbats_fill_save_ram
.Lbytes:
    subs    r2, r2, #1
    strbhs  r1, [r0], #1
    mov     r1, r1, ror #8
    bhi     .Lbytes
    bx      lr

@ (address, byte). Video memory would take a byte store as two bytes or none.
    arm_routine .text.store_video_byte, __gbats_store_video_byte
    and     r1, r1, #0xFF
    tst     r0, #1
    eor     r3, r0, #1
    ldrb    r2, [r3]
    orrne   r1, r2, r1, lsl #8
    orreq   r1, r1, r2, lsl #8
    bic     r0, r0, #1
    strh    r1, [r0]
    bx      lr
