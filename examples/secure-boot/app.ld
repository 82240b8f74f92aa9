INCLUDE sec2410-memory.ld
ENTRY(Reset_Handler)
__stack_top = ORIGIN(DATA_RAM) + LENGTH(DATA_RAM);

SECTIONS
{
  .text : { KEEP(*(.vectors)) *(.text .text.* .rodata .rodata.*) . = 512; } > CODE_RAM
  .data : { *(.data .data.*) . = 512; } > DATA_RAM
}
