@ mGBA's debug log, a piece at a time. Text goes straight to the emulator's buffer, so if a handler may log too,
@ __gbats_log_gate is IME and interrupts are held from the beginning of a line to its end. The whole state is one word,
@ `line`, that each routine takes and returns in r0:
@
@   bits 0-8   the bytes written so far      bit 16   what the gate was
@   bits 12-14 the level                     bit 31   this is not mGBA, so there is nothing to do

    .equ LOG_SEND,    0x04FFF700
    .equ LOG_ENABLE,  0x04FFF780
    .equ REPLACEMENT, 0xFFFD

    .macro return_popped
    pop     {r3}
    bx      r3
    .endm

@ (text, level)
    thumb_routine .text.log, __gbats_log
    push    {r0, lr}
    movs    r0, r1
    bl      __gbats_log_begin
    pop     {r1}
    bl      __gbats_log_string
    bl      __gbats_log_end
    return_popped

@ (level) => line
    thumb_routine .text.log_line, __gbats_log_begin
    ldr     r1, =LOG_ENABLE
    ldr     r2, =0xC0DE
    strh    r2, [r1]
    ldrh    r2, [r1]
    ldr     r3, =0x1DEA
    cmp     r2, r3
    bne     1f
    ldr     r1, =__gbats_log_gate
    ldrh    r2, [r1]
    strh    r1, [r1]                    @ bit 0 is clear
    lsls    r0, r0, #29
    lsrs    r0, r0, #17
    lsls    r2, r2, #31
    lsrs    r2, r2, #15
    orrs    r0, r2
    bx      lr
1:  movs    r0, #1
    lsls    r0, r0, #31
    bx      lr

@ (line)
    thumb_entry __gbats_log_end
    cmp     r0, #0
    blt     1f
    lsls    r1, r0, #17
    lsrs    r1, r1, #29
    adds    r1, #255
    adds    r1, #1                      @ bit 8 sends
    ldr     r2, =LOG_SEND
    strh    r1, [r2]
    lsrs    r0, r0, #16
    ldr     r1, =__gbats_log_gate
    strh    r0, [r1]
1:  bx      lr

@ (line, codePoint) => line
    thumb_entry __gbats_log_char
    cmp     r0, #0
    blt     5f
    push    {r4, r5}
    @ UTF-8 has no lone surrogates, and a zero would end the line.
    lsrs    r2, r1, #11
    cmp     r2, #0xD800 >> 11
    beq     1f
    cmp     r1, #0
    bne     2f
1:  ldr     r1, =REPLACEMENT
2:  movs    r4, #0                      @ how many bytes follow the first
    movs    r5, #0                      @ the first byte's prefix
    cmp     r1, #0x80
    blo     3f
    movs    r4, #1
    movs    r5, #0xC0
    lsrs    r2, r1, #11
    beq     3f
    movs    r4, #2
    movs    r5, #0xE0
    lsrs    r2, r1, #16
    beq     3f
    movs    r4, #3
    movs    r5, #0xF0
3:  lsls    r3, r0, #23
    lsrs    r3, r3, #23
    adds    r2, r3, r4
    cmp     r2, #255
    bls     4f
    @ The buffer is full, so what it holds goes out as a line. mGBA stops at a fatal one, which must be the last.
    subs    r0, r0, r3
    lsls    r2, r0, #17
    lsrs    r2, r2, #29
    bne     6f
    movs    r2, #1
6:  adds    r2, #255
    adds    r2, #1
    ldr     r3, =LOG_SEND
    strh    r2, [r3]
    movs    r3, #0
4:  ldr     r2, =LOG_BUFFER
    adds    r3, r3, r2
    adds    r0, r0, r4
    adds    r0, #1
    cmp     r4, #0
    beq     8f
7:  lsls    r2, r1, #26
    lsrs    r2, r2, #26
    adds    r2, #0x80
    strb    r2, [r3, r4]
    lsrs    r1, r1, #6
    subs    r4, #1
    bne     7b
8:  orrs    r1, r5
    strb    r1, [r3]
    pop     {r4, r5}
5:  bx      lr

@ (line, text) => line
    thumb_entry __gbats_log_string
    cmp     r1, #0
    bne     1f
    adr     r1, .Lnull
    movs    r2, #4
    b       .Lunits
1:  subs    r2, r1, #4
    ldr     r2, [r2]
    lsrs    r2, r2, #1

