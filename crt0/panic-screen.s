@ (message, messageEnd, trace, traceEnd). Draws the two texts in Mode 3 and waits until a whole frame has shown them.
@ The IO registers have been reset. The glyphs come from panic-font.txt: five columns each, a byte a column.

    .equ BACKGROUND,  0x2004
    .equ WHITE,       0x7FFF
    .equ GREY,        0x5ED7
    .equ COLUMNS,     38
    .equ ROWS,        15
    .equ CELL_BYTES,  6 * 2
    .equ LINE_BYTES,  240 * 2
    .equ ROW_BYTES,   10 * LINE_BYTES
    .equ FIRST_CELL,  VRAM + 6 * LINE_BYTES + 6 * 2

    thumb_routine .text.show_panic, __gbats_show_panic
    push    {r2-r7, lr}
    ldr     r2, =VRAM
    ldr     r3, =BACKGROUND * 0x10001
    movs    r4, r3
    movs    r5, r3
    movs    r6, r3
    ldr     r7, =VRAM + 160 * LINE_BYTES
1:  stmia   r2!, {r3-r6}
    cmp     r2, r7
    blo     1b

    movs    r7, #0                      @ the row
    ldr     r2, =WHITE
    bl      .Ldraw_text
    adds    r7, #2
    pop     {r0, r1}
    ldr     r2, =GREY
    bl      .Ldraw_text

    ldr     r0, =DISPCNT
    ldr     r1, =0x0403                 @ Mode 3 with BG2
    strh    r1, [r0]
1:  ldrh    r1, [r0, #VCOUNT - DISPCNT]
    cmp     r1, #227
    bne     1b
1:  ldrh    r1, [r0, #VCOUNT - DISPCNT]
    cmp     r1, #161
    bne     1b
    pop     {r4-r7, pc}

@ Draws the text from r0 to r1 in the colour r2, from the start of row r7. Lines break between words where they can.
.Ldraw_text:
    push    {lr}
    movs    r4, r0
    movs    r5, r1
    mov     r12, r2
    movs    r6, #0                      @ the column
.Lcharacter:
    cmp     r4, r5
    bhs     .Ldone
    ldrh    r0, [r4]
    adds    r4, #2
    cmp     r0, #10
    beq     .Lnext_row
    cmp     r0, #' '
    bne     .Lglyph
    cmp     r6, #0
    beq     .Lcharacter
    movs    r1, r4
    adds    r6, #1
    movs    r2, r6
1:  cmp     r1, r5
    bhs     .Lcharacter
    ldrh    r0, [r1]
    cmp     r0, #' '
    bls     .Lcharacter
    adds    r1, #2
    adds    r2, #1
    cmp     r2, #COLUMNS
    bls     1b
.Lnext_row:
    movs    r6, #0
    adds    r7, #1
    b       .Lcharacter

.Lglyph:
    cmp     r6, #COLUMNS
    blo     1f
    movs    r6, #0
    adds    r7, #1
1:  cmp     r7, #ROWS
    bhs     .Ldone
    subs    r0, #' '
    cmp     r0, #0x7F - ' '
    blo     2f
    movs    r0, #0x7F - ' '             @ a box stands for all that the font lacks
2:  push    {r4-r7}
    lsls    r1, r0, #2
    adds    r0, r0, r1
    ldr     r1, =__gbats_panic_font
    adds    r0, r0, r1
    ldr     r1, =ROW_BYTES
    muls    r1, r7
    movs    r2, #CELL_BYTES
    muls    r2, r6
    adds    r1, r1, r2
    ldr     r2, =FIRST_CELL
    adds    r1, r1, r2
    mov     r5, r12
    ldr     r6, =LINE_BYTES
    movs    r7, #4
3:  ldrb    r3, [r0, r7]
    lsls    r2, r7, #1
4:  lsrs    r3, r3, #1
    bcc     5f
    strh    r5, [r1, r2]
5:  adds    r2, r2, r6
    cmp     r3, #0
    bne     4b
    subs    r7, #1
    bpl     3b
    pop     {r4-r7}
    adds    r6, #1
    b       .Lcharacter
.Ldone:
    pop     {pc}
    .ltorg
