@ Single-precision arithmetic, exact to IEEE 754 with rounding to nearest even. Every NaN result is 0x7FC00000.
@ Normal numbers and zeros are dealt with in IWRAM, and the rest in ROM.

    .equ SIGN,         0x80000000
    .equ LEADING_ONE,  0x00800000
    .equ INFINITY_X2,  0xFF000000       @ infinity, with the sign shifted out
    .equ BIAS,         127

@ Returns `high` + `low`, rounded by the 32 bits of `rest` that come after them. A carry goes on into the exponent.
    .macro return_rounded high, low, rest
    cmp     \rest, #0x80000000
    adc     r0, \high, \low
    biceq   r0, r0, #1
    bx      lr
    .endm

    arm_routine .iwram.f32_add, __gbats_f32_sub
    eor     r1, r1, #SIGN
    arm_entry __gbats_f32_add
    mov     r2, r0, lsl #1
    cmp     r2, r1, lsl #1
    movlo   r2, r0
    movlo   r0, r1
    movlo   r1, r2                      @ now r0 is the larger
    mov     r2, r0, lsr #23             @ its sign and exponent
    and     r12, r2, #0xFF
    mov     r3, r1, lsl #1
    movs    r3, r3, lsr #24
    teqne   r12, #0xFF
    beq     .Ladd_unusual
    teq     r0, r1
    bic     r1, r1, #0xFF000000
    orr     r1, r1, #LEADING_ONE
@ The smaller's digits go straight into the larger as it is packed, which is right unless the exponent changes.
.Ladd_digits:
    sub     r3, r12, r3
    bmi     .Lsubtract
    rsbs    r12, r3, #32
    bxmi    lr
    add     r0, r0, r1, lsr r3
    mov     r1, r1, lsl r12
    teq     r2, r0, lsr #23
    bne     .Lcarried
    return_rounded r0, #0, r1

.Lcarried:
    sub     r0, r0, r2, lsl #23
    add     r0, r0, #LEADING_ONE        @ the digits alone
    movs    r0, r0, lsr #1
    movs    r1, r1, rrx
    orrcs   r1, r1, #1
    add     r0, r0, r2, lsl #23
    mov     r2, r0, lsl #1
    cmp     r2, #INFINITY_X2
    bhs     1f
    return_rounded r0, #0, r1
1:  mov     r0, r0, lsr #23
    mov     r0, r0, lsl #23
    bx      lr

.Lsubtract:
    rsb     r12, r3, #32
    cmp     r3, #25
    bxhi    lr
    mov     r12, r1, lsl r12
    rsbs    r12, r12, #0
    sbc     r0, r0, r1, lsr r3
    teq     r2, r0, lsr #23
    bne     .Lborrowed
    return_rounded r0, #0, r12

.Lborrowed:
    sub     r0, r0, r2, lsl #23
    add     r0, r0, #LEADING_ONE        @ the digits alone
    adds    r1, r12, r12
    adc     r0, r0, r0
    tst     r0, #LEADING_ONE
    tstne   r2, #0xFE
    beq     .Lcancelled
    sub     r2, r2, #2
    add     r0, r0, r2, lsl #23
    return_rounded r0, #0, r1

.Lcancelled:                            @ so the difference is exact
    mov     r3, r2, lsl #23
    and     r2, r2, #0xFF
    sub     r2, r2, #1
    movs    r0, r0, lsl #8
    bne     __gbats_f32_normalize
    bx      lr

.Ladd_unusual:
    teq     r12, #0xFF
    beq     __gbats_f32_add_infinite
    teq     r12, #0
    beq     .Lboth_tiny
    movs    r3, r1, lsl #1
    bxeq    lr
    teq     r0, r1
    bic     r1, r1, #SIGN
    mov     r3, #1                      @ a subnormal has the least exponent, and no leading one
    b       .Ladd_digits

.Lboth_tiny:                            @ and so they add as integers
    teq     r0, r1
    bic     r1, r1, #SIGN
    addpl   r0, r0, r1
    bxpl    lr
    sub     r0, r0, r1
    teq     r0, #SIGN
    moveq   r0, #0
    bx      lr

@ r0 is infinite or a NaN, and r1 no larger.
    arm_routine .text.f32_add_infinite, __gbats_f32_add_infinite
    movs    r2, r0, lsl #9
    bne     __gbats_f32_nan
    eor     r2, r0, r1
    teq     r2, #SIGN
    beq     __gbats_f32_nan
    bx      lr

    arm_routine .text.f32_nan, __gbats_f32_nan
    mov     r0, #0x7F000000
    orr     r0, r0, #0x00C00000
    bx      lr

