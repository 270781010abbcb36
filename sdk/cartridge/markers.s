@ Words in the ROM from which an emulator can tell what the cartridge has. The first is the one that other games carry.
    .section .rodata.clock_marker
    .balign 4
    .global __gbats_clock_marker
__gbats_clock_marker:
    .asciz  "SIIRTC_V001"

    .section .rodata.rumble_marker
    .balign 4
    .global __gbats_rumble_marker
__gbats_rumble_marker:
    .asciz  "RUMBLE_V001"
