/* An image that runs in place in the SPI flash, behind the two blocks that "image pack" adds. */
INCLUDE sec2410-memory.ld
MEMORY { PAYLOAD (rx) : ORIGIN = ORIGIN(SPI_FLASH) + 1K, LENGTH = LENGTH(SPI_FLASH) - 1K }
REGION_ALIAS("IMAGE", PAYLOAD);
INCLUDE sec2410-sections.ld
