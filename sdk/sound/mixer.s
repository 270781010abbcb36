@ The mixer's inner loops. Eight samples are summed at a time in r4 to r11, each with the left side in its low half and
@ the right in its high, so that one multiply serves both. Samples are unsigned; a bias makes up for that.
@
@ The work is a chain of nodes, as the class in nodes.ts lays them out. Each routine ends by loading the next node,
@ which jumps to that node's routine with
@     r0 = the node's last word, r1 = step, r2 = volumes, r3 = samples, r12 = position.
@ The last node turns the sums into bytes, and starts the chain again.
    .syntax unified
    .arm

    .equ NODE, 20
    .equ NODES, 16 + 1 + 8 + 1
    .equ LOOP_LENGTH, NODES * NODE - 12     @ from a node's last word to `loopLength` in its twin

    .macro start_sums
    .irp    sum, r4, r5, r6, r7, r8, r9, r10
    mov     \sum, r11
    .endr
    .endm

@ Ends the chain. The output is the eight bits of each half from `shift` on. r1 = the bits that are set in a half that is
@ out of range, r2 = 0x00FF00FF, r3 = the Pass, r12 = 0x80808080.
    .macro finish shift
    orr     lr, r4, r5
    .irp    sum, r6, r7, r8, r9, r10, r11
    orr     lr, lr, \sum
    .endr
    tst     lr, r1
    blne    .Lclip
    pack    \shift, r4, r5, r6, r7
    pack    \shift, r8, r9, r10, r11
    ldmia   r3, {r0-r2, r11, r12}
    stmia   r1!, {r4, r8}
    stmia   r2!, {r6, r10}
    stmib   r3, {r1, r2}
    cmp     r1, r12
    start_sums
    ldmibne r0!, {r1-r3, r12, pc}
    pop     {r4-r11, lr}
    bx      lr
    .endm

    .macro pack shift, a, b, c, d
    and     \a, r2, \a, lsr #\shift
    and     \b, r2, \b, lsr #\shift
    orr     \a, \a, \b, lsl #8              @ from the top: R1 R0 L1 L0
    and     \c, r2, \c, lsr #\shift
    and     \d, r2, \d, lsr #\shift
    orr     \c, \c, \d, lsl #8              @ R3 R2 L3 L2
    eor     \b, \c, \a, lsr #16
    eor     \a, \a, \b, lsl #16             @ L3 L2 L1 L0
    mov     \b, \b, lsl #16
    eor     \c, \c, \b, lsr #16             @ R3 R2 R1 R0
    eor     \a, \a, r12
    eor     \c, \c, r12
    .endm

@ Two frames for the left side, then two for the right. A DMA that is restarted late runs on into the silence after them.
    .macro buffers name, frame
    .section .bss.\name
    .balign 4
    .global \name
\name:
    .space  2 * 4 * \frame
    .endm

    buffers __gbats_mixer_buffers, 304
    buffers __gbats_mixer_long_buffers, 528

@ A frame of each voice that plays a compressed sound.
    .section .sbss.mixer_unpacked
    .balign 4
    .global __gbats_mixer_unpacked
__gbats_mixer_unpacked:
    .space  8 * 528

    .section .bss.mixer_nodes
    .balign 4
    .global __gbats_mixer_pass, __gbats_mixer_nodes
__gbats_mixer_pass:
    .space  20
__gbats_mixer_nodes:
    .space  2 * NODES * NODE

    .section .iwram.mixer, "ax"
    .global __gbats_mixer_run, __gbats_mixer_any, __gbats_mixer_slow, __gbats_mixer_exact