@ Leaves each exponent less one in the top byte of r2 and r3, and the condition HS unless both numbers are normal.
    .macro read_exponents
    mov     r12, #1 << 24
    rsb     r2, r12, r0, lsl #1
    rsb     r3, r12, r1, lsl #1
    cmp     r2, #254 << 24
    cmplo   r3, #254 << 24
    .endm

@ Gives a number that is neither zero nor infinite a leading one, and finds its exponent less one.
    .macro make_normal number, exponent
    mov     \exponent, \number, lsl #1
    movs    \exponent, \exponent, lsr #24
    subne   \exponent, \exponent, #1
    bne     2f
1:  mov     \number, \number, lsl #1
    sub     \exponent, \exponent, #1
    tst     \number, #LEADING_ONE
    beq     1b
2:
    .endm

@ Returns the product's special values, judging by the operands' magnitudes in r2 and r3; r12 has the sign in bit 31.
@ Otherwise goes on with both operands made normal.
    .macro special_products
    cmp     r2, #INFINITY_X2
    cmpls   r3, #INFINITY_X2
    bhi     __gbats_f32_nan
    teq     r2, #0
    teqne   r3, #0
    beq     3f
    teq     r2, #INFINITY_X2
    teqne   r3, #INFINITY_X2
    bne     4f
    and     r0, r12, #SIGN
    orr     r0, r0, #0x7F000000
    orr     r0, r0, #0x00800000
    bx      lr
3:  orr     r2, r2, r3
    teq     r2, #INFINITY_X2
    beq     __gbats_f32_nan
    and     r0, r12, #SIGN
    bx      lr
4:  make_normal r0, r2
    make_normal r1, r3
    .endm

    arm_routine .iwram.f32_mul, __gbats_f32_mul
    read_exponents
    eor     r12, r0, r1
    bhs     .Lmultiply_unusual
    mov     r2, r2, lsr #24
    add     r2, r2, r3, lsr #24
    arm_entry __gbats_f32_mul_normal
    mov     r3, r0, lsl #8
    orr     r3, r3, #0x80000000
    bic     r1, r1, #0xFF000000
    orr     r1, r1, #LEADING_ONE
    umull   r1, r0, r3, r1
    cmp     r0, #LEADING_ONE
    sbc     r2, r2, #BIAS - 2           @ the result's exponent less one
    bhs     1f
    adds    r1, r1, r1
    adc     r0, r0, r0
1:  cmp     r2, #254
    bhs     .Lproduct_out_of_range
    and     r12, r12, #SIGN
    add     r12, r12, r2, lsl #23
    return_rounded r12, r0, r1

.Lproduct_out_of_range:
    mov     r0, r0, lsl #8
    orr     r0, r0, r1, lsr #24
    movs    r1, r1, lsl #8
    orrne   r0, r0, #1
    mov     r3, r12
    b       __gbats_f32_pack_extreme

.Lmultiply_unusual:
    mov     r2, r0, lsl #1
    mov     r3, r1, lsl #1
    cmp     r2, #INFINITY_X2
    cmplo   r3, #INFINITY_X2
    bhs     1f
    teq     r2, #0
    teqne   r3, #0
    andeq   r0, r12, #SIGN
    bxeq    lr
1:  b       __gbats_f32_mul_special

    arm_routine .text.f32_mul_special, __gbats_f32_mul_special
    eor     r12, r0, r1
    special_products
    add     r2, r2, r3
    ldr     r3, =__gbats_f32_mul_normal @ a veneer would change r12
    bx      r3
    .ltorg

