/* In code RAM, less the last 4 KiB, where the tests write code. */
MEMORY {
  CODE (rx) : ORIGIN = 0x00020000, LENGTH = 92K
}
INCLUDE sections.ld
