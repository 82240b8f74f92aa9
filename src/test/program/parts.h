// A program for the tests of source lines, call stacks and coverage. main.c and parts.c also build
// for the host.
extern volatile int sink;

int classify(int value);
int sum_of(int count, ...);
int in_ram(int value);

static inline __attribute__((always_inline)) int clamp(int value, int most) {
  if (value > most) {
    sink = value;
    return most;
  }
  return value;
}

static inline __attribute__((always_inline)) int clamped_class(int value) {
  int kind = classify(value);
  return clamp(kind, 40);
}
