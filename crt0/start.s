@ From the cartridge header to the game's code. A flash cart's menu may have run first, so RAM, video memory and the
@ IO registers may hold anything. MULTIBOOT is 1 for an image that runs from EWRAM.

    .equ SWI_HALT,         0x02
    .equ WAITCNT,          0x04000204
    .equ IWRAM,            0x03000000
    .equ INTERRUPT_VECTOR, 0x03007FFC

    arm_routine .text.start, _start
    msr     cpsr_c, #MODE_IRQ | IRQ_DISABLED
    ldr     sp, =IRQ_STACK
    msr     cpsr_c, #MODE_SVC | IRQ_DISABLED
    ldr     sp, =IRQ_STACK + 0x40
    msr     cpsr_c, #MODE_SYSTEM | IRQ_DISABLED
    ldr     sp, =__gbats_stack_top
    mov     r0, #IO
    str     r0, [r0, #IME - IO]         @ bit 0 is clear
    msr     cpsr_c, #MODE_SYSTEM

    .if MULTIBOOT
    @ Started from a cartridge, the image first moves itself to where it was linked.
    mov     r0, pc
    and     r0, r0, #0xFF000000
    mov     r1, #0x02000000
    cmp     r0, r1
    beq     2f
    ldr     r2, =0x040000BA             @ a DMA left running could spoil the copy
    .irp channel, 0, 1, 2, 3
    strh    r0, [r2, #\channel * 12]
    .endr
    ldr     r2, =__gbats_ewram_data_end
1:  ldr     r3, [r0], #4
    str     r3, [r1], #4
    cmp     r1, r2
    blo     1b
2:
    .endif
    ldr     r0, =.Lprepare + 1
    bx      r0

    .thumb
.Lprepare:
    bl      __gbats_reset_io
    bl      __gbats_set_wait_states
    adr     r7, .Lranges
    movs    r6, #5
1:  bl      .Lprepare_ram
    subs    r6, #1
    bne     1b

    ldr     r0, =INTERRUPT_VECTOR - 4
    movs    r1, #0                      @ the flags that the BIOS waits on, and where a soft reset restarts
    .if MULTIBOOT
    ldr     r1, =0x00010000
    .endif
    ldr     r2, =__gbats_acknowledge_interrupts
    stmia   r0!, {r1, r2}
    ldr     r0, =IME
    movs    r1, #1
    strh    r1, [r0]

    bl      __gbats_main
1:  swi     SWI_HALT
    b       1b

@ Copies and clears as the four words at r7 say, and moves r7 past them.
.Lprepare_ram:
    ldmia   r7!, {r0-r3}
    b       2f
1:  ldmia   r0!, {r4}
    stmia   r1!, {r4}
2:  cmp     r1, r2
    blo     1b
    movs    r0, #0
    movs    r2, #0
    movs    r4, #0
    movs    r5, #0
    subs    r3, r3, r1
    b       2f
1:  stmia   r1!, {r0, r2, r4, r5}
2:  subs    r3, #16
    bhs     1b
    adds    r3, #16
    b       2f
1:  stmia   r1!, {r0}
2:  subs    r3, #4
    bhs     1b
    bx      lr

    .balign 4
.Lranges:
    .word   __gbats_iwram_load, __gbats_iwram_start, __gbats_iwram_data_end, __gbats_iwram_end
    .word   __gbats_ewram_load, __gbats_ewram_start, __gbats_ewram_data_end, __gbats_ewram_end
    .word   0, 0x05000000, 0, 0x05000400
    .word   0, 0x06000000, 0, 0x06018000
    .word   0, 0x07000000, 0, 0x07000400
    .ltorg

@ Sets WAITCNT to the first halfword at __gbats_wait_states, or to the second if the cartridge is too slow for that. A
@ slow cartridge would garble the test's own instructions, so it runs from IWRAM. Changes r0-r7.
    thumb_routine .text.set_wait_states, __gbats_set_wait_states
    ldr     r0, =__gbats_wait_states
    ldr     r6, [r0]
    ldr     r7, =WAITCNT
    .if MULTIBOOT
    strh    r6, [r7]                    @ there may be no cartridge to test
    bx      lr
    .ltorg
    .else
    adr     r0, .Lprobe
    ldr     r1, =IWRAM
    movs    r2, #.Lprobe_end - .Lprobe
1:  subs    r2, #4
    ldr     r3, [r0, r2]
    str     r3, [r1, r2]
    bne     1b
    adds    r1, #1
    bx      r1
    .ltorg

@ Sums the header once at the safe setting, and then eight times at the other.
    .balign 4
.Lprobe:
    lsrs    r0, r6, #16
    strh    r0, [r7]
    movs    r5, #8
1:  movs    r0, #1
    lsls    r0, r0, #27                 @ the start of the ROM
    movs    r1, #0
2:  ldmia   r0!, {r2, r3}
    eors    r1, r2
    adds    r1, r1, r3
    lsls    r2, r0, #24
    lsrs    r2, r2, #30
    cmp     r2, #0xC0 >> 6
    bne     2b
    cmp     r5, #8
    bne     3f
    movs    r4, r1
    strh    r6, [r7]
3:  cmp     r1, r4
    beq     4f
    lsrs    r6, r6, #16
    strh    r6, [r7]
    bx      lr
4:  subs    r5, #1
    bhs     1b
    bx      lr
    .balign 4
.Lprobe_end:
    .endif

@ Puts the IO registers but WAITCNT as they are after power-on: no DMA, sound, timer or interrupt, and a blank screen.
@ The BIOS has a call for this, but mGBA's stand-in for it makes accesses that mGBA reports as faults.
    thumb_routine .text.reset_io, __gbats_reset_io
    adr     r0, .Lregisters
1:  ldmia   r0!, {r1}
    lsls    r2, r1, #16
    lsrs    r3, r2, #26
    beq     3f
    lsls    r2, r1, #22
    lsrs    r2, r2, #22
    lsrs    r1, r1, #16
    mov     r12, r0
    ldr     r0, =IO
2:  strh    r1, [r0, r2]
    adds    r2, #2
    subs    r3, #1
    bne     2b
    mov     r0, r12
    b       1b
3:  bx      lr

    .macro registers offset, value, count=1
    .hword  \offset | (\count << 10), \value
    .endm

    .balign 4
.Lregisters:
    .irp channel, 0, 1, 2, 3
    registers 0x0BA+12*\channel, 0      @ DMAxCNT_H, first because a DMA can write the others
    .endr
    registers 0x000, 0x0080             @ DISPCNT: forced blank
    registers 0x002, 0, 2               @ green swap and DISPSTAT
    registers 0x008, 0, 35              @ BG0CNT to MOSAIC
    registers 0x050, 0, 3               @ blending
    .irp offset, 0x020, 0x026, 0x030, 0x036
    registers \offset, 0x0100           @ the affine backgrounds unscaled
    .endr
    registers 0x082, 0, 2               @ SOUNDCNT_H, and SOUNDCNT_X, which clears the rest
    registers 0x088, 0x0200             @ SOUNDBIAS
    registers 0x100, 0, 8               @ timers
    registers 0x128, 0                  @ SIOCNT
    registers 0x132, 0                  @ KEYCNT
    registers 0x134, 0x8000             @ RCNT: the link port's pins are inputs
    registers 0x200, 0                  @ IE
    registers 0x202, 0xFFFF             @ IF
    .word   0
    .ltorg
