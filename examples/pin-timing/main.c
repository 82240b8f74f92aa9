// PinTimingTest calls the two checks by themselves. A plain run tries both with the right PIN.
#include <sec2410/semihosting.h>

#include "pin.h"

const uint16_t stored_pin = 0x2718;

int main(void) {
  bool accepted = check_early_exit(0x2718) && check_constant_time(0x2718);
  semihosting_print(accepted ? "PIN accepted\n" : "PIN refused\n");
  return accepted ? 0 : 1;
}
