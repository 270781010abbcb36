@ Double-precision arithmetic, by the methods of f32.s. Every NaN result is 0x7FF8000000000000.

    .equ SIGN,         0x80000000
    .equ LEADING_ONE,  0x00100000

@ Sets `key` to a word that orders magnitudes as far as telling zero, infinity and NaN from the rest.
    .macro magnitude key, low, high
    cmp     \low, #1
    adc     \key, \high, \high
    .endm

@ Sets the flags as a comparison of a magnitude with infinity's would.
    .macro compare_to_infinity key, condition=al
    cmn\condition \key, #2 * LEADING_ONE
    .endm

@ Replaces the sign and exponent with the leading one.
    .macro keep_digits high
    bic     \high, \high, #0xFF000000
    bic     \high, \high, #0x00E00000
    orr     \high, \high, #LEADING_ONE
    .endm

@ Rounds r0 and r1 by the 32 bits that come after them.
    .macro round_by rest
    cmp     \rest, #0x80000000
    movseq  \rest, r0, lsr #1
    adcs    r0, r0, #0
    adc     r1, r1, #0
    .endm

    arm_routine .iwram.f64_add, __gbats_f64_sub
    eor     r3, r3, #SIGN
    arm_entry __gbats_f64_add
    push    {r4, r5, lr}
    mov     r12, r1, lsl #1
    cmp     r12, r3, lsl #1
    cmpeq   r0, r2
    eor     lr, r1, r3                  @ negative for a subtraction
    bhs     1f
    mov     r12, r0
    mov     r0, r2
    mov     r2, r12
    mov     r1, r3
    eor     r3, r3, lr                  @ now the first is the larger
1:  mov     r4, r1, lsr #20             @ its sign and exponent
    mov     r5, r3, lsl #1
    movs    r5, r5, lsr #21
    mvnne   r12, r1, lsl #1
    movsne  r12, r12, lsr #21
    beq     .Ladd_unusual
    keep_digits r3
.Ladd_digits:
    bic     r12, r4, #0x800
    sub     r5, r12, r5
    rsbs    r12, r5, #32
    bmi     .Lfar_apart
    @ Shifts the smaller down by r5, into r3, r2 and r12.
    mov     r12, r2, lsl r12
    mov     r2, r2, lsr r5
    eor     r2, r2, r3, ror r5
    mov     r3, r3, lsr r5
    eor     r2, r2, r3
.Laligned:
    cmp     lr, #0
    bmi     .Lsubtract
    adds    r0, r0, r2
    adc     r1, r1, r3
    teq     r4, r1, lsr #20
    bne     .Lcarried
.Lround:
    round_by r12
.Lreturn:
    pop     {r4, r5, lr}
    bx      lr

.Lcarried:
    sub     r1, r1, r4, lsl #20
    add     r1, r1, #LEADING_ONE        @ the digits alone
    movs    r1, r1, lsr #1
    movs    r0, r0, rrx
    movs    r12, r12, rrx
    orrcs   r12, r12, #1
    add     r1, r1, r4, lsl #20
    mvn     r2, r1, lsl #1
    movs    r2, r2, lsr #21
    bne     .Lround
    add     r4, r4, #1
    mov     r1, r4, lsl #20             @ infinity
    mov     r0, #0
    b       .Lreturn

.Lsubtract:
    rsbs    r12, r12, #0
    sbcs    r0, r0, r2
    sbc     r1, r1, r3
    teq     r4, r1, lsr #20
    beq     .Lround
    sub     r1, r1, r4, lsl #20
    add     r1, r1, #LEADING_ONE        @ the digits alone
    adds    r12, r12, r12
    adcs    r0, r0, r0
    adc     r1, r1, r1
    bic     r2, r4, #0x800
    cmp     r1, #LEADING_ONE
    cmphs   r2, #2
    subhs   r4, r4, #2
    addhs   r1, r1, r4, lsl #20
    bhs     .Lround
    @ Digits have cancelled, so the difference is exact.
    mov     r3, r4, lsl #20
    add     r2, r2, #10
    pop     {r4, r5, lr}
    orrs    r12, r0, r1
    bne     __gbats_f64_normalize
    bx      lr

