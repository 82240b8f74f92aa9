// Declares tests and their checks. Each test starts from the state that runner.c restores.
#ifndef TEST_H
#define TEST_H

#include "board.h"
#include "exceptions.h"
#include "snippet.h"
#include "system.h"

typedef struct {
  const char *name;
  const char *file;
  void (*body)(void);
  bool skipped_on_qemu;
} Test;

#define DECLARE_TEST(name, skipped_on_qemu)                                   \
  static void name(void);                                                     \
  __attribute__((used, section(".tests"))) static const Test name##_entry = { \
      #name, __FILE_NAME__, name, skipped_on_qemu};                           \
  static void name(void)

#define TEST(name) DECLARE_TEST(name, false)

// For what QEMU 7.2 or its board lacks. A comment on the test, or on its file, says what that is.
#define TEST_NOT_ON_QEMU(name) DECLARE_TEST(name, true)

// A test goes on after a failed check, and its first failure is reported when it ends. So checks
// work in handlers too.
void expect(unsigned line, uint32_t expected, uint32_t actual);
void expect_between(unsigned line, uint32_t lowest, uint32_t highest, uint32_t actual);
void expect_taken(unsigned line, const uint16_t *expected, unsigned count);
void expect_fault(unsigned line, unsigned number, uint32_t cfsr, uint32_t pc);

#define EXPECT(expected, actual) expect(__LINE__, expected, actual)
#define EXPECT_BETWEEN(lowest, highest, actual) expect_between(__LINE__, lowest, highest, actual)

// Checks which exceptions were taken since the last such check, in order of entry. A plain number
// stands for one that interrupted Thread mode. Their records stay in `taken` until the next entry.
#define EXPECT_TAKEN(...)                                          \
  do {                                                             \
    static const uint16_t order[] = {__VA_ARGS__};                 \
    expect_taken(__LINE__, order, sizeof order / sizeof order[0]); \
  } while (0)
#define EXPECT_NONE_TAKEN() expect_taken(__LINE__, 0, 0)
#define INSIDE(outer, inner) ((outer) << 8 | (inner))

// Checks that one fault alone was taken, with that CFSR and stacked PC, and FORCED if escalated.
#define EXPECT_FAULT_AT(number, cfsr, pc) expect_fault(__LINE__, number, cfsr, pc)
#define EXPECT_FAULT(number, cfsr) EXPECT_FAULT_AT(number, cfsr, after.mark)

// Between the parts of the harness.
__attribute__((noreturn)) void run_tests(void);
__attribute__((noreturn)) void abandon_test(void);
void fail_on_unexpected_fault(const Taken *fault);
void begin_test(void);
void report_test(const Test *test);
void report_skip(const Test *test);
__attribute__((noreturn)) void report_totals_and_exit(void);

#endif
