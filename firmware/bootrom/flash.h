// The SPI flash, for medium.c. Only an SST25 can be written.
#ifndef BOOTROM_FLASH_H
#define BOOTROM_FLASH_H

#include "layout.h"
#include "rejection.h"

// Stops the controller's clock, as each call here does when it is done. A wild jump into the
// flash's large window then faults, where it would run whatever a forger has put there.
void flash_rest(void);

// Returns its size, or the window's for a part that is not known.
uint32_t flash_open(void);

void flash_read_block(uint32_t index, block_t *block);

// Lifts the protection, and erases the first sector.
rejection_t flash_invalidate(void);

// Erases each later sector as its first block comes.
rejection_t flash_write_block(uint32_t index, const block_t *block);

// After flash_invalidate, protects all of it, as it is at power-up.
void flash_protect_again(void);

#endif
