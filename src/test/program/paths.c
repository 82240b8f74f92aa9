// Optimised, its error paths get code but no statement, and the loop's body a statement but no code.
#define FUNCTION __attribute__((noipa))

volatile int sink = 1;

FUNCTION int parse(int c) {
  int error = 0;
  if (c == 99) {
    error = -1;
    goto out;
  }
  if (c == 98)
    return -2;
  sink = c;
out:
  return error;
}

FUNCTION int sum(const char *p, int n) {
  int s = 0;
  for (int i = 0; i < n; i++) {
    if (p[i] == 77)
      continue;
    if (p[i] == 78)
      break;
    s += p[i];
  }
  return s;
}

FUNCTION void traps(void) { __builtin_trap(); }

int main(void) {
  for (int i = 0; i < 5; i++) parse(i);
  parse(98);
  sum("abMc", 4);
  traps();
}
