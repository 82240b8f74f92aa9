// Compares twice and decides twice, so one skipped instruction can spoil only one of each.
// Whether that survives the compiler is for a campaign to show, after every build.
#include "pin.h"

// Counting what is right fails safe: a loop that is cut short counts too few.
__attribute__((always_inline)) static inline unsigned count_right_digits(void) {
  unsigned right = 0;
  for (unsigned i = 0; i < PIN_LENGTH; i++) {
    right += entered_pin[i] == stored_pin[i];
  }
  return right;
}

void check_pin(void) {
  volatile unsigned first = count_right_digits();
  volatile unsigned second = count_right_digits();
  if (first == PIN_LENGTH && second == PIN_LENGTH && first == second) {
    grant_access();
  }
}
