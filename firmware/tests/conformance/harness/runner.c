// Runs each test from the same state, and gets back to it after a test that went astray.
#include "test.h"

extern const Test first_test[], end_of_tests[];

static unsigned finished;

static void silence_interrupts(void) {
  stop_systick(0);
  ICSR = PENDSVCLR;
  for (unsigned i = 0; 32 * i < irq_count(); i++) {
    ICER(i) = ~0u;
    ICPR(i) = ~0u;
  }
  SCR = 0;
  SYNCHRONIZE();
}

// Nothing is pending or masked, all priorities are 0, and the three fault handlers are enabled.
static void restore_core(void) {
  silence_interrupts();
  for (unsigned i = 0; 4 * i < irq_count(); i++) {
    IPR(i) = 0;
  }
  SHPR1 = 0;
  SHPR2 = 0;
  SHPR3 = 0;
  SHCSR = FAULTS_ENABLED;
  CFSR = ~0u;
  HFSR = ~0u;
  DFSR = ~0u;
  VTOR = ADDRESS(vectors);
  AIRCR = VECTKEY;
  CCR = STKALIGN;
  ACTLR = 0;
  DEMCR = 0;
  SYNCHRONIZE();
  MSR(psp, PROCESS_STACK_TOP);
  MSR(basepri, 0);
  EXECUTE("cpsie if; clrex; isb");
}

static void restore_harness(void) {
  for (unsigned i = 0; i < VECTORS; i++) {
    hooks[i] = 0;
  }
  taken_count = 0;
  in_snippet = false;
  keep_fault_status = false;
}

static void finish_test(void) {
  silence_interrupts();
  report_test(&first_test[finished++]);
}

void run_tests(void) {
  while (&first_test[finished] < end_of_tests) {
    const Test *test = &first_test[finished];
    if (test->skipped_on_qemu && on_qemu()) {
      report_skip(test);
      finished++;
      continue;
    }
    restore_core();
    restore_harness();
    begin_test();
    test->body();
    finish_test();
  }
  report_totals_and_exit();
}

// An active exception other than the running one, or 0.
static unsigned preempted_exception(void) {
  static const uint16_t active_bits[FIRST_IRQ] = {
      [MEM_MANAGE] = MEMFAULTACT, [BUS_FAULT] = BUSFAULTACT, [USAGE_FAULT] = USGFAULTACT,
      [SVCALL] = SVCALLACT,       [PENDSV] = PENDSVACT,      [SYSTICK] = SYSTICKACT};
  for (unsigned number = 0; number < FIRST_IRQ + irq_count(); number++) {
    unsigned line = number - FIRST_IRQ;
    bool active =
        number < FIRST_IRQ ? SHCSR & active_bits[number] : IABR(line / 32) & BIT(line % 32);
    if (active && number != MRS(ipsr)) {
      return number;
    }
  }
  return 0;
}

// Returns from each active exception in turn, through a made-up frame that leads back here.
void abandon_test(void) {
  if (MRS(ipsr) == 0) {
    finish_test();
    run_tests();
  }
  silence_interrupts();
  CCR = STKALIGN;
  MSR(control, 0);
  unsigned outer = preempted_exception();
  Frame *frame = (Frame *)DATA_RAM_END - 1;
  frame->pc = (uint32_t)abandon_test & ~1u;
  frame->xpsr = THUMB | outer;
  __asm volatile("mov sp, %0; bx %1" ::"r"(frame), "r"(outer ? TO_HANDLER : TO_THREAD_MSP)
                 : "memory");
  __builtin_unreachable();
}
