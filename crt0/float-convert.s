@ Conversions between floats and integers, and rounding to whole numbers. A conversion to an integer saturates, and
@ gives 0 for a NaN.

    arm_routine .iwram.f32_convert_i32, __gbats_f32_convert_i32_s
    movs    r3, r0
    rsbmi   r0, r0, #0
    mov     r2, #127 + 31
    bne     __gbats_f32_normalize
    bx      lr

    arm_routine .iwram.f32_convert_u32, __gbats_f32_convert_i32_u
    mov     r3, #0
    mov     r2, #127 + 31
    cmp     r0, #0
    bne     __gbats_f32_normalize
    bx      lr

    arm_routine .iwram.f64_convert_i32, __gbats_f64_convert_i32_s
    movs    r3, r0
    rsbmi   r0, r0, #0
1:  mov     r1, #0
    ldr     r2, =1023 + 63
    bne     __gbats_f64_normalize
    bx      lr
    arm_entry __gbats_f64_convert_i32_u
    mov     r3, #0
    cmp     r0, #0
    b       1b
    .ltorg

@ Both entries leave the magnitude in r0 and r1 and the sign in r3, and return at once for zero.
    .macro convert_i64 float
    arm_routine .text.\float\()_convert_i64, __gbats_\float\()_convert_i64_s
    movs    r3, r1
    bpl     1f
    rsbs    r0, r0, #0
    rsc     r1, r1, #0
    b       1f
    arm_entry __gbats_\float\()_convert_i64_u
    mov     r3, #0
1:  orrs    r2, r0, r1
    bxeq    lr
    .endm

    convert_i64 f64
    ldr     r2, =1023 + 63
    b       __gbats_f64_normalize
    .ltorg

    convert_i64 f32
    mov     r2, #127 + 31
2:  cmp     r1, #0
    beq     __gbats_f32_normalize
    movs    r1, r1, lsr #1
    movs    r0, r0, rrx
    orrcs   r0, r0, #1
    add     r2, r2, #1
    b       2b

    arm_routine .iwram.f64_promote, __gbats_f64_promote_f32
    and     r3, r0, #0x80000000
    mov     r2, r0, lsl #1
    sub     r12, r2, #1 << 24
    cmp     r12, #254 << 24
    bhs     1f
    orr     r1, r3, r2, lsr #4
    add     r1, r1, #(1023 - 127) << 20
    mov     r0, r0, lsl #29
    bx      lr
1:  cmp     r2, #0xFF000000
    bhi     __gbats_f64_nan
    orreq   r3, r3, #0x7F000000
    orreq   r3, r3, #0x00F00000
    movsne  r0, r2
    moveq   r1, r3
    moveq   r0, #0
    bxeq    lr
    mov     r1, #0
    ldr     r2, =1023 - 150 + 63
    b       __gbats_f64_normalize
    .ltorg

    arm_routine .iwram.f32_demote, __gbats_f32_demote_f64
    mov     r3, r1
    cmp     r0, #1
    adc     r2, r1, r1
    cmn     r2, #0x00200000
    bhi     __gbats_f32_nan
    movs    r2, r2, lsr #21
    andeq   r0, r3, #0x80000000
    bxeq    lr
    sub     r2, r2, #1023 - 127
    movs    r12, r0, lsl #11
    mov     r0, r0, lsr #21
    orr     r0, r0, r1, lsl #11
    orr     r0, r0, #0x80000000
    orrne   r0, r0, #1
    b       __gbats_f32_pack

@ Both leave the first 32 digits in r1, and in r2 how far down they must be shifted to make the whole part. The sign
@ is in bit 31 of r3. They return 0 for a NaN or a number below one.
    .macro f32_whole_part
    mov     r3, r0
    mov     r1, r0, lsl #8
    mov     r2, r0, lsl #1
    sub     r12, r2, #127 << 24
    cmp     r12, #128 << 24
    movhi   r0, #0
    bxhi    lr
    orr     r1, r1, #0x80000000
    mov     r2, r12, lsr #24
    .endm

    .macro f64_whole_part
    mov     r3, r1
    cmp     r0, #1
    adc     r2, r1, r1
    add     r12, r2, #0x80000000
    add     r12, r12, #1 << 21
    cmp     r12, #1024 << 21
    movhi   r0, #0
    bxhi    lr
    mov     r1, r1, lsl #11
    orr     r1, r1, r0, lsr #21
    orr     r1, r1, #0x80000000
    mov     r2, r12, lsr #21
    .endm

    .macro truncations float
    arm_routine .iwram.i32_trunc_\float, __gbats_i32_trunc_sat_\float\()_s
    \float\()_whole_part
    rsbs    r2, r2, #31
    mvnle   r0, #0x80000000
    movgt   r0, r1, lsr r2
    eor     r0, r0, r3, asr #31
    addgt   r0, r0, r3, lsr #31
    bx      lr

    arm_routine .iwram.u32_trunc_\float, __gbats_i32_trunc_sat_\float\()_u
    \float\()_whole_part
    rsbs    r2, r2, #31
    mvnlt   r0, #0
    movge   r0, r1, lsr r2
    bic     r0, r0, r3, asr #31
    bx      lr
    .endm

    truncations f32
    truncations f64

