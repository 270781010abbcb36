@ Integer operations that the ARM7TDMI lacks. A zero divisor gives a quotient and a remainder of zero.

@ (dividend, divisor) => quotient in r0, remainder in r1
    arm_routine .iwram.i32_div, __gbats_i32_div_s
    ands    r12, r1, #0x80000000
    rsbmi   r1, r1, #0
    eors    r12, r12, r0, asr #32       @ bit 31 is the quotient's sign, and the others are the remainder's
    rsbcs   r0, r0, #0
.Ldivide:
    @ Finds the quotient's length to within four bits, and enters the unrolled steps there.
    mov     r2, #0
    cmp     r1, r0, lsr #4
    bhi     .Lbit3
    sub     r3, r1, #1
    tst     r3, r1
    beq     .Lpower_of_two
    cmp     r1, r0, lsr #8
    bhi     .Lbit7
    cmp     r1, r0, lsr #12
    bhi     .Lbit11
    cmp     r1, r0, lsr #16
    bhi     .Lbit15
    cmp     r1, r0, lsr #20
    bhi     .Lbit19
    cmp     r1, r0, lsr #24
    bhi     .Lbit23
    cmp     r1, r0, lsr #28
    bhi     .Lbit27

    .macro quotient_bits first, second, third, fourth
    .irp bit, \first, \second, \third, \fourth
    rsbs    r3, r1, r0, lsr #\bit
    subcs   r0, r0, r1, lsl #\bit
    adc     r2, r2, r2
    .endr
    .endm

    quotient_bits 31, 30, 29, 28
.Lbit27:
    quotient_bits 27, 26, 25, 24
.Lbit23:
    quotient_bits 23, 22, 21, 20
.Lbit19:
    quotient_bits 19, 18, 17, 16
.Lbit15:
    quotient_bits 15, 14, 13, 12
.Lbit11:
    quotient_bits 11, 10, 9, 8
.Lbit7:
    quotient_bits 7, 6, 5, 4
.Lbit3:
    .irp bit, 3, 2, 1
    rsbs    r3, r1, r0, lsr #\bit
    subcs   r0, r0, r1, lsl #\bit
    adc     r2, r2, r2
    .endr
    subs    r1, r0, r1
    movcc   r1, r0
    adc     r0, r2, r2
.Lsigns:
    movs    r12, r12, lsl #1
    rsbcs   r0, r0, #0
    rsbmi   r1, r1, #0
    bx      lr

    arm_entry __gbats_i32_div_u
    mov     r12, #0
    b       .Ldivide

.Lpower_of_two:                         @ or zero; r3 is the divisor less one
    movs    r2, r1
    moveq   r0, #0
    and     r1, r0, r3
    .irp bits, 16, 8, 4, 2
    cmp     r2, #1 << \bits
    movhs   r2, r2, lsr #\bits
    movhs   r0, r0, lsr #\bits
    .endr
    cmp     r2, #2
    movhs   r0, r0, lsr #1
    b       .Lsigns

@ (dividend, divisor) => quotient in r0 and r1, remainder in r2 and r3
    arm_routine .iwram.i64_div_u, __gbats_i64_div_u
    cmp     r3, #0
    bne     .Lwide_divisor
    push    {r4, r5, lr}
    mov     r4, r0
    mov     r5, r2
    cmp     r1, #0
    beq     .Lnarrow_dividend
    mov     r0, #0
    cmp     r1, r2
    blo     1f
    mov     r0, r1
    mov     r1, r2
    bl      __gbats_i32_div_u
    cmp     r5, #0
    beq     .Lnarrow_result
1:  @ r0 is the quotient's high word and r1 what remains. The low word's bits replace the dividend's in r4.
    mov     r3, #4
    adds    r4, r4, r4
2:  .rept 8
    adcs    r1, r1, r1
    cmpcc   r1, r5
    subcs   r1, r1, r5
    adcs    r4, r4, r4
    .endr
    sub     r3, r3, #1
    teq     r3, #0                      @ keeps the carry
    bne     2b
    mov     r2, r1
    mov     r1, r0
    mov     r0, r4
    pop     {r4, r5, lr}
    bx      lr

