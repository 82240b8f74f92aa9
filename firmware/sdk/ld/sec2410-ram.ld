/* An image that a debugger loads into code RAM. */
INCLUDE sec2410-memory.ld
REGION_ALIAS("IMAGE", CODE_RAM);
INCLUDE sec2410-sections.ld
