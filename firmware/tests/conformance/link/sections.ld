MEMORY {
  DATA (rw) : ORIGIN = 0x00060000, LENGTH = 32K
}

ENTRY(reset_handler)

SECTIONS {
  .text : {
    KEEP(*(.vectors))
    *(.text .text.*)
    *(.rodata .rodata.*)
    . = ALIGN(4);
    first_test = .;
    KEEP(*(.tests))
    end_of_tests = .;
  } > CODE

  .bss (NOLOAD) : {
    bss_start = .;
    *(.bss .bss.* COMMON)
    . = ALIGN(4);
    bss_end = .;
  } > DATA

  .data : { *(.data .data.*) } > DATA
  ASSERT(SIZEOF(.data) == 0, "the start-up code copies no initialised data")

  main_stack_top = ORIGIN(DATA) + LENGTH(DATA);
}
