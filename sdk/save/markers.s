@ Emulators and flash carts tell the kind of save memory from one of these words in the ROM.
    .macro marker name, text
    .section .rodata.\name
    .balign 4
    .global __gbats_\name\()_marker
__gbats_\name\()_marker:
    .asciz  "\text"
    .balign 4
    .endm

    marker sram, SRAM_V113
    marker flash64, FLASH512_V131
    marker flash128, FLASH1M_V103
    marker eeprom, EEPROM_V124
