/* newlib's crt0 copies nothing, so the loader puts initialised data straight into data RAM. */
MEMORY {
  ROM (rx) : ORIGIN = 0x00000000, LENGTH = 64K
  DATA (rw) : ORIGIN = 0x00060000, LENGTH = 32K
}

ENTRY(_start)

SECTIONS {
  .text : {
    KEEP(*(.vectors))
    *(.text .text.* .rodata .rodata.* .eh_frame)
  } > ROM
  .init : { KEEP(*(.init)) } > ROM
  .fini : { KEEP(*(.fini)) } > ROM
  .ARM.exidx : { *(.ARM.exidx*) } > ROM
  .init_array (READONLY) : {
    __init_array_start = .;
    KEEP(*(SORT(.init_array.*) .init_array))
    __init_array_end = .;
  } > ROM
  .fini_array (READONLY) : {
    __fini_array_start = .;
    KEEP(*(SORT(.fini_array.*) .fini_array))
    __fini_array_end = .;
  } > ROM

  .data : { *(.data .data.*) } > DATA
  .bss : {
    __bss_start__ = .;
    *(.bss .bss.* COMMON)
    . = ALIGN(8);
    __bss_end__ = .;
  } > DATA

  end = .;
  __end__ = .;
  __stack = ORIGIN(DATA) + LENGTH(DATA);
}
