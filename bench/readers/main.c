// Writes a record to the card and reads it back, for ever, at the default rate of 10,752 baud.
#include <stdio.h>
#include <string.h>

#include "driver.h"

#define RECORD_SIZE 32

volatile uint32_t exchanges;

int main(void) {
  static const uint8_t update_binary[] = {0x00, 0xD6, 0x00, 0x00, RECORD_SIZE};
  static const uint8_t read_binary[] = {0x00, 0xB0, 0x00, 0x00, RECORD_SIZE};
  static const uint8_t record[RECORD_SIZE] = "A record of thirty-two letters.";

  smartcard_init();
  if (smartcard_activate(&(smartcard_config_t){.max_clock_hz = 4000000, .no_pps = true})) {
    return 1;
  }
  printf("%lu baud\n", smartcard_info()->baud);
  for (;; exchanges++) {
    uint8_t found[RECORD_SIZE] = {0};
    if (!driver_write(update_binary, record) || !driver_read(read_binary, found) ||
        memcmp(found, record, RECORD_SIZE) != 0) {
      return 2;
    }
  }
}
