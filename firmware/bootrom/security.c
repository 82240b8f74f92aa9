#include "security.h"

#include <string.h>

bool is_in_secure_mode(void) { return read_security_mode() != MODE_OPEN; }

static bool is_key_size(uint8_t size) { return size == 16 || size == 24 || size == 32; }

rejection_t read_keys(configuration_t *keys) {
  memset(keys, 0, sizeof *keys);
  if (!is_in_secure_mode()) {
    keys->mac_key_size = sizeof STRING_ID - 1;
    memcpy(keys->mac_key, STRING_ID, keys->mac_key_size);
    return ACCEPTED;
  }
  otp_result_t result = otp_read(CONFIGURATION_ROW, keys, sizeof *keys, OTP_REDUNDANT);
  OTP->RPW = OTP->PRW = 0;
  // Reading the mode again also pushes the last byte of a key out of the block.
  bool valid = is_in_secure_mode() && result == OTP_OK && (keys->flags & CONFIGURATION_SECURE) &&
               keys->version == LAYOUT_VERSION && is_key_size(keys->aes_key_size) &&
               is_key_size(keys->mac_key_size);
  return valid ? ACCEPTED : BAD_CONFIGURATION;
}
