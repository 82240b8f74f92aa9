#include "test.h"

// So many exceptions between two checks mean that a test is stuck.
#define ENDLESS 100

Taken taken[MAX_TAKEN];
volatile unsigned taken_count;
Hook volatile hooks[VECTORS];
volatile bool keep_fault_status;
volatile bool privilege_wanted;

static bool in_data_ram(const Frame *frame) {
  return (uint32_t)frame >= DATA_RAM && (uint32_t)frame <= DATA_RAM_END - sizeof *frame;
}

static const Taken *record(unsigned number, const Return *r, uint32_t msp) {
  // Atomic, because a timer may interrupt this handler.
  unsigned index = __atomic_fetch_add(&taken_count, 1, __ATOMIC_RELAXED);
  Taken *entry = &taken[index < MAX_TAKEN ? index : MAX_TAKEN - 1];
  entry->number = number;
  entry->exc_return = r->exc_return;
  entry->msp = msp;
  entry->psp = MRS(psp);
  entry->control = MRS(control);
  entry->icsr = ICSR;
  entry->shcsr = SHCSR;
  entry->cfsr = CFSR;
  entry->hfsr = HFSR;
  entry->bfar = BFAR;
  static const Frame unreadable;
  entry->frame = *(in_data_ram(r->frame) ? r->frame : &unreadable);
  return entry;
}

// Gives a process stack that was left in a hole a frame to return through.
static void replace_process_stack(Return *r) {
  r->frame = (Frame *)PROCESS_STACK_TOP - 1;
  r->frame->xpsr = 0;
  MSR(psp, r->frame);
}

static void end_snippet(Return *r) {
  if (!in_data_ram(r->frame)) {
    replace_process_stack(r);
  }
  r->frame->pc = (uint32_t)snippet_end & ~1u;
  r->frame->xpsr = (r->frame->xpsr & (FLAGS | REALIGNED | IPSR_BITS)) | THUMB;
}

__attribute__((used)) static uint32_t handle_exception(uint32_t exc_return, uint32_t msp) {
  if (privilege_wanted) {
    privilege_wanted = false;
    MSR(control, 0);
    HFSR = FORCED;
    return exc_return;
  }
  unsigned number = MRS(ipsr);
  Return r = {(Frame *)(exc_return == TO_THREAD_PSP ? MRS(psp) : msp), exc_return};
  const Taken *entry = record(number, &r, msp);
  bool is_fault = number >= HARD_FAULT && number <= USAGE_FAULT;
  if (is_fault && !keep_fault_status) {
    CFSR = entry->cfsr;
    HFSR = entry->hfsr;
  }
  bool interrupted_snippet = in_snippet;
  in_snippet = false;
  if (taken_count > ENDLESS || (is_fault && !hooks[number] && !interrupted_snippet)) {
    fail_on_unexpected_fault(entry);
    abandon_test();
  } else if (hooks[number]) {
    hooks[number](&r);
  } else if (is_fault) {
    end_snippet(&r);
  }
  in_snippet = interrupted_snippet;
  return r.exc_return;
}

// Aligns the stack itself, since some tests turn STKALIGN off.
__attribute__((naked)) void exception_entry(void) {
  __asm(
      "mov r0, lr; mov r1, sp\n"
      "push {r4}; mov r4, sp; bic r2, r4, #7; mov sp, r2\n"
      "bl handle_exception\n"
      "mov sp, r4; pop {r4}\n"
      "bx r0");
}

void just_return(Return *r) { (void)r; }

void replace_vector(unsigned number, uintptr_t vector) {
  for (unsigned i = 0; i < VECTORS; i++) {
    WORD(SCRATCH_VECTORS + 4 * i) = i == number ? vector : vectors[i];
  }
  VTOR = SCRATCH_VECTORS;
  SYNCHRONIZE();
}
