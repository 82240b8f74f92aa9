#include "sections.h"

#include <string.h>

#include "addresses.h"

#define VECTOR_TABLE_ALIGNMENT 128u
#define FIRST_VECTORS_BYTES 8u

#define EACH_IN_USE(section, header)                            \
  for (const section_t *section = (header)->sections;           \
       section < (header)->sections + SECTION_COUNT; section++) \
    if (section->flags & SECTION_IN_USE)

static bool fits(uint32_t start, uint32_t size, uint32_t base, uint32_t room) {
  return is_within(start, base, room) && size <= room - (start - base);
}

static uint32_t start_of(const section_t *section) {
  return section->block * BLOCK_BYTES + section->offset;
}

static bool is_copied(const section_t *section) { return section->flags & SECTION_COPIED; }

static bool is_in_code_ram(const section_t *section) {
  return fits(section->address, section->size, SEC2410_CODE_RAM_BASE, SEC2410_CODE_RAM_SIZE);
}

static bool is_in_data_ram(const section_t *section) {
  return fits(section->address, section->size, SEC2410_DATA_RAM_BASE, SEC2410_DATA_RAM_SIZE);
}

static rejection_t check(const section_t *section, uint32_t blocks, uint32_t payload_address) {
  if (section->size == 0 || section->offset >= BLOCK_BYTES || section->block >= blocks ||
      !fits(start_of(section), section->size, 0, blocks * BLOCK_BYTES)) {
    return BAD_SECTION;
  } else if (is_copied(section)) {
    return is_in_code_ram(section) || is_in_data_ram(section) ? ACCEPTED : BAD_SECTION;
  } else if (payload_address == 0) {
    return CANNOT_RUN_IN_PLACE;
  }
  return section->address == payload_address + start_of(section) ? ACCEPTED : BAD_SECTION;
}

rejection_t sections_check(const header_t *header, uint32_t payload_address) {
  EACH_IN_USE(section, header) { TRY(check(section, header->payload_blocks, payload_address)); }
  return ACCEPTED;
}

bool sections_find_vectors(const header_t *header, uint32_t *offset) {
  EACH_IN_USE(section, header) {
    if (fits(header->vector_table, FIRST_VECTORS_BYTES, section->address, section->size)) {
      *offset = start_of(section) + (header->vector_table - section->address);
      return header->vector_table % VECTOR_TABLE_ALIGNMENT == 0;
    }
  }
  return false;
}

bool sections_hold_code(const header_t *header, uint32_t address) {
  EACH_IN_USE(section, header) {
    if (is_within(address, section->address, section->size) && !is_in_data_ram(section)) {
      return true;
    }
  }
  return false;
}

void copy_from_payload(void *to, uint32_t start, uint32_t size, const block_t *block,
                       uint32_t offset) {
  uint32_t first = start > offset ? start : offset;
  uint32_t end = start + size < offset + BLOCK_BYTES ? start + size : offset + BLOCK_BYTES;
  if (first < end) {
    memcpy((uint8_t *)to + (first - start), block->bytes + (first - offset), end - first);
  }
}

void sections_copy(const header_t *header, const block_t *block, uint32_t offset) {
  EACH_IN_USE(section, header) {
    if (is_copied(section)) {
      copy_from_payload((void *)section->address, start_of(section), section->size, block, offset);
    }
  }
}

void sections_erase(const header_t *header) {
  EACH_IN_USE(section, header) {
    if (is_copied(section)) {
      memset((void *)section->address, 0, section->size);
    }
  }
}
