/* The SEC2410's memories (datasheet table 7.1). The core cannot fetch from data RAM. */
MEMORY
{
  ROM (rx)       : ORIGIN = 0x00000000, LENGTH = 64K
  CODE_RAM (rwx) : ORIGIN = 0x00020000, LENGTH = 96K
  DATA_RAM (rw)  : ORIGIN = 0x00060000, LENGTH = 32K
  SPI_FLASH (rx) : ORIGIN = 0x60000000, LENGTH = 4M
}
