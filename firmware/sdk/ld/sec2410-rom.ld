/* An image that takes the place of the boot ROM. */
INCLUDE sec2410-memory.ld
REGION_ALIAS("IMAGE", ROM);
INCLUDE sec2410-sections.ld