@ (pass): runs the chain until the left side's output reaches the pass's end.
__gbats_mixer_run:
    push    {r4-r11, lr}
    ldr     r11, [r0, #12]
    ldr     r0, [r0]
    start_sums
    ldmib   r0!, {r1-r3, r12, pc}

@ Step and position have 16 bits of fraction. A small second factor makes a multiply short.
__gbats_mixer_any:
    .irp    sum, r4, r5, r6, r7, r8, r9, r10, r11
    ldrb    lr, [r3, r12, lsr #16]
    add     r12, r12, r1
    mla     \sum, r2, lr, \sum
    .endr
    str     r12, [r0, #-4]
    ldmib   r0!, {r1-r3, r12, pc}

@ For a step below 1, which like the position has 32 bits of fraction. A sample that repeats is not read again.
__gbats_mixer_slow:
    ldrb    lr, [r3]
    mul     lr, r2, lr
    add     r4, r4, lr
    .irp    sum, r5, r6, r7, r8, r9, r10, r11
    adds    r12, r12, r1
    ldrbcs  lr, [r3, #1]!
    mulcs   lr, r2, lr
    add     \sum, \sum, lr
    .endr
    adds    r12, r12, r1
    addcs   r3, r3, #1
    stmdb   r0, {r3, r12}
    ldmib   r0!, {r1-r3, r12, pc}

    .macro add_word word, a, b, c, d
    and     lr, \word, #255
    mla     \a, r2, lr, \a
    mov     lr, \word, lsr #8
    and     lr, lr, #255
    mla     \b, r2, lr, \b
    mov     lr, \word, lsr #16
    and     lr, lr, #255
    mla     \c, r2, lr, \c
    mov     lr, \word, lsr #24
    mla     \d, r2, lr, \d
    .endm

@ For a step of 1, from an address that is a multiple of four.
__gbats_mixer_exact:
    ldmia   r3!, {r1, r12}
    str     r3, [r0, #-8]
    add_word r1, r4, r5, r6, r7
    add_word r12, r8, r9, r10, r11
    ldmib   r0!, {r1-r3, r12, pc}

@ Brings the sums into the range that r1 tells, and keeps r0 to r3 and r12. Centred on 0x8000, neither half of a sum
@ borrows from the other.
.Lclip:
    mvn     r12, r1
    mov     r12, r12, lsr #16               @ the highest that a half may be
    rsb     r2, r12, #0x10000
    mov     r2, r2, lsr #1                  @ what centres it
    orr     r2, r2, r2, lsl #16
    .irp    sum, r4, r5, r6, r7, r8, r9, r10, r11
    tst     \sum, r1
    beq     1f
    add     \sum, \sum, r2
    mov     r3, \sum, lsr #16
    eor     \sum, \sum, r3, lsl #16
    .irp    half, \sum, r3
    sub     \half, \half, r2, lsr #16
    cmp     \half, r12
    bichi   \half, r12, \half, asr #31      @ 0 if it is negative, and otherwise the highest
    .endr
    orr     \sum, \sum, r3, lsl #16
1:
    .endr
    ldmdb   r0, {r2, r3, r12}
    bx      lr

    .section .iwram.mixer_sounds, "ax"
    .global __gbats_mixer_ending, __gbats_mixer_finish_sounds

@ As __gbats_mixer_any, for a sound that ends or loops where the position wraps round to 0.
__gbats_mixer_ending:
    cmn     r12, r1, lsl #3
    bcc     __gbats_mixer_any
    push    {r4-r11}
    mov     r4, sp
    add     r5, sp, #32
    ldr     r6, [r0, #LOOP_LENGTH]
1:  ldrb    lr, [r3, r12, lsr #16]
    ldr     r7, [r4]
    mla     r7, r2, lr, r7
    str     r7, [r4], #4
    adds    r12, r12, r1
    bcs     3f
2:  cmp     r4, r5
    bne     1b
    pop     {r4-r11}
    stmdb   r0, {r1-r3, r12}
    ldmib   r0!, {r1-r3, r12, pc}

3:  sub     r7, r6, #1
    cmp     r7, #0x8000
    bhs     5f
4:  subs    r12, r12, r6, lsl #16
    bcs     4b
    b       2b
5:  add     r3, r3, #0x10000                @ a loop that cannot end again in this frame, or none
    sub     r3, r3, r6
    cmp     r6, #0
    moveq   r1, #0                          @ each sound is followed by a silent sample
    moveq   r12, #0
    b       2b

@ Volumes of sounds go up to 32, which leaves a half room for eight.
__gbats_mixer_finish_sounds:
    finish  5

    .section .iwram.mixer_music, "ax"
    .global __gbats_mixer_join, __gbats_mixer_finish_music

@ Takes the music's sums down to the scale of the sounds. r1 = 0x3FFF3FFF, r2 = the bias to add.
__gbats_mixer_join:
    .irp    sum, r4, r5, r6, r7, r8, r9, r10, r11
    and     \sum, r1, \sum, lsr #2
    add     \sum, \sum, r2
    .endr
    ldmib   r0!, {r1-r3, r12, pc}

@ A song's level is known, so its volumes can be four times as fine.
__gbats_mixer_finish_music:
    finish  7
