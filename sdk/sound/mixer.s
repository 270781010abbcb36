@ The mixer's inner loops. A frame is summed in one word for each sample, the left side in the low half and the right
@ in the high, so that one multiply serves both. Samples are unsigned and volumes go up to 32: a half then has room
@ for eight voices, and its bits 5 to 12 are the output.
    .syntax unified
    .arm

    .equ FRAME, 304

    .section .bss.mixer
    .balign 4
    .global __gbats_mixer_sums, __gbats_mixer_buffers
@ Two frames for the left side, then two for the right. A DMA that is restarted late runs on into the silence.
__gbats_mixer_buffers:
    .space  4 * FRAME + 32
__gbats_mixer_sums:
    .space  4 * FRAME

    .section .iwram.mixer, "ax"
    .global __gbats_mixer_begin, __gbats_mixer_add, __gbats_mixer_finish

@ (value): starts every sum at `value`.
__gbats_mixer_begin:
    push    {r4-r7, lr}
    .irp    register, r1, r2, r3, r4, r5, r6, r7
    mov     \register, r0
    .endr
    ldr     r12, =__gbats_mixer_sums
    mov     lr, #FRAME / 16
1:  stmia   r12!, {r0-r7}
    stmia   r12!, {r0-r7}
    subs    lr, lr, #1
    bne     1b
    pop     {r4-r7, lr}
    bx      lr

@ r1 = samples, r2 = position, r3 = step, r12 = volumes. A small second factor makes the multiply short.
    .macro add_sample sum
    ldrb    lr, [r1, r2, lsr #16]
    add     r2, r2, r3
    mla     \sum, r12, lr, \sum
    .endm

@ (sums, samples, position, step, volumes, count): adds `count` samples. Position and step have 16 bits of fraction.
__gbats_mixer_add:
    push    {r4-r11, lr}
    ldr     r12, [sp, #36]
    ldr     r5, [sp, #40]
    add     r6, r0, r5, lsl #2
    str     r6, [sp, #40]               @ the end, for which no register is left
    ands    r5, r5, #7
    beq     2f
1:  ldr     r4, [r0]
    add_sample r4
    str     r4, [r0], #4
    subs    r5, r5, #1
    bne     1b
2:  cmp     r0, r6
    beq     4f
3:  ldmia   r0, {r4-r11}
    .irp    sum, r4, r5, r6, r7, r8, r9, r10, r11
    add_sample \sum
    .endr
    stmia   r0!, {r4-r11}
    ldr     lr, [sp, #40]
    cmp     r0, lr
    bne     3b
4:  pop     {r4-r11, lr}
    bx      lr

@ (left): turns the sums into signed bytes at `left`, and at the same place in the right side's buffers.
__gbats_mixer_finish:
    push    {r4-r11}
    ldr     r1, =__gbats_mixer_sums
    add     r2, r1, #4 * FRAME
    ldr     r8, =0x00FF00FF
    ldr     r9, =0xE000E000             @ set in a half that is out of range
    ldr     r10, =0x80808080
    ldr     r11, =0x70007000
    ldr     r12, =0x1FFF
1:  ldmia   r1!, {r4-r7}
    orr     r3, r4, r5
    orr     r3, r3, r6
    orr     r3, r3, r7
    tst     r3, r9
    bne     .Lclip
.Lpack:
    and     r4, r8, r4, lsr #5
    and     r5, r8, r5, lsr #5
    orr     r4, r4, r5, lsl #8          @ from the top: R1 R0 L1 L0
    and     r6, r8, r6, lsr #5
    and     r7, r8, r7, lsr #5
    orr     r6, r6, r7, lsl #8          @ R3 R2 L3 L2
    eor     r3, r6, r4, lsr #16
    mov     r3, r3, lsl #16
    eor     r4, r4, r3                  @ L3 L2 L1 L0
    eor     r6, r6, r3, lsr #16         @ R3 R2 R1 R0
    eor     r4, r4, r10
    eor     r6, r6, r10
    str     r6, [r0, #2 * FRAME]
    str     r4, [r0], #4
    cmp     r1, r2
    bne     1b
    pop     {r4-r11}
    bx      lr

@ Centred on 0x8000, neither half of a sum borrows from the other, and 0x7000 is the lowest output.
.Lclip:
    .irp    sum, r4, r5, r6, r7
    tst     \sum, r9
    beq     1f
    add     \sum, \sum, r11
    mov     r3, \sum, lsr #16
    eor     \sum, \sum, r3, lsl #16
    .irp    half, \sum, r3
    sub     \half, \half, #0x7000
    cmp     \half, r12
    bichi   \half, r12, \half, asr #31  @ 0 if it is negative, and otherwise the highest
    .endr
    orr     \sum, \sum, r3, lsl #16
1:
    .endr
    b       .Lpack
    .ltorg
