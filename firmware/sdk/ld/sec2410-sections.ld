/* The layout that the placements share. IMAGE is the memory that holds the image. */
ENTRY(Reset_Handler)
EXTERN(__vectors)

__stack_size = DEFINED(__stack_size) ? __stack_size : 4K;

SECTIONS
{
  .vectors : {
    __vectors_start = .;
    KEEP(*(.vectors))
  } > IMAGE

  .text : { *(.text .text.*) } > IMAGE
  .rodata : { *(.rodata .rodata.*) } > IMAGE
  .ARM.extab : { *(.ARM.extab .ARM.extab.*) } > IMAGE
  .ARM.exidx : { *(.ARM.exidx .ARM.exidx.*) } > IMAGE

  .ramfunc : ALIGN(4) {
    __ramfunc_start = .;
    *(.ramfunc .ramfunc.*)
    . = ALIGN(4);
  } > CODE_RAM AT> IMAGE
  /* By size, since the linker's veneers for far calls count too. */
  __ramfunc_end = __ramfunc_start + SIZEOF(.ramfunc);
  __ramfunc_load = LOADADDR(.ramfunc);

  /* Nothing is mapped below data RAM, so a stack that overflows here faults and spoils no data. */
  .stack (NOLOAD) : {
    __stack_limit = .;
    . += __stack_size;
    __stack_top = .;
  } > DATA_RAM AT> DATA_RAM

  /* Before the other data, so that it stays put when they grow. */
  .noinit (NOLOAD) : { *(.noinit .noinit.*) } > DATA_RAM AT> DATA_RAM

  /* In this form the linker drops an empty one, which would make strip and objcopy warn. */
  .bss (NOLOAD) : ALIGN(4) {
    *(.bss .bss.* COMMON)
    . = ALIGN(. != 0 ? 4 : 1);
  } > DATA_RAM AT> DATA_RAM
  __bss_start = ADDR(.bss);
  __bss_end = __bss_start + SIZEOF(.bss);

  /* The compiler marks the constructors' table writable, so it lives with the data. */
  .data : ALIGN(4) {
    __data_start = .;
    __constructors_start = .;
    KEEP(*(.preinit_array))
    KEEP(*(SORT_BY_INIT_PRIORITY(.init_array.*)))
    KEEP(*(.init_array))
    __constructors_end = .;
    *(.data .data.*)
    . = ALIGN(4);
    __data_end = .;
  } > DATA_RAM AT> IMAGE
  __data_load = LOADADDR(.data);

  __heap_start = ALIGN(__data_end, 8);
  __heap_end = ORIGIN(DATA_RAM) + LENGTH(DATA_RAM);

  /* Firmware runs no destructors. */
  /DISCARD/ : { *(.fini_array .fini_array.*) }

  /* The toolchain's libraries come without sources, so keep only .debug_frame, for backtraces. */
  /DISCARD/ : {
    *libc_nano.a:(.debug_[a-e]* .debug_[g-z]*)
    *libgcc.a:(.debug_[a-e]* .debug_[g-z]*)
  }
}

ASSERT(__stack_size >= 256 && __stack_size % 8 == 0, "STACK_SIZE must be a multiple of 8, and at least 256")
ASSERT(__heap_start <= __heap_end, "the stack and the variables do not fit in data RAM: lower STACK_SIZE")
