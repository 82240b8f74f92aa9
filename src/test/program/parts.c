#include "parts.h"

#include <stdarg.h>

volatile int sink;

#define TEN(statement) \
  statement statement statement statement statement statement statement statement statement statement

// The linker discards it, and leaves its debug information at 0, on top of all the real code.
int discarded(int value) {
  TEN(sink = clamp(sink, value);)
  TEN(TEN(sink += value;))
  return sink;
}

__attribute__((noinline)) int classify(int value) {
  switch (value % 7) {
    case 0:
      sink = 1;
      return value + 3;
    case 1:
    case 2:
      sink += 2;
      break;
    case 3:
      sink ^= value;
      // fall through
    case 4:
      sink -= 5;
      return value * 5;
    case 5:
      return sum_of(2, value, sink);
    case 8:
      sink = 99;
      return 8;
    default:
      sink |= 64;
  }
  return value;
}

__attribute__((noinline)) int sum_of(int count, ...) {
  va_list arguments;
  va_start(arguments, count);
  int sum = 0;
  while (count-- > 0) {
    sum += va_arg(arguments, int);
  }
  va_end(arguments);
  return sum;
}

#ifdef __arm__
__attribute__((section(".ramfunc"), noinline))
#endif
int in_ram(int value) {
  if (value & 1) {
    sink = value;
  }
  return value / 2;
}
