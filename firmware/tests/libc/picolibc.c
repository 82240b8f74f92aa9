// An ordinary program on picolibc, its semihosting start-up code and its linker script.
#include "ordinary.h"

int main(void) {
  use_library("picolibc");
  return 7;
}
