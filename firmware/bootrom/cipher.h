// AES-CMAC (RFC 4493) and AES-CTR on the chip's engine. Each call loads its key and erases it
// again, so the two can take turns (22.1.3.2). A size is a multiple of 16, and at most a block.
#ifndef BOOTROM_CIPHER_H
#define BOOTROM_CIPHER_H

#include "layout.h"

typedef struct {
  const uint8_t *key;
  size_t key_size;
  uint8_t chain[MAC_BYTES];  // After cmac_add the CBC-MAC so far, and after cmac_end the CMAC.
} cmac_t;

void cmac_begin(cmac_t *mac, const uint8_t *key, size_t key_size);
void cmac_add(cmac_t *mac, const void *data, size_t size);

// Takes the message's last 1 to 16 bytes, or 0 of an empty one.
void cmac_end(cmac_t *mac, const void *last, size_t size);

// In place, in the buffer RAM. The offset is the data's in the firmware region.
void ctr_decrypt(const configuration_t *keys, const uint8_t nonce[12], uint32_t offset, void *data,
                 size_t size);

// Erases what cmac_add has left in the buffer RAM.
void cipher_forget(void);

#endif
