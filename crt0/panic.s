@ Stops the game. The calls that led here are found in the table that compiler/runtime/call-site-table.ts writes, shown on the
@ screen and logged; the fatal line comes last, since mGBA stops at it. Nothing here relies on the state of the stack,
@ the heap or IWRAM: the text is put together in the part of VRAM that Mode 3 does not show.

    .equ TEXT,          0x06014000      @ UTF-16, like all text here: the message and its place
    .equ TRACE,         0x06014800      @ then a line for each call, each ended by a line feed
    .equ MESSAGE_BYTES, 176             @ in UTF-8; leaves room for the place in mGBA's line of 256
    .equ TRACE_LINES,   16
    .equ LEVEL_FATAL,   0
    .equ LEVEL_ERROR,   1

    thumb_routine .text.panic, __gbats_trap
    movs    r0, #0
    thumb_entry __gbats_panic
    ldr     r1, =IME
    strh    r1, [r1]                    @ bit 0 is clear
    mov     r8, r0                      @ the message
    mov     r4, lr                      @ a return address
    mov     r5, sp                      @ and what sp was at that call
    ldr     r0, =IRQ_STACK
    mov     sp, r0
    bl      __gbats_reset_io

    ldr     r7, =TRACE                  @ where the next character goes
    movs    r0, #0
    mov     r9, r0                      @ the innermost of the user's places
    movs    r0, #TRACE_LINES
    mov     r10, r0
.Lframe:
    bl      .Lfind_site
    beq     .Lunwound
    bl      .Lread_number
    lsls    r0, r0, #2
    adds    r5, r5, r0
    movs    r4, #0
    cmp     r0, #0
    beq     1f                          @ it kept no return address
    subs    r4, r5, #4
    ldr     r4, [r4]
1:  bl      .Lread_address
    beq     2f
    mov     r1, r8
    cmp     r1, #0
    bne     2f
    ldr     r0, [r0]
    mov     r8, r0
2:  bl      .Lread_address
    beq     .Lframe
    mov     r1, r9
    cmp     r1, #0
    bne     3f
    mov     r9, r0
3:  movs    r6, r0
    adr     r0, .Lat
    bl      .Lappend
    bl      .Lread_address              @ the function's name
    bl      .Lappend
    adr     r0, .Lopen
    bl      .Lappend
    bl      .Lappend_place
    adr     r0, .Lclose
    bl      .Lappend
    mov     r0, r10
    subs    r0, #1
    mov     r10, r0
    bne     2b                          @ next, the place where this one was inlined

.Lunwound:
    mov     r10, r7                     @ the end of the trace
    ldr     r7, =TEXT
    bl      .Lappend_message
    ldr     r0, =TEXT
    movs    r1, r7
    ldr     r2, =TRACE
    mov     r3, r10
    bl      __gbats_show_panic

    ldr     r4, =TRACE
1:  cmp     r4, r10
    bhs     3f
    movs    r5, r4
2:  ldrh    r0, [r5]
    adds    r5, #2
    cmp     r0, #10
    bne     2b
    movs    r0, #LEVEL_ERROR
    subs    r6, r5, #2
    bl      .Llog
    movs    r4, r5
    b       1b

3:  mov     r6, r9
    cmp     r6, #0
    beq     4f
    adr     r0, .Lat
    adds    r0, #2
    bl      .Lappend
    bl      .Lread_number
    bl      .Lappend_place
4:  movs    r0, #LEVEL_FATAL
    ldr     r4, =TEXT
    movs    r6, r7
    bl      .Llog
5:  swi     0x02                        @ Halt, and no interrupt is enabled
    b       5b

