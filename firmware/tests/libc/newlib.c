// An ordinary program on newlib and its semihosting start-up code.
#include "ordinary.h"

int main(void) {
  use_library("newlib");
  return 42;
}