.Lnarrow_dividend:
    mov     r1, r2
    bl      __gbats_i32_div_u
.Lnarrow_result:
    mov     r2, r1
    mov     r1, #0
    mov     r3, #0
    pop     {r4, r5, lr}
    bx      lr

.Lwide_divisor:                         @ the quotient fits one word; the remainder grows in r1 and r4
    push    {r4, r5, lr}
    mov     r4, #0
    mov     r5, #32
    cmp     r3, r1, lsr #16             @ the quotient's upper half is often zero
    movhi   r4, r1, lsr #16
    movhi   r1, r1, lsl #16
    orrhi   r1, r1, r0, lsr #16
    movhi   r0, r0, lsl #16
    movhi   r5, #16
2:  adds    r0, r0, r0
    adcs    r1, r1, r1
    adc     r4, r4, r4
    subs    r12, r1, r2
    sbcs    lr, r4, r3
    movcs   r1, r12
    movcs   r4, lr
    orrcs   r0, r0, #1
    subs    r5, r5, #1
    bne     2b
    mov     r2, r1
    mov     r3, r4
    mov     r1, #0
    pop     {r4, r5, lr}
    bx      lr

    arm_routine .iwram.i64_rem_u, __gbats_i64_rem_u
    push    {lr}
    bl      __gbats_i64_div_u
    mov     r0, r2
    mov     r1, r3
    pop     {lr}
    bx      lr

@ Negates the pair if `sign` is -1, and keeps it if `sign` is 0.
    .macro apply_sign low, high, sign
    eor     \low, \low, \sign
    eor     \high, \high, \sign
    subs    \low, \low, \sign
    sbc     \high, \high, \sign
    .endm

    arm_routine .iwram.i64_div_s, __gbats_i64_div_s
    push    {r4, lr}
    mov     r4, r1, asr #31
    mov     r12, r3, asr #31
    apply_sign r0, r1, r4
    apply_sign r2, r3, r12
    eor     r4, r4, r12
    bl      __gbats_i64_div_u
    apply_sign r0, r1, r4
    pop     {r4, lr}
    bx      lr

    arm_routine .iwram.i64_rem_s, __gbats_i64_rem_s
    push    {r4, lr}
    mov     r4, r1, asr #31
    mov     r12, r3, asr #31
    apply_sign r0, r1, r4
    apply_sign r2, r3, r12
    bl      __gbats_i64_div_u
    mov     r0, r2
    mov     r1, r3
    apply_sign r0, r1, r4
    pop     {r4, lr}
    bx      lr

    arm_routine .iwram.i32_clz, __gbats_i32_clz
    mov     r1, #32
    .irp bits, 16, 8, 4, 2
    cmp     r0, #1 << \bits
    movhs   r0, r0, lsr #\bits
    subhs   r1, r1, #\bits
    .endr
    cmp     r0, #2
    movhs   r0, #2
    sub     r0, r1, r0
    bx      lr

    arm_routine .iwram.i32_ctz, __gbats_i32_ctz
    rsb     r1, r0, #0
    ands    r1, r1, r0                  @ the lowest bit alone
    moveq   r0, #32
    bxeq    lr
    mov     r0, #0
    .irp bits, 16, 8, 4
    cmp     r1, #1 << \bits
    movhs   r1, r1, lsr #\bits
    addhs   r0, r0, #\bits
    .endr
    add     r0, r0, r1, lsr #1          @ 1, 2, 4 and 8 add 0, 1, 2 and 3
    sub     r0, r0, r1, lsr #3
    bx      lr

    arm_routine .iwram.i32_popcnt, __gbats_i32_popcnt
    ldr     r2, =0x0F0F0F0F
    eor     r3, r2, r2, lsl #2          @ 0x33333333
    eor     r1, r3, r3, lsl #1          @ 0x55555555
    and     r1, r1, r0, lsr #1
    sub     r0, r0, r1
    and     r1, r3, r0, lsr #2
    and     r0, r0, r3
    add     r0, r0, r1
    add     r0, r0, r0, lsr #4
    and     r0, r0, r2
    add     r0, r0, r0, lsl #8
    add     r0, r0, r0, lsl #16
    mov     r0, r0, lsr #24
    bx      lr
    .ltorg
