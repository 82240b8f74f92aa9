/* The datasheet gives the ROM 32 KiB in one place and 64 in another, so this fits the smaller. */
MEMORY
{
  ROM (rx)        : ORIGIN = 0x00000000, LENGTH = 32K
  /* Code RAM and data RAM are the image's. The USB driver takes the top of the buffer RAM. */
  BUFFER_RAM (rw) : ORIGIN = 0x20004000, LENGTH = 10K - 512
}

ENTRY(bootrom_start)
EXTERN(__vectors)
Reset_Handler = bootrom_start;

SECTIONS
{
  .vectors : {
    KEEP(*(.first_vectors))
    . = ALIGN(512);
    __vectors_start = .;
    KEEP(*(.vectors))
  } > ROM

  /* The flash driver needs RAM only in a program that runs from the flash. */
  .text : { *(.text .text.* .ramfunc .rodata .rodata.*) } > ROM

  /* Nothing is mapped below, so a stack that overflows faults. */
  .stack (NOLOAD) : {
    . += 2K;
    __stack_top = .;
  } > BUFFER_RAM

  .bss (NOLOAD) : {
    __bss_start = .;
    *(.bss .bss.* COMMON)
    __bss_end = .;
  } > BUFFER_RAM

  .data : { *(.data .data.*) } > BUFFER_RAM
  /DISCARD/ : { *(.ARM.exidx .ARM.exidx.*) }
}

ASSERT(SIZEOF(.data) == 0, "nothing initializes the boot ROM's variables but to zero")
