/* In ROM, unless --defsym gives another origin. */
ENTRY(Reset_Handler)
SECTIONS {
  .text (DEFINED(origin) ? origin : 0) : { KEEP(*(.vectors)) *(.text*) *(.rodata*) . = ALIGN(4); }
  copy_load = .;
  /* The function's section joins the variables', as in many vendors' scripts. */
  .data 0x30000 : AT(copy_load) { copy_start = .; *(.ramfunc) *(.data*) copy_end = .; }
  .bss : { *(.bss*) }
  /DISCARD/ : { *(.ARM.exidx*) }
}