.Lfar_apart:
    cmp     r5, #54
    bhi     .Lreturn
    sub     r5, r5, #32
    add     r12, r12, #32
    movs    r12, r2, lsl r12
    mov     r12, r2, lsr r5
    orrne   r12, r12, #1
    mov     r2, r3, lsr r5
    rsb     r5, r5, #32
    orr     r12, r12, r3, lsl r5
    mov     r3, #0
    b       .Laligned

.Ladd_unusual:
    mvn     r12, r1, lsl #1
    movs    r12, r12, lsr #21
    beq     .Ladd_infinite
    bic     r3, r3, #SIGN
    movs    r12, r4, lsl #21
    beq     .Lboth_tiny
    orrs    r12, r2, r3
    beq     .Lreturn
    mov     r5, #1                      @ a subnormal has the least exponent, and no leading one
    b       .Ladd_digits

.Lboth_tiny:                            @ and so they add as integers
    cmp     lr, #0
    bmi     1f
    adds    r0, r0, r2
    adc     r1, r1, r3
    b       .Lreturn
1:  subs    r0, r0, r2
    sbc     r1, r1, r3
    orrs    r12, r0, r1, lsl #1
    moveq   r1, #0
    b       .Lreturn

.Ladd_infinite:
    mov     r3, lr
    pop     {r4, r5, lr}
    b       __gbats_f64_add_infinite

@ The first is infinite or a NaN, and the second no larger. r3 is the bits in which their high words differ.
    arm_routine .text.f64_add_infinite, __gbats_f64_add_infinite
    orrs    r12, r0, r1, lsl #12
    bne     __gbats_f64_nan
    teq     r3, #SIGN
    beq     __gbats_f64_nan
    bx      lr

    arm_routine .text.f64_nan, __gbats_f64_nan
    mov     r0, #0
    mov     r1, #0x7F000000
    orr     r1, r1, #0x00F80000
    bx      lr

@ Saves r4-r6 and lr. Leaves the exponents in r4 and r5, the sign in bit 31 of lr, and EQ unless both are normal.
    .macro begin_product
    push    {r4-r6, lr}
    eor     lr, r1, r3
    mov     r12, #0x700
    orr     r12, r12, #0xFF
    and     r4, r12, r1, lsr #20
    ands    r5, r12, r3, lsr #20
    teqne   r4, #0
    teqne   r4, r12
    teqne   r5, r12
    .endm

@ Gives a subnormal a leading one, and an exponent to match.
    .macro make_normal low, high, exponent
    cmp     \exponent, #0
    bne     2f
1:  adds    \low, \low, \low
    adc     \high, \high, \high
    tst     \high, #LEADING_ONE
    subeq   \exponent, \exponent, #1
    beq     1b
2:
    .endm

@ After begin_product, with the operands' magnitudes in r6 and r12. Returns the product's special values, or else
@ goes to `next` with both operands made normal.
    .macro special_products next
    compare_to_infinity r6
    compare_to_infinity r12, ls
    bhi     5f
    teq     r6, #0
    teqne   r12, #0
    beq     3f
    compare_to_infinity r6
    compare_to_infinity r12, ne
    beq     4f
    make_normal r0, r1, r4
    make_normal r2, r3, r5
    b       \next
3:  orr     r6, r6, r12
    compare_to_infinity r6
    beq     5f
4:  and     r1, lr, #SIGN
    orreq   r1, r1, #0x7F000000
    orreq   r1, r1, #0x00F00000
    mov     r0, #0
    pop     {r4-r6, lr}
    bx      lr
