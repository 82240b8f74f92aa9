// Checks and loads one image, block by block, from a medium or from USB. Each block is read once,
// so what is checked is what runs. Call image_forget before another image.
#ifndef BOOTROM_IMAGE_H
#define BOOTROM_IMAGE_H

#include <stdbool.h>

#include "layout.h"
#include "rejection.h"

// 22.1.2.2
rejection_t image_take_descriptor(const descriptor_t *descriptor, uint32_t medium_blocks,
                                  region_t *region);

// 22.1.3.1
rejection_t image_take_header(const header_t *header, const region_t *region, bool is_in_flash);

// 22.1.3.2 and 22.1.4. It decrypts the block where it is.
void image_take_payload(block_t *block, bool loads);

rejection_t image_finish(void);

// Erases the keys, and all that has been loaded.
void image_forget(void);

typedef struct {
  uint32_t vector_table, sp, entry;
} start_t;

// Unless the image has passed every check, the entry is an address that faults.
start_t image_start(void);

#endif
