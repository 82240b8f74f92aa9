// No single skipped instruction may let a forged image run. So the header is authenticated twice,
// each time with keys read anew, and the payload's MAC is compared twice. Each check also leaves a
// proof, and the jump into the image is computed from all four.
//
// A skipped push or change of SP makes a function return to whatever is on the stack. So no word
// that a forger can choose freely may ever be there.
#include "image.h"

#include <string.h>

#include "addresses.h"
#include "cipher.h"
#include "sections.h"
#include "security.h"

#define PROVEN 0x3CA5C35Au
#define CLEAR_HEADER_BYTES offsetof(header_t, payload_mac)

#define HAS_TEXT(field, text) (memcmp(field, text, sizeof field) == 0)

enum { HEADER_ONCE, HEADER_TWICE, PAYLOAD_ONCE, PAYLOAD_TWICE, PROOF_COUNT };

static struct {
  configuration_t keys;
  header_t header;
  cmac_t mac;
  uint32_t offset;  // In the payload, of the next block.
  uint32_t vectors_offset, vectors[2];
  bool has_loaded;
  volatile uint32_t proofs[PROOF_COUNT];
} image;

// Gives PROVEN only for equal MACs, and takes the same time for any.
__attribute__((noipa)) static uint32_t compare_macs(const uint8_t *one, const uint8_t *other) {
  uint32_t difference = 0;
  for (size_t i = 0; i < MAC_BYTES; i++) {
    difference |= one[i] ^ other[i];
  }
  return PROVEN ^ difference;
}

static bool prove(unsigned proof, const uint8_t expected[MAC_BYTES]) {
#ifdef BOOTROM_WITHOUT_MAC_CHECK  // A broken ROM, which the campaigns must catch.
  expected = image.mac.chain;
#endif
  image.proofs[proof] = compare_macs(image.mac.chain, expected);
  return image.proofs[proof] == PROVEN;
}

static bool is_secure(void) { return image.keys.flags & CONFIGURATION_SECURE; }

rejection_t image_take_descriptor(const descriptor_t *descriptor, uint32_t medium_blocks,
                                  region_t *region) {
  if (!HAS_TEXT(descriptor->string_id, STRING_ID)) {
    return NO_STRING_ID;
  }
  cmac_begin(&image.mac, (const uint8_t *)STRING_ID, sizeof STRING_ID - 1);
  cmac_add(&image.mac, descriptor, SIGNED_BYTES);
  if (compare_macs(image.mac.chain, descriptor->signature) != PROVEN) {
    return BAD_SIGNATURE;
  } else if (descriptor->version != LAYOUT_VERSION) {
    return UNKNOWN_VERSION;
  }
  for (size_t i = 0; i < REGION_COUNT; i++) {
    *region = descriptor->regions[i];
    if ((region->flags & REGION_USED) && region->type == REGION_FIRMWARE) {
      bool fits = region->first_block != 0 && region->first_block < medium_blocks &&
                  region->blocks >= 2 && region->blocks <= REGION_MOST_BLOCKS &&
                  region->blocks <= medium_blocks - region->first_block;
      return fits ? ACCEPTED : BAD_REGION;
    }
  }
  return NO_REGION;
}

__attribute__((noipa)) static rejection_t authenticate_header(unsigned proof) {
  TRY(read_keys(&image.keys));
  if (is_secure() != !!(image.header.flags & HEADER_SECURE)) {
    return is_secure() ? NOT_SECURE : NEEDS_SECURE_MODE;
  }
  cmac_begin(&image.mac, image.keys.mac_key, image.keys.mac_key_size);
  cmac_add(&image.mac, &image.header, SIGNED_BYTES);
  cmac_end(&image.mac, "H", 1);
  return prove(proof, image.header.mac) ? ACCEPTED : BAD_HEADER_MAC;
}

rejection_t image_take_header(const header_t *header, const region_t *region, bool is_in_flash) {
  image.header = *header;
  if (!HAS_TEXT(header->id, HEADER_ID)) {
    return NO_HEADER;
  }
  TRY(authenticate_header(HEADER_ONCE));
  TRY(authenticate_header(HEADER_TWICE));
  if (header->version != LAYOUT_VERSION) {
    return UNKNOWN_VERSION;
  } else if (header->payload_blocks != region->blocks - 1) {
    return BAD_REGION;
  }
  if (is_secure()) {
    ctr_decrypt(&image.keys, header->nonce, CLEAR_HEADER_BYTES, image.header.payload_mac,
                SIGNED_BYTES - CLEAR_HEADER_BYTES);
  }
  if (!HAS_TEXT(image.header.readable, READABLE)) {
    return is_secure() ? WRONG_AES_KEY : NO_HEADER;
  }
  uint32_t payload_address = SEC2410_SPI_FLASH_BASE + (region->first_block + 1) * BLOCK_BYTES;
  TRY(sections_check(&image.header, is_in_flash && !is_secure() ? payload_address : 0));
  if (!sections_find_vectors(&image.header, &image.vectors_offset)) {
    return BAD_VECTOR_TABLE;
  }
  cmac_begin(&image.mac, image.keys.mac_key, image.keys.mac_key_size);
  return ACCEPTED;
}

void image_take_payload(block_t *block, bool loads) {
  cmac_add(&image.mac, block, BLOCK_BYTES);
  if (is_secure()) {
    ctr_decrypt(&image.keys, image.header.nonce, BLOCK_BYTES + image.offset, block, BLOCK_BYTES);
  }
  copy_from_payload(image.vectors, image.vectors_offset, sizeof image.vectors, block, image.offset);
  if (loads) {
    image.has_loaded = true;
    sections_copy(&image.header, block, image.offset);
  }
  image.offset += BLOCK_BYTES;
}

rejection_t image_finish(void) {
  cmac_end(&image.mac, "P", 1);
  if (!prove(PAYLOAD_ONCE, image.header.payload_mac) ||
      !prove(PAYLOAD_TWICE, image.header.payload_mac)) {
    return BAD_PAYLOAD_MAC;
  }
  uint32_t entry = image.vectors[1];
  bool can_start = is_stack_pointer(image.vectors[0]) && (entry & 1) &&
                   sections_hold_code(&image.header, entry - 1);
  return can_start ? ACCEPTED : BAD_VECTOR_TABLE;
}

void image_forget(void) {
  if (image.has_loaded) {
    sections_erase(&image.header);
  }
  memset(&image, 0, sizeof image);
  cipher_forget();
}

start_t image_start(void) {
  uint32_t doubt = 0;
  for (size_t i = 0; i < PROOF_COUNT; i++) {
    doubt |= image.proofs[i] ^ PROVEN;
  }
  uint32_t poison = (uint32_t)((int32_t)(doubt | -doubt) >> 31);
  return (start_t){image.header.vector_table, image.vectors[0], image.vectors[1] | poison};
}
