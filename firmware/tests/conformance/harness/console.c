#include "console.h"

enum { SYS_OPEN = 0x01, SYS_WRITE = 0x05, SYS_EXIT_EXTENDED = 0x20 };
enum { OPEN_FOR_WRITING = 4, APPLICATION_EXIT = 0x20026 };

static char line[200];
static uint32_t length;
static uint32_t standard_output;  // A handle is never 0.

static uint32_t semihost(uint32_t operation, uint32_t first, uint32_t second, uint32_t third) {
  uint32_t block[] = {first, second, third};
  register uint32_t r0 __asm("r0") = operation;
  register uint32_t *r1 __asm("r1") = block;
  __asm volatile("bkpt #0xAB" : "+r"(r0) : "r"(r1) : "memory");
  return r0;
}

static void put(char character) {
  if (length < sizeof line - 1) {
    line[length++] = character;
  }
}

void print(const char *text) {
  while (*text) {
    put(*text++);
  }
}

void print_decimal(uint32_t value) {
  if (value >= 10) {
    print_decimal(value / 10);
  }
  put('0' + value % 10);
}

void print_hex(uint32_t value) {
  print("0x");
  for (int shift = 28; shift >= 0; shift -= 4) {
    put("0123456789ABCDEF"[value >> shift & 15]);
  }
}

void end_line(void) {
  static const char terminal[] = ":tt";
  if (!standard_output) {
    standard_output = semihost(SYS_OPEN, (uint32_t)terminal, OPEN_FOR_WRITING, sizeof terminal - 1);
  }
  line[length++] = '\n';
  semihost(SYS_WRITE, standard_output, (uint32_t)line, length);
  length = 0;
}

void exit_with(uint32_t status) {
  for (;;) {
    semihost(SYS_EXIT_EXTENDED, APPLICATION_EXIT, status, 0);
  }
}
