// The load sections of a header that has been authenticated and decrypted.
#ifndef BOOTROM_SECTIONS_H
#define BOOTROM_SECTIONS_H

#include <stdbool.h>

#include "layout.h"
#include "rejection.h"

// The second is where the core can read the payload, or 0 if nothing may execute in place.
rejection_t sections_check(const header_t *header, uint32_t payload_address);

// The rest need a header that has passed that check.

// Gives the vector table's place in the payload, or returns false if no section holds it.
bool sections_find_vectors(const header_t *header, uint32_t *offset);
bool sections_hold_code(const header_t *header, uint32_t address);

// The offset is that of the block in the payload.
void sections_copy(const header_t *header, const block_t *block, uint32_t offset);
void sections_erase(const header_t *header);

// Copies what the block has of the payload's bytes from start on.
void copy_from_payload(void *to, uint32_t start, uint32_t size, const block_t *block,
                       uint32_t offset);

#endif