@ (line, address, units) => line
    thumb_entry __gbats_log_utf16
.Lunits:
    cmp     r0, #0
    blt     5b
    push    {r4, r5, lr}
    movs    r4, r1
    lsls    r2, r2, #1
    adds    r5, r1, r2
1:  ldr     r3, =LOG_BUFFER
2:  cmp     r4, r5
    bhs     4f
    ldrh    r1, [r4]
    adds    r4, #2
    subs    r2, r1, #1
    cmp     r2, #0x7F
    bhs     3f
    lsls    r2, r0, #24                 @ carries when the buffer is full
    bcs     3f
    lsrs    r2, r2, #24
    strb    r1, [r3, r2]
    adds    r0, #1
    b       2b
3:  lsrs    r2, r1, #10
    cmp     r2, #0xD800 >> 10
    bne     6f
    cmp     r4, r5
    bhs     6f
    ldrh    r3, [r4]
    lsrs    r2, r3, #10
    cmp     r2, #0xDC00 >> 10
    bne     6f
    adds    r4, #2
    lsls    r1, r1, #10
    adds    r1, r1, r3
    ldr     r2, =(0xD800 << 10) + 0xDC00 - 0x10000
    subs    r1, r1, r2
6:  bl      __gbats_log_char
    b       1b
4:  pop     {r4, r5}
    return_popped

    .balign 4
.Lnull:
    .hword  'n', 'u', 'l', 'l'
    .ltorg

@ (line, value) => line
    thumb_routine .text.log_bool, __gbats_log_bool
    push    {lr}
    movs    r2, #4
    cmp     r1, #0
    adr     r1, .Ltrue
    bne     1f
    adds    r1, #8
    movs    r2, #5
1:  bl      __gbats_log_utf16
    return_popped
    .balign 4
.Ltrue:
    .hword  't', 'r', 'u', 'e', 'f', 'a', 'l', 's', 'e', 0

@ (line, value) => line, with a 64-bit value in r1 and r2.
    thumb_routine .text.log_integer, __gbats_log_i32
    asrs    r2, r1, #31
    thumb_entry __gbats_log_i64
    asrs    r3, r2, #31
    eors    r1, r3
    eors    r2, r3
    subs    r1, r1, r3
    sbcs    r2, r3
    b       1f
    thumb_entry __gbats_log_u32
    movs    r2, #0
    thumb_entry __gbats_log_u64
    movs    r3, #0
1:  push    {r0, r3, lr}
    mov     r0, sp
    sub     sp, #44
    bl      __gbats_decimal
    ldr     r3, [sp, #48]
    cmp     r3, #0
    beq     2f
    movs    r3, #'-'
    subs    r0, #2
    strh    r3, [r0]
2:  movs    r1, r0
    add     r2, sp, #44
    subs    r2, r2, r1
    lsrs    r2, r2, #1
    ldr     r0, [sp, #44]
    bl      __gbats_log_utf16
    add     sp, #52
    return_popped

@ (end, value) => start. Writes the unsigned value in r1 and r2 as UTF-16 digits that stop just before `end`.
    arm_routine .text.decimal, __gbats_decimal
    push    {r4, r5}
    ldr     r4, =0xCCCCCCCD             @ 2^35 / 10, rounded up

    .macro divide_by_ten quotient, value
    umull   r12, \quotient, r4, \value
    mov     \quotient, \quotient, lsr #3
    add     r12, \quotient, \quotient, lsl #2
    sub     r3, \value, r12, lsl #1
    .endm

1:  cmp     r2, #0
    beq     2f
    @ Long division, of the high word and then each half of the low one.
    mov     r3, r2
    divide_by_ten r2, r3
    mov     r3, r3, lsl #16
    orr     r3, r3, r1, lsr #16
    divide_by_ten r5, r3
    mov     r1, r1, lsl #16
    orr     r3, r3, r1
    mov     r3, r3, ror #16
    divide_by_ten r1, r3
    orr     r1, r1, r5, lsl #16
    add     r3, r3, #'0'
    strh    r3, [r0, #-2]!
    b       1b
2:  mov     r3, r1
    divide_by_ten r1, r3
    add     r3, r3, #'0'
    strh    r3, [r0, #-2]!
    cmp     r1, #0
    bne     2b
    pop     {r4, r5}
    bx      lr
    .ltorg
