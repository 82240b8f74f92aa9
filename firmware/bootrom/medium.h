// The boot sources as blocks. One is open at a time.
#ifndef BOOTROM_MEDIUM_H
#define BOOTROM_MEDIUM_H

#include <stdbool.h>

#include "layout.h"
#include "rejection.h"

// In the order of 22.1.1. A card's is its slot's number.
typedef enum { SOURCE_SPI, SOURCE_SD1, SOURCE_SD2, SOURCE_COUNT } source_t;

rejection_t medium_open(source_t source);
uint32_t medium_blocks(void);
rejection_t medium_read(uint32_t index, block_t *block);

// Makes the medium hold no image, in a way that a power loss cannot leave half of one to be booted.
rejection_t medium_invalidate(void);

// After that, writes a block and reads it back. Block 0 may come last, and the others in order.
rejection_t medium_write(uint32_t index, const block_t *block);

// Turns a card off, or protects the flash again. Does nothing if no medium is open.
void medium_close(void);

#endif
