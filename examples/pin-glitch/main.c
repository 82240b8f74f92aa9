// A lock that is given a wrong PIN. A test can write another to entered_pin at main.
#include <sec2410/semihosting.h>

#include "pin.h"

// Only one bit is wrong, which is the hardest case for the check.
volatile char entered_pin[PIN_LENGTH] = {'2', '7', '1', '9'};
const char stored_pin[PIN_LENGTH] = {'2', '7', '1', '8'};

void grant_access(void) {
  semihosting_print("access granted\n");
  semihosting_exit(0);
}

int main(void) {
  check_pin();
  semihosting_print("access denied\n");
  semihosting_exit(1);
}
