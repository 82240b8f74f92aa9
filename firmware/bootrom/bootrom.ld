INCLUDE sec2410-memory.ld
ENTRY(bootrom_start)

SECTIONS
{
  .vectors : { KEEP(*(.vectors)) } > ROM
  .text : { *(.text .text.* .rodata .rodata.*) } > ROM
  .variables : { *(.data .data.* .bss .bss.* COMMON) } > DATA_RAM
}

ASSERT(SIZEOF(.variables) == 0, "the boot ROM must leave RAM alone")
