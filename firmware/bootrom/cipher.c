#include "cipher.h"

#include <sec2410/aes.h>
#include <string.h>

#define SUBKEY_POLYNOMIAL 0x87u
#define PADDING 0x80u
#define NONCE_BYTES 12u

// The engine stores all of its output, although a MAC needs only the end.
static uint32_t output[BLOCK_BYTES / 4];

static void encrypt(const aes_setup_t *setup, void *result, const void *data, size_t size) {
  if (!aes_begin(setup, AES_ENCRYPT) || !aes_write(result, data, size) || aes_end() != 0) {
    __builtin_trap();
  }
}

void cmac_begin(cmac_t *mac, const uint8_t *key, size_t key_size) {
  *mac = (cmac_t){.key = key, .key_size = key_size};
}

void cmac_add(cmac_t *mac, const void *data, size_t size) {
  aes_setup_t setup = {.mode = AES_CBC, .key = mac->key, .key_size = mac->key_size};
  memcpy(setup.iv, mac->chain, MAC_BYTES);
  encrypt(&setup, output, data, size);
  memcpy(mac->chain, (const uint8_t *)output + size - MAC_BYTES, MAC_BYTES);
}

// Without a branch, so that the time tells nothing of the key.
static void double_subkey(uint8_t subkey[MAC_BYTES]) {
  uint32_t carry = SUBKEY_POLYNOMIAL * (subkey[0] >> 7);
  for (size_t i = MAC_BYTES; i-- > 0;) {
    carry ^= (uint32_t)subkey[i] << 1;
    subkey[i] = (uint8_t)carry;
    carry >>= 8;
  }
}

void cmac_end(cmac_t *mac, const void *last, size_t size) {
  uint8_t block[MAC_BYTES] = {0};
  cmac_t subkey;
  cmac_begin(&subkey, mac->key, mac->key_size);
  cmac_add(&subkey, block, sizeof block);
  double_subkey(subkey.chain);
  memcpy(block, last, size);
  if (size < MAC_BYTES) {
    double_subkey(subkey.chain);
    block[size] = PADDING;
  }
  for (size_t i = 0; i < MAC_BYTES; i++) {
    block[i] ^= subkey.chain[i];
  }
  cmac_add(mac, block, sizeof block);
}

void ctr_decrypt(const configuration_t *keys, const uint8_t nonce[12], uint32_t offset, void *data,
                 size_t size) {
  aes_setup_t setup = {.mode = AES_CTR, .key = keys->aes_key, .key_size = keys->aes_key_size};
  uint32_t counter = __builtin_bswap32(offset / AES_BLOCK_BYTES);
  memcpy(setup.iv, nonce, NONCE_BYTES);
  memcpy(setup.iv + NONCE_BYTES, &counter, sizeof counter);
  encrypt(&setup, data, data, size);
}

void cipher_forget(void) { memset(output, 0, sizeof output); }
