@ Read before each of the other files. Every routine has a section of its own, so the linker drops those not in use.
    .syntax unified

    .equ IO,           0x04000000
    .equ DISPCNT,      0x04000000
    .equ VCOUNT,       0x04000006
    .equ IE,           0x04000200       @ IF follows at +2, WAITCNT at +4 and IME at +8
    .equ IME,          0x04000208
    .equ LOG_BUFFER,   0x04FFF600       @ mGBA's
    .equ VIDEO_MEMORY, 0x05000000       @ palette RAM, VRAM and OAM, which take no byte stores
    .equ VRAM,         0x06000000
    .equ SAVE_RAM,     0x0E000000       @ takes nothing but byte accesses

    .equ MODE_IRQ,     0x12
    .equ MODE_SVC,     0x13
    .equ MODE_SYSTEM,  0x1F
    .equ IRQ_DISABLED, 0x80
    .equ IRQ_STACK,    0x03007FA0

@ Another way into the ARM routine that is being written.
    .macro arm_entry name
    .global \name
    .type \name, %function
\name:
    .endm

    .macro thumb_entry name
    .global \name
    .thumb_func
\name:
    .endm

    .macro arm_routine section, name
    .section \section, "ax", %progbits
    .arm
    .balign 4
    arm_entry \name
    .endm

    .macro thumb_routine section, name
    .section \section, "ax", %progbits
    .thumb
    .balign 4
    thumb_entry \name
    .endm