@ Logs the text from r4 to r6 at the level in r0.
.Llog:
    push    {lr}
    bl      __gbats_log_begin
    movs    r1, r4
    subs    r2, r6, r4
    lsrs    r2, r2, #1
    bl      __gbats_log_utf16
    cmp     r0, #0
    blt     1f
    lsls    r1, r0, #24                 @ carries when the buffer is full
    bcs     1f
    lsrs    r1, r1, #24
    ldr     r2, =LOG_BUFFER
    movs    r3, #0
    strb    r3, [r2, r1]                @ cuts off the rest of a line that a handler's panic has interrupted
1:  bl      __gbats_log_end
    pop     {pc}

@ Points r6 at the record of the call that returns to r4, after its offset. Sets Z if there is none.
.Lfind_site:
    push    {r4, lr}
    ldr     r6, =__gbats_call_sites
    movs    r0, #1
    orrs    r4, r0
1:  ldmia   r6!, {r0-r2}                @ a function's address, its size and its records
    cmp     r0, #0
    beq     3f
    lsrs    r0, r0, #1
    lsrs    r3, r4, #1
    subs    r3, r3, r0                  @ in halfwords
    subs    r0, r3, #1
    cmp     r0, r1
    bhs     1b
    movs    r4, r3
    ldr     r6, =__gbats_call_sites
    adds    r6, r6, r2
2:  bl      .Lread_number
    beq     3f
    subs    r4, r4, r0
    beq     4f
    bl      .Lread_number
    bl      .Lread_number
    bl      .Lread_number
    b       2b
4:  cmp     r6, #0
3:  pop     {r4, pc}

@ Reads a number at r6 into r0, and sets Z if it is zero: seven bits a byte, highest first, with bit 0 set in all
@ but the last byte.
.Lread_number:
    movs    r0, #0
1:  ldrb    r1, [r6]
    adds    r6, #1
    lsls    r0, r0, #7
    lsrs    r1, r1, #1
    orrs    r0, r1
    bcs     1b
    bx      lr

@ The same for an offset in the table, which becomes an address unless it is zero.
.Lread_address:
    push    {lr}
    bl      .Lread_number
    beq     1f
    ldr     r1, =__gbats_call_sites
    adds    r0, r0, r1
1:  pop     {pc}

@ Appends the text at r0, which a zero ends.
.Lappend:
    ldrh    r1, [r0]
    cmp     r1, #0
    beq     1f
    strh    r1, [r7]
    adds    r0, #2
    adds    r7, #2
    b       .Lappend
1:  bx      lr

@ Appends the file and line that are next at r6.
.Lappend_place:
    push    {lr}
    bl      .Lread_address
    bl      .Lappend
    bl      .Lread_number
    movs    r1, r0
    movs    r2, #0
    push    {r2}
    mov     r0, sp
    sub     sp, #24
    bl      __gbats_decimal
    movs    r1, #':'
    subs    r0, #2
    strh    r1, [r0]
    bl      .Lappend
    add     sp, #28
    pop     {pc}

@ Appends as much of the string at r8 as there is room for.
.Lappend_message:
    mov     r1, r8
    adr     r0, .Lno_message
    cmp     r1, #0
    beq     .Lappend
    subs    r2, r1, #4
    ldr     r2, [r2]
    adds    r2, r1, r2
    movs    r3, #MESSAGE_BYTES
1:  cmp     r1, r2
    bhs     3f
    ldrh    r0, [r1]
    strh    r0, [r7]
    adds    r1, #2
    adds    r7, #2
    cmp     r0, #0x80
    blo     2f
    subs    r3, #2
2:  subs    r3, #1
    bgt     1b
    adr     r0, .Lellipsis
    cmp     r1, r2
    blo     .Lappend
3:  bx      lr

    .balign 4
.Lat:
    .hword  ' ', ' ', 'a', 't', ' ', 0
.Lopen:
    .hword  ' ', '(', 0, 0
.Lclose:
    .hword  ')', 10, 0, 0
.Lellipsis:
    .hword  '.', '.', '.', 0
.Lno_message:
    .hword  'P', 'a', 'n', 'i', 'c', 0
    .ltorg
