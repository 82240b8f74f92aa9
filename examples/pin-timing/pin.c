// Two comparisons that always give the same answer.
#include "pin.h"

static unsigned digit(uint16_t pin, unsigned place) { return pin >> (12 - 4 * place) & 0xF; }

// Stops at the first wrong digit, so its time tells how many before it were right.
bool check_early_exit(uint16_t guess) {
  for (unsigned place = 0; place < 4; place++) {
    if (digit(guess, place) != digit(stored_pin, place)) {
      return false;
    }
  }
  return true;
}

// Looks at every digit, and branches on none.
bool check_constant_time(uint16_t guess) {
  unsigned difference = 0;
  for (unsigned place = 0; place < 4; place++) {
    difference |= digit(guess, place) ^ digit(stored_pin, place);
  }
  return difference == 0;
}
