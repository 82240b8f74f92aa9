// Correct C, in which one branch stands between a wrong digit and access.
#include "pin.h"

void check_pin(void) {
  for (unsigned i = 0; i < PIN_LENGTH; i++) {
    if (entered_pin[i] != stored_pin[i]) {
      return;
    }
  }
  grant_access();
}