@ Leaves the whole part's magnitude in r0 and r1, all ones if it does not fit, and the sign in r3.
    arm_routine .text.i64_whole_part, __gbats_i64_whole_part
    mov     r3, r1, asr #31
    cmp     r0, #1
    adc     r2, r1, r1
    add     r2, r2, #0x80000000
    add     r2, r2, #1 << 21
    cmp     r2, #1024 << 21
    movhi   r0, #0
    movhi   r1, #0
    bxhi    lr
    mov     r2, r2, lsr #21
    rsbs    r2, r2, #63
    mvnlt   r0, #0
    mvnlt   r1, #0
    bxlt    lr
    mov     r1, r1, lsl #11
    orr     r1, r1, r0, lsr #21
    orr     r1, r1, #0x80000000
    mov     r0, r0, lsl #11
    mov     r0, r0, lsr r2
    rsbs    r12, r2, #32
    orrge   r0, r0, r1, lsl r12
    sub     r12, r2, #32
    movlt   r0, r1, lsr r12
    mov     r1, r1, lsr r2
    bx      lr

    arm_routine .text.i64_trunc_f64, __gbats_i64_trunc_sat_f64_s
    push    {lr}
    bl      __gbats_i64_whole_part
    pop     {lr}
    cmp     r1, #0
    mvnmi   r0, r3
    eormi   r1, r0, #0x80000000
    bxmi    lr
    eor     r0, r0, r3
    eor     r1, r1, r3
    subs    r0, r0, r3
    sbc     r1, r1, r3
    bx      lr

    arm_routine .text.u64_trunc_f64, __gbats_i64_trunc_sat_f64_u
    cmp     r1, #0
    bpl     __gbats_i64_whole_part
    mov     r0, #0
    mov     r1, #0
    bx      lr

    .irp sign, s, u
    arm_routine .text.i64_trunc_f32_\sign, __gbats_i64_trunc_sat_f32_\sign
    push    {lr}
    bl      __gbats_f64_promote_f32
    pop     {lr}
    b       __gbats_i64_trunc_sat_f64_\sign
    .endr

@ Each entry sets r2 to the direction for this number's magnitude: -1 is up, 0 down, and 1 to the nearest.
    .macro roundings float, high
    arm_routine .iwram.\float\()_round, __gbats_\float\()_nearest
    mov     r2, #1
    b       1f
    arm_entry __gbats_\float\()_trunc
    mov     r2, #0
    b       1f
    arm_entry __gbats_\float\()_ceil
    mvn     r2, \high, asr #31
    b       1f
    arm_entry __gbats_\float\()_floor
    mov     r2, \high, asr #31
1:
    .endm

    roundings f32, r0
    mov     r1, r0, lsl #1
    subs    r3, r1, #127 << 24
    blo     .Lf32_below_one
    mov     r3, r3, lsr #24
    rsbs    r3, r3, #23                 @ the bits of the fraction
    ble     .Lf32_whole
    mvn     r12, #0
    mov     r12, r12, lsl r3
    cmp     r2, #0
    mvnne   r1, r12
    addlt   r0, r0, r1
    movgt   r2, r0, lsr r3
    andgt   r2, r2, #1
    addgt   r0, r0, r1, lsr #1
    addgt   r0, r0, r2
    and     r0, r0, r12
    bx      lr
.Lf32_whole:
    cmp     r1, #0xFF000000
    bhi     __gbats_f32_nan
    bx      lr
.Lf32_below_one:
    and     r0, r0, #0x80000000
    cmp     r2, #0
    bxeq    lr
    movlt   r2, #0
    movgt   r2, #126 << 24              @ a half
    cmp     r1, r2
    orrhi   r0, r0, #127 << 23
    bx      lr

    roundings f64, r1
    cmp     r0, #1
    adc     r12, r1, r1
    add     r3, r12, #1 << 21
    cmn     r12, #1 << 21
    bhi     __gbats_f64_nan
    bxeq    lr
    subs    r3, r3, #1024 << 21
    blo     .Lf64_below_one
    mov     r3, r3, lsr #21
    rsbs    r3, r3, #52                 @ the bits of the fraction
    bxle    lr
    push    {r4, r5}
    mvn     r4, #0
    subs    r12, r3, #32
    movmi   r5, #0
    mvnpl   r5, r4, lsl r12
    mvn     r4, r4, lsl r3              @ the fraction's mask is in r4 and r5
    movmi   r3, r0, lsr r3
    movpl   r3, r1, lsr r12             @ the whole part, for its lowest bit
    cmp     r2, #0
    beq     3f
    blt     2f
    movs    r12, r5, lsr #1
    mov     r2, r4, rrx
    movs    r3, r3, lsr #1
    adcs    r0, r0, r2
    adc     r1, r1, r12
    b       3f
2:  adds    r0, r0, r4
    adc     r1, r1, r5
3:  bic     r0, r0, r4
    bic     r1, r1, r5
    pop     {r4, r5}
    bx      lr
.Lf64_below_one:
    and     r1, r1, #0x80000000
    mov     r0, #0
    cmp     r2, #0
    bxeq    lr
    movlt   r2, #0
    ldrgt   r2, =1022 << 21             @ a half
    cmp     r12, r2
    orrhi   r1, r1, #0x3F000000
    orrhi   r1, r1, #0x00F00000
    bx      lr
    .ltorg
