// Replacing the image in an SST25 flash, for medium.c.
#ifndef BOOTROM_FLASH_UPDATE_H
#define BOOTROM_FLASH_UPDATE_H

#include "layout.h"
#include "rejection.h"

// A reset does not reach the flash, which may still be erasing, or in the middle of an AAI run.
void flash_await_idle(void);

// Lifts the protection, and erases the first sector.
rejection_t flash_invalidate(void);

// Erases each later sector as its first block comes.
rejection_t flash_write_block(uint32_t index, const block_t *block);

// Does nothing unless flash_invalidate has lifted a protection.
void flash_protect_again(void);

#endif