5:  pop     {r4-r6, lr}
    b       __gbats_f64_nan
    .endm

    arm_routine .iwram.f64_mul, __gbats_f64_mul
    begin_product
    beq     __gbats_f64_mul_special
    arm_entry __gbats_f64_mul_normal
    add     r4, r4, r5
    keep_digits r1
    keep_digits r3
    umull   r12, r5, r0, r2
    mov     r6, #0
    umlal   r5, r6, r0, r3
    umlal   r5, r6, r2, r1
    mov     r0, #0
    umlal   r6, r0, r1, r3
    mov     r1, r0, lsl #22
    mov     r0, r6, lsl #22
    orr     r0, r0, r5, lsr #10
    sub     r2, r4, #1024
    add     r2, r2, #2
    orrs    r1, r1, r6, lsr #10
    bmi     1f
    adds    r0, r0, r0
    adc     r1, r1, r1
    sub     r2, r2, #1
1:  orrs    r12, r12, r5, lsl #22
    orrne   r0, r0, #1
    mov     r3, lr
    pop     {r4-r6, lr}
    b       __gbats_f64_pack

    arm_routine .text.f64_mul_special, __gbats_f64_mul_special
    magnitude r6, r0, r1
    magnitude r12, r2, r3
    special_products __gbats_f64_mul_normal

@ Two digits of 27 and 26 bits, each guessed from a reciprocal that two Newton steps have refined from below.
    arm_routine .iwram.f64_div, __gbats_f64_div
    begin_product
    beq     __gbats_f64_div_special
    arm_entry __gbats_f64_div_normal
    sub     r4, r4, r5
    add     r4, r4, #1024
    keep_digits r1
    keep_digits r3
    cmp     r1, r3
    cmpeq   r0, r2
    sbc     r4, r4, #1
    bhs     1f
    adds    r0, r0, r0
    adc     r1, r1, r1
