@ Comparisons of floats, which give 0 or 1, and minimum and maximum.

@ Leaves the condition HI if either is a NaN.
    .macro f32_test_nan
    mov     r2, r0, lsl #1
    mov     r3, r1, lsl #1
    cmp     r2, #0xFF000000
    cmpls   r3, #0xFF000000
    .endm

    .macro f64_test_nan
    cmp     r0, #1
    adc     r12, r1, r1
    cmn     r12, #0x00200000
    bhi     1f
    cmp     r2, #1
    adc     r12, r3, r3
    cmn     r12, #0x00200000
1:
    .endm

    .macro return_whether condition
    mov     r0, #0
    mov\condition r0, #1
    bx      lr
    .endm

@ In two's complement the numbers order as integers do, and both zeros are one.
    .macro f32_comparison name, condition
    arm_routine .iwram.f32_\name, __gbats_f32_\name
    movs    r2, r0, lsl #1
    rsbcs   r0, r0, #0x80000000
    movs    r3, r1, lsl #1
    rsbcs   r1, r1, #0x80000000
    cmp     r2, #0xFF000000
    cmpls   r3, #0xFF000000
    movhi   r0, #1                      @ so that no condition holds
    movhi   r1, #0
    cmp     r0, r1
    return_whether \condition
    .endm

    f32_comparison eq, eq
    f32_comparison lt, lt
    f32_comparison le, le

    .macro f64_to_integers
    f64_test_nan
    movhi   r0, #0
    bxhi    lr
    orrs    r12, r1, r3
    bpl     2f
    cmp     r1, #0
    bpl     1f
    rsbs    r0, r0, #0
    rsc     r1, r1, #0x80000000
    cmp     r3, #0
    bpl     2f
1:  rsbs    r2, r2, #0
    rsc     r3, r3, #0x80000000
2:
    .endm

    arm_routine .iwram.f64_eq, __gbats_f64_eq
    orr     r12, r1, r3
    orrs    r12, r0, r12, lsl #1
    teqeq   r2, #0
    beq     1f                          @ two zeros
    teq     r0, r2
    teqeq   r1, r3
    bne     1f
    cmp     r0, #1
    adc     r12, r1, r1
    cmn     r12, #0x00200000
    return_whether ls
1:  return_whether eq

    arm_routine .iwram.f64_lt, __gbats_f64_lt
    f64_to_integers
    cmp     r0, r2
    sbcs    r1, r1, r3
    return_whether lt

    arm_routine .iwram.f64_le, __gbats_f64_le
    f64_to_integers
    cmp     r2, r0
    sbcs    r3, r3, r1
    return_whether ge

@ As integers the numbers are in order, -0 before 0, unless both are negative: then the order is reversed.
    .macro extremes name, second_wins
    arm_routine .iwram.f32_\name, __gbats_f32_\name
    f32_test_nan
    bhi     __gbats_f32_nan
    and     r12, r0, r1
    eor     r2, r0, r12, asr #31
    eor     r3, r1, r12, asr #31
    cmp     r2, r3
    mov\second_wins r0, r1
    bx      lr

    arm_routine .iwram.f64_\name, __gbats_f64_\name
    f64_test_nan
    bhi     __gbats_f64_nan
    tst     r1, r3
    bmi     2f
    cmp     r0, r2
    sbcs    r12, r1, r3
    b       3f
2:  cmp     r2, r0
    sbcs    r12, r3, r1
3:  mov\second_wins r0, r2
    mov\second_wins r1, r3
    bx      lr
    .endm

    extremes min, ge
    extremes max, lt
