// A PIN is four digits in BCD: 0x2718 is 2718.
#ifndef PIN_H
#define PIN_H

#include <stdbool.h>
#include <stdint.h>

extern const uint16_t stored_pin;

bool check_early_exit(uint16_t guess);
bool check_constant_time(uint16_t guess);

#endif
