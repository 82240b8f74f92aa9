#include "parts.h"

__attribute__((noinline)) static int never_called(int value) {
  if (value > 3) {
    sink = classify(value);
  }
  return sink;
}

__attribute__((noinline)) static int on_a_sized_frame(int count) {
  volatile int values[count];
  for (int i = 0; i < count; i++) values[i] = classify(i);
  return values[count - 1];
}

__attribute__((noinline)) static int descend(int depth) {
  if (depth == 0) {
    return on_a_sized_frame(3);
  }
  sink = descend(depth - 1);
  return sink + 1;
}

__attribute__((noinline)) static int jumps_away(int value) {
  sink = classify(value);
  return classify(value + 1);
}

__attribute__((noinline)) static void begins_with_a_loop(void) {
  do {
    sink >>= 1;
  } while (sink > 0);
}

static int (*volatile chosen)(int) = jumps_away;

int main(void) {
  int total = 0;
  for (int i = 0; i < 12; i++) {
    if (i % 3 == 0 && i != 6) {
      continue;
    } else if (i == 4 || i == 10) {
      total += in_ram(i + sink);
    }
    total += clamped_class(i);
    int j = 0;
    while (j < i % 3) j++;
    total += i & 1 ? j : sum_of(3, i, j, total);
  }
again:
  total += chosen(total & 15);
  if (++sink < 0) {
    total += never_called(total);
    goto again;
  }
  total += descend(2);
  sink = 1000;
  begins_with_a_loop();
  for (;;) {
    if (++sink == 5) {
      break;
    }
  }
  return total == 0;
}
