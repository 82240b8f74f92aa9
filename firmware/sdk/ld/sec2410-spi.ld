/* An image that the boot ROM starts, and that runs in place in the SPI flash. */
INCLUDE sec2410-memory.ld
REGION_ALIAS("IMAGE", SPI_FLASH);
INCLUDE sec2410-sections.ld