1:  push    {r4, lr}
    ldr     r4, =__gbats_reciprocals - 256
    ldrb    r4, [r4, r3, lsr #12]
    add     r4, r4, #255
    mov     r4, r4, lsl #23             @ under 2^62 over r5
    mov     r5, r3, lsl #10
    orr     r5, r5, r2, lsr #22
    add     r5, r5, #1
    .rept 2
    umull   r12, lr, r4, r5
    mvn     lr, lr, lsl #2
    eor     lr, lr, r12, lsr #30        @ the shortfall
    umull   r12, r6, r4, lr
    add     r4, r4, r6
    .endr

    .macro next_digit digit, bits
    mov     lr, r1, lsl #9
    orr     lr, lr, r0, lsr #23
    umull   r12, \digit, r4, lr
    mov     \digit, \digit, lsr #29 - \bits
    mov     r1, r1, lsl #\bits
    orr     r1, r1, r0, lsr #32 - \bits
    umull   r12, lr, r2, \digit
    mla     lr, \digit, r3, lr
    rsbs    r0, r12, r0, lsl #\bits
    sbc     r1, r1, lr
    .endm

    next_digit r5, 27
    next_digit r6, 26
1:  subs    r12, r0, r2
    sbcs    lr, r1, r3
    movcs   r0, r12
    movcs   r1, lr
    addcs   r6, r6, #1
    bcs     1b
    orrs    r0, r0, r1
    mov     r0, r6, lsl #10
    orrne   r0, r0, #1
    mov     r1, r5, lsl #4
    add     r1, r1, r6, lsr #22
    pop     {r2-r6, lr}
    b       __gbats_f64_pack
    .ltorg

@ To divide by zero is to multiply by infinity, and the other way round.
    arm_routine .text.f64_div_special, __gbats_f64_div_special
    magnitude r6, r0, r1
    magnitude r12, r2, r3
    compare_to_infinity r12
    teqne   r12, #0
    eoreq   r12, r12, #0xFF000000
    eoreq   r12, r12, #0x00E00000
    special_products __gbats_f64_div_normal

@ Makes a number of the digits in r0 and r1, which are not zero, the exponent of their bit 63 in r2, and the sign in
@ bit 31 of r3. Bit 0 of the digits stands for any that came after it.
    arm_routine .iwram.f64_normalize, __gbats_f64_normalize
    cmp     r1, #0
    moveq   r1, r0
    moveq   r0, #0
    subeq   r2, r2, #32
    mov     r12, #32
    .irp bits, 16, 8, 4, 2, 1
    cmp     r1, #1 << (32 - \bits)
    movlo   r1, r1, lsl #\bits
    sublo   r12, r12, #\bits
    .endr
    orr     r1, r1, r0, lsr r12
    rsb     r12, r12, #32
    mov     r0, r0, lsl r12
    sub     r2, r2, r12
    arm_entry __gbats_f64_pack          @ when bit 63 is set
    and     r3, r3, #SIGN
    sub     r2, r2, #1
    cmp     r2, #0x7F0
    bhs     __gbats_f64_pack_extreme
    arm_entry __gbats_f64_pack_in_range
    add     r3, r3, r2, lsl #20
    mov     r2, r0, lsl #21
    mov     r0, r0, lsr #11
    orr     r0, r0, r1, lsl #21
    add     r1, r3, r1, lsr #11
    round_by r2
    bx      lr

    arm_routine .text.f64_pack_extreme, __gbats_f64_pack_extreme
    cmp     r2, #0
    blt     1f
    add     r12, r2, #2
    cmp     r12, #0x800
    blo     __gbats_f64_pack_in_range
    orr     r1, r3, #0x7F000000
    orr     r1, r1, #0x00F00000
    mov     r0, #0
    bx      lr
1:  cmn     r2, #56
    mvnlt   r2, #55
2:  movs    r1, r1, lsr #1
    movs    r0, r0, rrx
    orrcs   r0, r0, #1
    adds    r2, r2, #1
    bne     2b
    b       __gbats_f64_pack_in_range

@ The first 27 bits of the root come one by one. Dividing what remains by twice that gives the other 27, or one more.
    arm_routine .iwram.f64_sqrt, __gbats_f64_sqrt
    mov     r2, r1, lsr #20
    sub     r3, r2, #1
    cmp     r3, #0x7F0
    bhs     __gbats_f64_sqrt_special
    arm_entry __gbats_f64_sqrt_normal
    keep_digits r1
    add     r2, r2, #1024
    sub     r2, r2, #1
    movs    r2, r2, lsr #1              @ the result's exponent
    push    {r2, r4}
    movcc   r2, #10
    movcs   r2, #11
    rsb     r3, r2, #32
    mov     r1, r1, lsl r2
    orr     r1, r1, r0, lsr r3
    mov     r0, r0, lsl r2
    mov     r2, #0                      @ the root
    mov     r3, #0                      @ the remainder
    mov     r4, #9
1:  .rept 3
    mov     r3, r3, lsl #2
    orr     r3, r3, r1, lsr #30
    mov     r1, r1, lsl #2
    orr     r1, r1, r0, lsr #30
    mov     r0, r0, lsl #2
    sub     r12, r3, r2, lsl #2
    cmp     r12, #1
    subge   r3, r12, #1
    mov     r2, r2, lsl #1
    addge   r2, r2, #1
    .endr
    subs    r4, r4, #1
    bne     1b
    mov     r0, #1 << 4                 @ the quotient, with a bit that comes out after 28 steps
2:  .rept 4
    cmp     r3, r2, lsl #1
    subhs   r3, r3, r2, lsl #1
    adcs    r0, r0, r0
    mov     r3, r3, lsl #1
    .endr
    bcc     2b
    umull   r12, r4, r0, r0
    rsbs    r12, r12, r3, lsl #26
    rscs    r4, r4, r3, lsr #6
    sbc     r0, r0, #0
    add     r1, r2, r0, asr #27
    mov     r1, r1, lsl #5
    bic     r0, r0, #0xF8000000
    orr     r1, r1, r0, lsr #22
    mov     r0, r0, lsl #10
    orr     r0, r0, #1                  @ a root is never halfway between two numbers
    pop     {r2, r4}
    mov     r3, #0
    b       __gbats_f64_pack

    arm_routine .text.f64_sqrt_special, __gbats_f64_sqrt_special
    magnitude r3, r0, r1
    cmp     r3, #0
    bxeq    lr
    cmp     r1, #0
    bmi     __gbats_f64_nan
    compare_to_infinity r3
    bxeq    lr
    bhi     __gbats_f64_nan
    make_normal r0, r1, r2
    b       __gbats_f64_sqrt_normal
