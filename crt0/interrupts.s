@ The interrupt entries, and the way into the late work. The BIOS calls an entry in IRQ mode, with r0-r3, r12 and
@ lr saved.

    .equ HBLANK, 1 << 1

@ Acknowledges the sources in r0. Needs IO in r12.
    .macro acknowledge_pending
    add     r2, r12, #IE - IO
    strh    r0, [r2, #2]
    ldrh    r1, [r12, #-8]              @ a mirror of 0x03007FF8, which IntrWait watches
    orr     r1, r1, r0
    strh    r1, [r12, #-8]
    .endm

@ Leaves the pending, enabled sources in r0, and IO in r12.
    .macro find_pending
    mov     r12, #IO
    ldr     r0, [r12, #IE - IO]
    and     r0, r0, r0, lsr #16
    .endm

@ All that a game without handlers needs for the BIOS's waits.
    arm_routine .text.acknowledge_interrupts, __gbats_acknowledge_interrupts
    find_pending
    acknowledge_pending
    bx      lr

@ Runs the handlers on the game's own stack, as the IRQ stack has only 160 bytes. They do not nest,
@ though they may interrupt the late work.
    arm_routine .iwram.serve_interrupts, __gbats_serve_interrupts
    find_pending
    arm_entry __gbats_serve_pending
    acknowledge_pending
    msr     cpsr_c, #MODE_SYSTEM | IRQ_DISABLED
    push    {lr}                        @ of the code that was interrupted
    ldr     r1, =__gbats_interrupt
    mov     lr, pc
    bx      r1
    pop     {lr}
    msr     cpsr_c, #MODE_IRQ | IRQ_DISABLED
    bx      lr
    .ltorg

    thumb_routine .text.install_line_interrupts, __gbats_install_line_interrupts
    ldr     r0, =0x03007FFC
    ldr     r1, =__gbats_serve_lines
    str     r1, [r0]
    bx      lr
    .ltorg

    thumb_routine .text.install_interrupts, __gbats_install_interrupts
    ldr     r0, =0x03007FFC
    ldr     r1, =__gbats_serve_interrupts
    str     r1, [r0]
    bx      lr
    .ltorg

@ Four bytes, which interrupts.ts describes.
    .section .bss.interrupt_state, "aw", %nobits
    .balign 4
    .global __gbats_interrupt_state
__gbats_interrupt_state:
    .space  4
    .equ LATE_IS_DUE,     0
    .equ LATE_IS_RUNNING, 1
    .equ HANDLES_HBLANK,  3

@ Runs the late work for as long as it is due, with interrupts on, unless that is what has been interrupted. The caller
@ is the game or the dispatcher. For the dispatcher's sake it keeps IRQ mode's lr and spsr, which the next interrupt
@ overwrites. An interrupt can be taken just after IME was cleared, so IME is set as well.
    arm_routine .text.run_late_work, __gbats_run_late_work
    push    {r4-r9, lr}
    mrs     r4, cpsr
    msr     cpsr_c, #MODE_IRQ | IRQ_DISABLED
    mrs     r5, spsr
    mov     r6, lr
    msr     cpsr_c, #MODE_SYSTEM | IRQ_DISABLED
    ldr     r7, =__gbats_interrupt_state
    ldrb    r0, [r7, #LATE_IS_RUNNING]
    cmp     r0, #0
    bne     2f
    mov     r8, #IO
    ldr     r9, [r8, #IME - IO]
    mov     r0, #1
    str     r0, [r8, #IME - IO]
1:  ldrb    r0, [r7, #LATE_IS_DUE]
    movs    r0, r0, lsl #8
    strh    r0, [r7]                    @ running if it was due, and due no more
    streq   r9, [r8, #IME - IO]
    beq     2f
    msr     cpsr_c, #MODE_SYSTEM
    bl      __gbats_late_work
    msr     cpsr_c, #MODE_SYSTEM | IRQ_DISABLED
    b       1b
2:  msr     cpsr_c, #MODE_IRQ | IRQ_DISABLED
    msr     spsr_fsxc, r5
    mov     lr, r6
    msr     cpsr_c, r4
    pop     {r4-r9, lr}
    bx      lr
    .ltorg

@ An entry that first gives the registers of scanline effects their values for the next line, or for this one if it has
@ been kept waiting until that has begun. It spares the dispatcher's time unless something else is to be served.
    arm_routine .iwram.serve_lines, __gbats_serve_lines
    find_pending
    tst     r0, #HBLANK
    beq     __gbats_serve_pending       @ a second look could find an HBlank, and take it away unserved
    ldr     r1, [r12, #VCOUNT - 2 - IO]
    movs    r2, r1, lsr #2              @ carries DISPSTAT's flag for the horizontal blank
    mov     r1, r1, lsr #16
    adc     r1, r1, #0
    cmp     r1, #228
    moveq   r1, #0
    cmp     r1, #160
    bhs     2f
    add     r1, r1, r1
    adr     r2, .Leffects
    ldmia   r2!, {r3, r12}
    cmp     r3, #0
    beq     2f
1:  ldrh    r12, [r12, r1]
    strh    r12, [r3]
    ldmia   r2!, {r3, r12}
    cmp     r3, #0
    bne     1b
2:  ldr     r1, =__gbats_interrupt_state
    ldrb    r1, [r1, #HANDLES_HBLANK]
    orr     r1, r0, r1
    cmp     r1, #HBLANK
    mov     r12, #IO
    bne     __gbats_serve_pending
    acknowledge_pending
    bx      lr
    .ltorg

@ Up to seven pairs of a register and a table of halfwords, and then a register of 0.
    .global __gbats_line_effects
__gbats_line_effects:
.Leffects:
    .space  64