@ Long division, six bits at a time. Each digit is guessed from the divisor's reciprocal and never too high, so the
@ remainder stays below twice the divisor and one correction at the end is enough.
    arm_routine .iwram.f32_div, __gbats_f32_div
    read_exponents
    eor     r12, r0, r1
    bhs     .Ldivide_unusual
    mov     r2, r2, lsr #24
    sub     r2, r2, r3, lsr #24
    arm_entry __gbats_f32_div_normal
    bic     r0, r0, #0xFF000000
    orr     r0, r0, #LEADING_ONE
    bic     r1, r1, #0xFF000000
    orr     r1, r1, #LEADING_ONE
    cmp     r0, r1
    movlo   r0, r0, lsl #1
    adc     r2, r2, #BIAS - 2           @ the result's exponent less one
    push    {r2, r12, lr}
    ldr     r3, =__gbats_reciprocals - 256
    ldrb    lr, [r3, r1, lsr #15]
    add     lr, lr, #255
    rsb     r1, r1, #0

    .macro next_digit digit
    mov     r3, r0, lsr #8
    mul     r2, r3, lr
    mov     \digit, r2, lsr #18
    mov     r3, r0, lsl #6
    mla     r0, r1, \digit, r3
    .endm

    next_digit r12
    .rept 3
    next_digit r2
    add     r12, r2, r12, lsl #6
    .endr
    cmn     r0, r1
    adc     r12, r12, #0
    addcs   r0, r0, r1
    pop     {r2, r3, lr}
    and     r3, r3, #SIGN
    cmp     r2, #254
    bhs     1f
    add     r3, r3, r2, lsl #23
    movs    r12, r12, lsr #1            @ such a quotient is never halfway between two numbers
    adc     r0, r3, r12
    bx      lr
1:  cmp     r0, #0
    mov     r0, r12, lsl #7
    orrne   r0, r0, #1
    b       __gbats_f32_pack_extreme

.Ldivide_unusual:
    movs    r2, r0, lsl #1
    bne     __gbats_f32_div_special
    cmp     r3, #254 << 24
    bhs     __gbats_f32_div_special
    and     r0, r12, #SIGN
    bx      lr
    .ltorg

@ To divide by zero is to multiply by infinity, and the other way round.
    arm_routine .text.f32_div_special, __gbats_f32_div_special
    eor     r12, r0, r1
    mov     r2, r0, lsl #1
    movs    r3, r1, lsl #1
    teqne   r3, #INFINITY_X2
    eoreq   r3, r3, #INFINITY_X2
    special_products
    sub     r2, r2, r3
    ldr     r3, =__gbats_f32_div_normal @ a veneer would change r12
    bx      r3
    .ltorg

@ For the top nine bits of a divisor, from 256 to 511: a little under 2^17 over them, less 255.
    .section .rodata.reciprocals, "a", %progbits
    .global __gbats_reciprocals
__gbats_reciprocals:
    .set    .Ltop, 256
    .rept   256
    .set    .Ltop, .Ltop + 1
    .byte   131071 / .Ltop - 255
    .endr

@ Makes a number of the digits in r0, which are not zero, the exponent of their bit 31 in r2, and the sign in bit 31
@ of r3. Bit 0 of the digits stands for any that came after it.
    arm_routine .iwram.f32_normalize, __gbats_f32_normalize
    .irp bits, 16, 8, 4, 2, 1
    cmp     r0, #1 << (32 - \bits)
    movlo   r0, r0, lsl #\bits
    sublo   r2, r2, #\bits
    .endr
    arm_entry __gbats_f32_pack          @ when bit 31 is set
    sub     r2, r2, #1
    cmp     r2, #254
    bhs     __gbats_f32_pack_extreme
    and     r3, r3, #SIGN
    add     r3, r3, r2, lsl #23
    add     r3, r3, r0, lsr #8
    mov     r1, r0, lsl #24
    return_rounded r3, #0, r1

@ The same for a number too large or too small to be normal, with the exponent less one.
    arm_routine .text.f32_pack_extreme, __gbats_f32_pack_extreme
    and     r3, r3, #SIGN
    rsbs    r2, r2, #0
    orrmi   r0, r3, #0x7F000000
    orrmi   r0, r0, #0x00800000
    bxmi    lr
    cmp     r2, #24
    movhi   r0, r3
    bxhi    lr
    rsb     r12, r2, #24
    mov     r1, r0, lsl r12
    add     r2, r2, #8
    add     r3, r3, r0, lsr r2
    return_rounded r3, #0, r1

    arm_routine .iwram.f32_sqrt, __gbats_f32_sqrt
    sub     r2, r0, #LEADING_ONE
    cmp     r2, #254 << 23
    bhs     __gbats_f32_sqrt_special
    mov     r2, r2, lsr #23
    arm_entry __gbats_f32_sqrt_normal
    bic     r0, r0, #0xFF000000
    orr     r0, r0, #LEADING_ONE
    add     r2, r2, #BIAS - 1
    movs    r2, r2, lsr #1              @ the result's exponent less one
    mov     r0, r0, lsl #1
    movcs   r0, r0, lsl #1
    mov     r1, #0                      @ the root so far
    mov     r12, #1 << 24               @ the bit to try
1:  .rept 5
    add     r3, r12, r1, lsl #1
    cmp     r0, r3
    subhs   r0, r0, r3
    addhs   r1, r1, r12
    mov     r0, r0, lsl #1
    movs    r12, r12, lsr #1
    .endr
    bne     1b
    movs    r1, r1, lsr #1              @ a root is never halfway between two numbers
    adc     r0, r1, r2, lsl #23
    bx      lr

    arm_routine .text.f32_sqrt_special, __gbats_f32_sqrt_special
    movs    r1, r0, lsl #1
    bxeq    lr
    bcs     __gbats_f32_nan
    cmp     r1, #INFINITY_X2
    bxeq    lr
    bhi     __gbats_f32_nan
    make_normal r0, r2
    b       __gbats_f32_sqrt_normal
