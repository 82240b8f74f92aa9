/* Executed in place from SPI flash. */
MEMORY {
  CODE (rx) : ORIGIN = 0x60000000, LENGTH = 1M
}
INCLUDE sections.ld
