@ The two interrupt entries. The BIOS calls one in IRQ mode, with r0-r3, r12 and lr saved.

@ Leaves the pending, enabled sources in r0.
    .macro acknowledge
    mov     r12, #IO
    add     r2, r12, #IE - IO
    ldr     r0, [r2]
    and     r0, r0, r0, lsr #16
    strh    r0, [r2, #2]
    ldrh    r1, [r12, #-8]              @ a mirror of 0x03007FF8, which IntrWait watches
    orr     r1, r1, r0
    strh    r1, [r12, #-8]
    .endm

@ All that a game without handlers needs for the BIOS's waits.
    arm_routine .text.acknowledge_interrupts, __gbats_acknowledge_interrupts
    acknowledge
    bx      lr

@ Runs the handlers on the game's own stack, as the IRQ stack has only 160 bytes. They do not nest.
    arm_routine .iwram.serve_interrupts, __gbats_serve_interrupts
    acknowledge
    msr     cpsr_c, #MODE_SYSTEM | IRQ_DISABLED
    push    {lr}                        @ of the code that was interrupted
    ldr     r1, =__gbats_interrupt
    mov     lr, pc
    bx      r1
    pop     {lr}
    msr     cpsr_c, #MODE_IRQ | IRQ_DISABLED
    bx      lr
    .ltorg

    thumb_routine .text.install_interrupts, __gbats_install_interrupts
    ldr     r0, =0x03007FFC
    ldr     r1, =__gbats_serve_interrupts
    str     r1, [r0]
    bx      lr
    .ltorg
