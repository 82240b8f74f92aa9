/* In place of the boot ROM. */
MEMORY {
  CODE (rx) : ORIGIN = 0x00000000, LENGTH = 64K
}
INCLUDE sections.ld
