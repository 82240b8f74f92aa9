// The SDK's driver, which sleeps until an interrupt.
#include <string.h>

#include "driver.h"

bool driver_write(const uint8_t header[SMARTCARD_T0_HEADER], const uint8_t *data) {
  uint8_t status[2];
  return !smartcard_t0_write(header, data, status) && status[0] == 0x90 && status[1] == 0x00;
}

bool driver_read(const uint8_t header[SMARTCARD_T0_HEADER], uint8_t *data) {
  uint8_t response[SMARTCARD_T0_RESPONSE_MAX];
  size_t length, count = header[P3];
  if (smartcard_t0_read(header, response, &length) || length != count + 2) {
    return false;
  }
  memcpy(data, response, count);
  return response[count] == 0x90 && response[count + 1] == 0x00;
}
