// An image that comes over USB, to RAM or to a medium. Nothing is erased before its header has
// passed, and a medium gets its descriptor last, so at every moment it holds a whole image or none.
#ifndef BOOTROM_DOWNLOAD_H
#define BOOTROM_DOWNLOAD_H

#include "medium.h"

// A target is a source_t, or this.
#define TARGET_RAM SOURCE_COUNT

void download_begin(unsigned target);
rejection_t download_take(const uint8_t *bytes, size_t count);
rejection_t download_finish(void);

// After a rejection, or when the host gives up.
void download_abandon(void);

#endif
