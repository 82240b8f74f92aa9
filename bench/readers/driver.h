// What main.c asks of a T=0 driver. The card is active already.
#ifndef DRIVER_H
#define DRIVER_H

#include <sec2410/sdk.h>

// Each is one TPDU with P3 bytes of data, and is true if the card answers 90 00.
bool driver_write(const uint8_t header[SMARTCARD_T0_HEADER], const uint8_t *data);
bool driver_read(const uint8_t header[SMARTCARD_T0_HEADER], uint8_t *data);

enum { INS = 1, P3 = 4 };

#endif
