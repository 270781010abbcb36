@ The two hot loops of the heap: taking a cell and marking. heap.ts has the rest, and describes the layout.
@ __gbats_leaf_classes has a byte for each of the first LEAF_TABLE_SIZE class ids: 1 if its objects hold no pointers.

    .equ PAGE_SHIFT,     9
    .equ LARGEST_SMALL,  256 - 8
    .equ SIZE_CLASSES,   13

@ The Heap of heap.ts, then a SizeClass for each cell size.
    .section .bss.heap, "aw", %nobits
    .balign 4
    .global __gbats_heap
__gbats_heap:
    .space  56
    .global __gbats_size_classes
__gbats_size_classes:
    .space  SIZE_CLASSES * 16

@ (size, classId) => the address of a zeroed object
    arm_routine .iwram.allocate, __gbats_heap_allocate
    cmp     r0, #LARGEST_SMALL
    bhi     .Lslow
    add     r2, r0, #7
    adr     r3, .Loffsets
    ldrb    r2, [r3, r2, lsr #3]
    ldr     r12, =__gbats_size_classes
    ldr     r2, [r12, r2]!              @ free
    cmp     r2, #0
    beq     .Lslow
    push    {r4}
    ldmib   r12, {r3, r4}               @ cursor, cellSize
1:  movs    r2, r2, lsr #1
    add     r3, r3, r4
    bcc     1b
    stmia   r12, {r2, r3}
    pop     {r4}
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
.Lslow:                                 @ a jump, so that a panic finds no frame of ours in its way
    ldr     r12, =__gbats_allocate_slowly
    bx      r12

@ By the size in eights, rounded up.
    .global __gbats_size_class_offsets
__gbats_size_class_offsets:
.Loffsets:
    .byte   0, 0, 16, 32, 48, 64, 80, 96, 112, 128, 144, 144, 160, 160, 160, 160
    .byte   176, 176, 176, 176, 176, 192, 192, 192, 192, 192, 192, 192, 192, 192, 192, 192
    .ltorg

@ Marks from the registers and the stack. Compiled code may hold only the address just past an object, which can be
@ the start of the next cell, so each word is tried a second time less one.
    arm_routine .text.mark_stack, __gbats_mark_stack
    push    {r4-r11, lr}
    .irp bias, 0, 1
    mov     r0, sp
    ldr     r1, =__gbats_stack_top
    mov     r2, #\bias
    bl      __gbats_mark
    .endr
    add     sp, sp, #32
    pop     {lr}
    bx      lr
    .ltorg

@ (held) => whether they were held before
    arm_routine .text.hold_interrupts, __gbats_hold_interrupts
    mrs     r1, cpsr
    bic     r2, r1, #IRQ_DISABLED
    orr     r2, r2, r0, lsl #7
    msr     cpsr_c, r2
    and     r0, r1, #IRQ_DISABLED
    mov     r0, r0, lsr #7
    bx      lr

@ (start, end, bias). Marks all that can be reached from the words of a range, each taken less `bias`.
    arm_routine .iwram.mark, __gbats_mark
    push    {r4-r11, lr}
    ldr     r3, =__gbats_heap
    ldmia   r3, {r4-r9}                 @ base, usedBytes, pages, markStack, fastDistance, fastBytes
    ldr     r10, =__gbats_leaf_classes
    add     r11, r4, r2
    b       .Lnext_word

.Lpointer:                              @ r2 is its distance from the base
    cmp     r2, r5
    subhs   r2, r2, r8
    addhs   r3, r2, r9
    cmphs   r3, r9
    bhs     .Lnext_word
    mov     r3, r2, asr #PAGE_SHIFT
    add     r12, r6, r3, lsl #3
    ldrsh   lr, [r12, #4]               @ reciprocal
    cmp     lr, #0
    ble     .Lfree_or_tail
    and     r2, r2, #0x1F8
    mul     r2, lr, r2
    mov     r2, r2, lsr #15             @ the cell's number
.Lcell:
    mov     r3, #1
    mov     r3, r3, lsl r2
    ldr     lr, [r12]                   @ marks
    tst     lr, r3
    bne     .Lnext_word
    orr     lr, lr, r3
    str     lr, [r12]
    ldrb    lr, [r12, #6]               @ eights
    mul     r2, lr, r2
    sub     r3, r12, r6
    adds    r2, r2, r3, lsl #PAGE_SHIFT - 6
    add     r3, r4, r2, lsl #3          @ r2 is the cell's offset in eights
    addmi   r3, r3, r8
    ldr     r3, [r3]                    @ the class id
    cmp     r3, #LEAF_TABLE_SIZE
    movhs   r3, #0                      @ which is never a leaf
    ldrb    r3, [r10, r3]
    cmp     r3, #0
    bne     .Lnext_word
    cmp     r7, r4
    strhlo  r2, [r7], #2
    bhs     .Loverflow
.Lnext_word:
    cmp     r0, r1
    bhs     .Lnext_object
.Lword:
    ldr     r2, [r0], #4
    sub     r2, r2, r11
    cmp     r2, #0x01040000             @ as far as the end of IWRAM
    blo     .Lpointer
    cmp     r0, r1
    blo     .Lword
.Lnext_object:
    ldrsh   r2, [r7, #-2]!
    cmn     r2, #0x8000                 @ the stack's first entry
    beq     .Ldone
    mov     r11, r4
    add     r0, r4, r2, lsl #3
    addcs   r0, r0, r8                  @ the offset is negative
    ldr     r1, [r0, #4]
    add     r0, r0, #8
    add     r1, r0, r1
    cmp     r0, r1
    blo     .Lword
    b       .Lnext_object
.Ldone:
    pop     {r4-r11, lr}
    bx      lr

.Lfree_or_tail:
    beq     .Lnext_word
    add     r12, r12, lr, lsl #3
    mov     r2, #0
    b       .Lcell

.Loverflow:
    mov     r2, #1
    strb    r2, [r12, #7]               @ unscanned
    ldr     r3, =__gbats_heap
    str     r2, [r3, #24]               @ overflowed
    b       .Lnext_word
    .ltorg

@ A CellLayout for each size class.
    .section .rodata.cell_layouts, "a", %progbits
    .balign 4
    .global __gbats_cell_layouts
__gbats_cell_layouts:
    .irp size, 16, 24, 32, 40, 48, 56, 64, 72, 80, 96, 128, 168, 256
    .word   (1 << (512 / \size)) - 1, \size, (32768 + \size - 1) / \size, 512 / \size * \size
    .endr
