// Keeps a test's first failure, and prints the results.
#include "console.h"
#include "test.h"

static struct {
  enum { NO_FAILURE, WRONG_VALUE, UNEXPECTED_FAULT } kind;
  uint32_t lowest, highest, actual, cfsr, pc;
} failure;

// The line of the failed check, or of the last one before an unexpected fault.
static unsigned last_line;
static unsigned passed, failed;

void begin_test(void) {
  failure.kind = NO_FAILURE;
  last_line = 0;
}

void expect_between(unsigned line, uint32_t lowest, uint32_t highest, uint32_t actual) {
  if (failure.kind != NO_FAILURE) {
    return;
  }
  last_line = line;
  if (actual < lowest || actual > highest) {
    failure.kind = WRONG_VALUE;
    failure.lowest = lowest;
    failure.highest = highest;
    failure.actual = actual;
  }
}

void expect(unsigned line, uint32_t expected, uint32_t actual) {
  expect_between(line, expected, expected, actual);
}

// A missing or surplus exception shows as a 0 on one side.
void expect_taken(unsigned line, const uint16_t *expected, unsigned count) {
  for (unsigned i = 0; i <= count && i < MAX_TAKEN; i++) {
    unsigned actual = INSIDE(taken[i].frame.xpsr & IPSR_BITS, taken[i].number);
    expect(line, i < count ? expected[i] : 0, i < taken_count ? actual : 0);
  }
  taken_count = 0;
}

void expect_fault(unsigned line, unsigned number, uint32_t cfsr, uint32_t pc) {
  expect(line, number, taken_count ? taken[0].number : 0);
  expect(line, cfsr, taken[0].cfsr);
  expect(line, number == HARD_FAULT ? FORCED : 0, taken[0].hfsr);
  expect(line, pc, taken[0].frame.pc);
  expect(line, 1, taken_count);
  taken_count = 0;
}

void fail_on_unexpected_fault(const Taken *fault) {
  if (failure.kind == NO_FAILURE) {
    failure.kind = UNEXPECTED_FAULT;
    failure.actual = fault->number;
    failure.cfsr = fault->cfsr;
    failure.pc = fault->frame.pc;
  }
}

static void print_failure(void) {
  if (failure.kind == UNEXPECTED_FAULT) {
    print("no fault got exception ");
    print_decimal(failure.actual);
    print(" with CFSR ");
    print_hex(failure.cfsr);
    print(" at ");
    print_hex(failure.pc);
    return;
  }
  print_hex(failure.lowest);
  if (failure.highest != failure.lowest) {
    print("..");
    print_hex(failure.highest);
  }
  print(" got ");
  print_hex(failure.actual);
}

void report_test(const Test *test) {
  if (failure.kind == NO_FAILURE) {
    passed++;
    print("ok ");
    print(test->name);
  } else {
    failed++;
    print("FAIL ");
    print(test->name);
    print(": ");
    print(test->file);
    print(":");
    print_decimal(last_line);
    print(" expected ");
    print_failure();
  }
  end_line();
}

void report_skip(const Test *test) {
  print("skip ");
  print(test->name);
  end_line();
}

void report_totals_and_exit(void) {
  print_decimal(passed);
  print(" passed, ");
  print_decimal(failed);
  print(" failed");
  end_line();
  exit_with(failed != 0);
}
