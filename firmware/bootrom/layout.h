// The structures of docs/boot-format.md. They are this project's, not the vendor's.
#ifndef BOOTROM_LAYOUT_H
#define BOOTROM_LAYOUT_H

#include <stddef.h>
#include <stdint.h>

#define BLOCK_BYTES 512u
#define MAC_BYTES 16u
#define SIGNED_BYTES (BLOCK_BYTES - MAC_BYTES)
#define LAYOUT_VERSION 1u

// Also the public key.
#define STRING_ID "SEC2410 BOOT MLD"
#define HEADER_ID "FWHEADER"
#define READABLE "READABLE"

// Four characters of such a text, as the core loads them. The compiler makes a constant of it.
#define WORD_OF(text, n)                                            \
  ((uint32_t)(text)[4 * (n)] | (uint32_t)(text)[4 * (n) + 1] << 8 | \
   (uint32_t)(text)[4 * (n) + 2] << 16 | (uint32_t)(text)[4 * (n) + 3] << 24)

#define REGION_COUNT 8u
#define REGION_USED 0x1u
#define REGION_FIRMWARE 1u
#define REGION_MOST_BLOCKS 8191u

typedef struct {
  uint16_t flags, type;
  uint32_t first_block, blocks, reserved;
} region_t;

typedef struct {
  char string_id[16];
  uint32_t version, reserved[3];
  region_t regions[REGION_COUNT];
  uint8_t unused[336];
  uint8_t signature[MAC_BYTES];
} descriptor_t;

#define SECTION_COUNT 16u
#define SECTION_IN_USE 0x1u
#define SECTION_COPIED 0x2u

typedef struct {
  uint16_t flags, offset;
  uint32_t block, address, size;
} section_t;

#define HEADER_SECURE 0x1u

typedef struct {
  char id[8];
  uint32_t version, flags;
  uint8_t nonce[12];
  uint32_t payload_blocks;
  uint8_t payload_mac[MAC_BYTES];  // The first that is encrypted.
  char readable[8];
  uint32_t vector_table, reserved;
  section_t sections[SECTION_COUNT];
  uint8_t unused[176];
  uint8_t mac[MAC_BYTES];
} header_t;

typedef union {
  uint8_t bytes[BLOCK_BYTES];
  descriptor_t descriptor;
  header_t header;
} block_t;

_Static_assert(offsetof(descriptor_t, signature) == SIGNED_BYTES, "the descriptor's layout");
_Static_assert(offsetof(header_t, mac) == SIGNED_BYTES, "the header's layout");

#define CONFIGURATION_ROW 0x300u
#define CONFIGURATION_SIGNATURE "SECB"
#define CONFIGURATION_SECURE 0x1u

typedef struct {
  char signature[4];
  uint8_t flags, version, aes_key_size, mac_key_size;
  uint8_t aes_key[32], mac_key[32];
} configuration_t;

// While an update erases a plain image, these 8 bytes in the flash's second sector say so.
#define ERASING_MARK "ERASING!"
#define ERASING_MARK_OFFSET 0x1000u

#endif
