@ The hot loops of the heap: taking a cell, marking, and the walks over the pages.
@ heap.ts has the rest, and describes the layout.

    .equ PAGE_SHIFT,     9
    .equ LARGEST_SMALL,  256 - 8
    .equ SIZE_CLASSES,   13
    .equ RAM_SPAN,       0x01040000     @ from the start of EWRAM to past the end of IWRAM
    .equ DESCENT_BYTES,  64
    .equ BATCH_BYTES,    48
    .equ REMEMBERED,     64             @ offsets in the Heap
    .equ IS_MARKING,     68
    .equ HAS_REMEMBERED, 72

@ The Heap of heap.ts, then a SizeClass for each cell size, and as many again for lasting objects.
    .section .bss.heap, "aw", %nobits
    .balign 4
    .global __gbats_heap
__gbats_heap:
    .space  92
    .global __gbats_size_classes
__gbats_size_classes:
    .space  2 * SIZE_CLASSES * 16

@ (classId, size, sizeClass) => the address of an object whose every word the caller sets before it allocates again
    arm_routine .iwram.allocate_unset, __gbats_heap_allocate_unset
1:  ldmia   r2, {r3, r12}               @ free, cursor
    movs    r3, r3, lsr #1
    str     r3, [r2]
    ldr     r3, [r2, #8]                @ cellSize
    add     r12, r12, r3
    str     r12, [r2, #4]
    stmiacs r12, {r0, r1}
    addcs   r0, r12, #8
    bxcs    lr
    bne     1b
    mov     r3, r0
    mov     r0, r1
    mov     r1, r3
    ldr     r12, =__gbats_allocate_slowly
    bx      r12
    .ltorg

@ (size, classId) => the address of a zeroed object, in IWRAM if there is room. It must be small.
    arm_routine .iwram.allocate, __gbats_heap_allocate_lasting
    ldr     r12, =__gbats_size_classes + SIZE_CLASSES * 16
    b       .Lsmall

@ (size, classId) => the address of a zeroed object
    arm_entry __gbats_heap_allocate
    ldr     r12, =__gbats_size_classes
    cmp     r0, #LARGEST_SMALL
    bhi     .Lslow
.Lsmall:
    add     r2, r0, #7
    adr     r3, .Loffsets
    ldrb    r2, [r3, r2, lsr #3]
    ldr     r2, [r12, r2]!              @ free
1:  movs    r2, r2, lsr #1
    str     r2, [r12]
    ldmib   r12, {r2, r3}               @ cursor, cellSize
    add     r3, r2, r3
    str     r3, [r12, #4]
    bcc     .Ltaken
    str     r1, [r3], #4
    str     r0, [r3], #4
    mov     r1, #0
    mov     r2, #0
    sub     r12, r0, #1
    mov     r0, r3
2:  subs    r12, r12, #8
    stmiage r3!, {r1, r2}
    subsge  r12, r12, #8
    stmiage r3!, {r1, r2}
    bge     2b
    stmia   r3, {r1, r2}                @ even an empty object's cell has room for these
    bx      lr
.Ltaken:
    ldrne   r2, [r12]
    bne     1b
.Lslow:                                 @ a jump, so that a panic finds no frame of ours in its way
    mov     r2, r12
    ldr     r12, =__gbats_allocate_slowly
    bx      r12

@ By the size in eights, rounded up.
.Loffsets:
    .byte   0, 0, 16, 32, 48, 64, 80, 96, 112, 128, 144, 144, 160, 160, 160, 160
    .byte   176, 176, 176, 176, 176, 192, 192, 192, 192, 192, 192, 192, 192, 192, 192, 192
    .ltorg

@ Marks from the registers and the stack. Compiled code may hold only the address just past an object, which can be
@ the start of the next cell, so each word that could be such is tried a second time less one, in batches.
    arm_routine .iwram.mark_stack, __gbats_mark_stack
    push    {r4-r11, lr}
    mov     r4, sp
    ldr     r5, =__gbats_stack_top
    sub     sp, sp, #BATCH_BYTES
    mov     r0, r4
    mov     r1, r5
    bl      __gbats_mark
1:  mov     r1, sp
    add     r2, sp, #BATCH_BYTES
2:  ldr     r0, [r4], #4
    sub     r3, r0, #0x02000000
    mov     r3, r3, ror #2
    cmp     r3, #RAM_SPAN >> 2
    sublo   r0, r0, #1
    strlo   r0, [r1], #4
    cmp     r4, r5
    cmplo   r1, r2
    blo     2b
    mov     r0, sp
    bl      __gbats_mark
    cmp     r4, r5
    blo     1b
    add     sp, sp, #BATCH_BYTES
    pop     {r4-r11, lr}
    bx      lr
    .ltorg

@ (word). If a handler has interrupted the marker and this points into an unmarked cell, notes the cell for it.
    arm_routine .iwram.remember, __gbats_remember
    ldr     r12, =__gbats_heap
    ldr     r1, [r12, #IS_MARKING]
    cmp     r1, #0
    bxeq    lr
    ldmia   r12, {r1-r3}                @ base, size, pages
    sub     r0, r0, r1
    cmp     r0, r2
    blo     1f
    ldr     r1, [r12, #16]              @ fastDistance
    ldr     r2, [r12, #20]              @ fastBytes
    sub     r0, r0, r1
    cmn     r0, r2
    bxcc    lr
1:  mov     r1, r0, asr #PAGE_SHIFT
    add     r2, r3, r1, lsl #3
    ldrsh   r2, [r2, #4]                @ reciprocal
    cmp     r2, #0
    bxeq    lr
    addlt   r1, r1, r2                  @ the first page of a large object
    movlt   r2, #0
    and     r0, r0, #0x1F8
    mul     r0, r2, r0
    mov     r0, r0, lsr #15
    mov     r2, #1
    mov     r0, r2, lsl r0              @ the cell's bit
    ldr     r3, [r3, r1, lsl #3]        @ marks
    tst     r3, r0
    bxne    lr
    str     r2, [r12, #HAS_REMEMBERED]
    ldr     r12, [r12, #REMEMBERED]
    mrs     r3, cpsr                    @ this may be the late work, which a handler could interrupt in its turn
    msr     cpsr_c, #MODE_SYSTEM | IRQ_DISABLED
    ldr     r2, [r12, r1, lsl #2]
    orr     r2, r2, r0
    str     r2, [r12, r1, lsl #2]
    msr     cpsr_c, r3
    bx      lr
    .ltorg

@ (start, bytes). The same for each word of a range.
    arm_routine .text.remember_range, __gbats_remember_range
    ldr     r12, =__gbats_heap
    ldr     r12, [r12, #IS_MARKING]
    cmp     r12, #0
    bxeq    lr
    cmp     r0, #IO
    bxhs    lr
    push    {r4, r5, lr}
    add     r5, r0, r1
    bic     r4, r0, #3
    b       2f
1:  ldr     r0, [r4], #4
    bl      __gbats_remember
2:  cmp     r4, r5
    blo     1b
    pop     {r4, r5, lr}
    bx      lr
    .ltorg

@ (start, end). Marks all that can be reached from the words of a range. It goes into each new object at once, keeping
@ the rest of the range on the machine's stack; when that room is full, the object waits on the mark stack instead.
@ An offset counts from page 0, and is negative in IWRAM.
    arm_routine .iwram.mark, __gbats_mark
    cmp     r0, r1
    bxhs    lr
    push    {r4-r11, lr}
    mov     r11, sp
    sub     sp, sp, #DESCENT_BYTES
    ldr     r3, =__gbats_heap
    ldmia   r3, {r4-r8}                 @ base, size, pages, markStack, fastDistance
    ldr     r10, =__gbats_pointer_fields
    ldr     r9, [r10], #4               @ the length of that table
.Lword:
    ldr     r2, [r0], #4
    sub     r2, r2, r4
    cmp     r2, r5
    bhs     .Lnot_in_ewram
.Loffset:
    mov     r3, r2, asr #PAGE_SHIFT
    add     r12, r6, r3, lsl #3
    ldrsh   lr, [r12, #4]               @ reciprocal
    cmp     lr, #0
    ble     .Lfree_or_tail
    and     r2, r2, #0x1F8
    mul     r2, lr, r2
    mov     r2, r2, lsr #15             @ the cell's number
.Lcell:
    ldr     lr, [r12]                   @ marks
    mov     r3, lr, lsr r2
    tst     r3, #1
    beq     .Lunmarked
.Lnext_word:
    cmp     r0, r1
    blo     .Lword
.Lnext_range:
    add     r2, sp, #DESCENT_BYTES
    cmp     r11, r2
    ldmialo r11!, {r0, r1}
    blo     .Lword
    ldrsh   r2, [r7, #-2]!
    cmn     r2, #0x8000                 @ the mark stack's first entry
    bne     .Lscan
    mov     sp, r11
    pop     {r4-r11, lr}
    bx      lr

.Lnot_in_ewram:
    cmp     r2, #RAM_SPAN
    bhs     .Lnext_word
    ldr     r3, =__gbats_heap
    ldr     r3, [r3, #20]               @ fastBytes
    sub     r2, r2, r8
    cmn     r2, r3
    bcs     .Loffset
    b       .Lnext_word

.Lfree_or_tail:
    beq     .Lnext_word
    add     r12, r12, lr, lsl #3
    mov     r2, #0
    b       .Lcell

.Lunmarked:
    mov     r3, #1
    orr     lr, lr, r3, lsl r2
    str     lr, [r12]
    ldrb    lr, [r12, #6]               @ eights
    sub     r3, r12, r6
    mov     r3, r3, lsl #PAGE_SHIFT - 6
    mla     r2, lr, r2, r3
.Lscan:                                 @ r2 is the cell's offset in eights
    movs    lr, r2, lsl #3
    addmi   lr, lr, r8
    ldr     r3, [lr, r4]!               @ the class id
    cmp     r3, r9
    movhs   r3, #0
    add     r3, r3, r3
    ldrh    r3, [r10, r3]
    cmp     r3, #0
    beq     .Lnext_word                 @ it holds no pointers
    cmp     r0, r1
    bhs     1f
    cmp     r11, sp
    bls     .Ldefer
    stmdb   r11!, {r0, r1}
1:  and     r0, r3, #0xFF
    add     r0, lr, r0, lsl #2
    movs    r3, r3, lsr #8
    addne   r1, lr, r3, lsl #2
    bne     .Lword
    ldr     r1, [lr, #4]                @ all of it is scanned
    add     r1, r0, r1
    b       .Lnext_word

.Ldefer:
    cmp     r7, r4
    strhlo  r2, [r7], #2
    blo     .Lword
    mov     r2, #1
    strb    r2, [r12, #7]               @ unscanned
    ldr     r3, =__gbats_heap
    str     r2, [r3, #24]               @ overflowed
    b       .Lword
    .ltorg

@ (first, end), which are entries of the table.
    arm_routine .iwram.clear_marks, __gbats_clear_marks
    mov     r2, #0
1:  cmp     r0, r1
    strlo   r2, [r0], #8
    blo     1b
    bx      lr

@ (first, end) => the bytes that are live in r0, and in r1 the entry after the last page that has live cells
    arm_routine .iwram.free_empty_pages, __gbats_free_empty_pages
    push    {r4, r5}
    mov     r4, #0
    mov     r5, r0
    b       3f
1:  ldmia   r0!, {r2, r3}
    tst     r3, #0x8000
    moveq   r12, r2                     @ the later pages of a large object share the marks of its first
    cmp     r12, #0
    streq   r12, [r0, #-4]
    beq     3f
    movs    r3, r3, lsr #16             @ eights
    addeq   r4, r4, #1 << (PAGE_SHIFT - 3)
    beq     3f
    mov     r5, r0
2:  add     r4, r4, r3
    sub     r12, r2, #1
    ands    r2, r2, r12
    bne     2b
3:  cmp     r0, r1
    blo     1b
    mov     r0, r4, lsl #3
    mov     r1, r5
    pop     {r4, r5}
    bx      lr

@ A CellLayout for each size class.
    .section .rodata.cell_layouts, "a", %progbits
    .balign 4
    .global __gbats_cell_layouts
__gbats_cell_layouts:
    .irp size, 16, 24, 32, 40, 48, 56, 64, 72, 80, 96, 128, 168, 256
    .word   (1 << (512 / \size)) - 1, \size, (32768 + \size - 1) / \size, 512 / \size * \size
    .endr
