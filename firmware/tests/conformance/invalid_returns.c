// The integrity checks on exception return (ARMv7-M B1.5.8). A failed one tail-chains to the fault,
// on the same frame and with the offending EXC_RETURN in LR.
#include "harness/test.h"

static volatile uint32_t wrong_return;

static void return_wrongly(Return *r) { r->exc_return = wrong_return; }

static void repair_return_to_thread(Return *r) {
  r->frame->xpsr &= ~IPSR_BITS;
  r->exc_return = TO_THREAD_MSP;
}

static void repair_return_to_svc(Return *r) {
  r->frame->xpsr |= SVCALL;
  r->exc_return = TO_HANDLER;
}

static void expect_invpc_from_svc(unsigned line, Hook spoil, unsigned fault, uint32_t exc_return) {
  wrong_return = exc_return;
  hooks[SVCALL] = spoil;
  hooks[fault] = repair_return_to_thread;
  taken_count = 0;
  RUN("mov r4, sp; svc #0; 1:", 42);
  expect(line, 2, taken_count);
  expect(line, fault, taken[1].number);
  expect(line, INVPC, taken[1].cfsr);
  expect(line, fault == HARD_FAULT ? FORCED : 0, taken[1].hfsr);
  expect(line, exc_return, taken[1].exc_return);
  expect(line, taken[0].msp, taken[1].msp);
  expect(line, after.mark, taken[1].frame.pc);
  expect(line, 0, taken[1].shcsr & SVCALLACT);
  expect(line, 42, after.r0);
  expect(line, after.r4, after.sp);
}

#define EXPECT_INVPC(...) expect_invpc_from_svc(__LINE__, __VA_ARGS__)

TEST(invpc_on_a_reserved_exc_return) {
  EXPECT_INVPC(return_wrongly, USAGE_FAULT, 0xFFFFFFF3);
  EXPECT_INVPC(return_wrongly, USAGE_FAULT, 0xFFFFFFF5);
  EXPECT_INVPC(return_wrongly, USAGE_FAULT, 0xFFFFFFF7);
  EXPECT_INVPC(return_wrongly, USAGE_FAULT, 0xFFFFFFFB);
  EXPECT_INVPC(return_wrongly, USAGE_FAULT, 0xFFFFFFFF);
}

TEST(invpc_on_an_even_exc_return) {
  EXPECT_INVPC(return_wrongly, USAGE_FAULT, 0xFFFFFFF0);
  EXPECT_INVPC(return_wrongly, USAGE_FAULT, 0xFFFFFFF8);
  EXPECT_INVPC(return_wrongly, USAGE_FAULT, 0xFFFFFFFC);
}

TEST(invpc_on_a_return_to_no_handler) { EXPECT_INVPC(return_wrongly, USAGE_FAULT, TO_HANDLER); }

static void stack_an_exception_number(Return *r) { r->frame->xpsr |= PENDSV; }

TEST(invpc_on_a_thread_with_an_exception_number) {
  EXPECT_INVPC(stack_an_exception_number, USAGE_FAULT, TO_THREAD_MSP);
}

static void deactivate_svc(Return *r) {
  (void)r;
  SHCSR &= ~SVCALLACT;
  SYNCHRONIZE();
}

TEST(invpc_on_a_return_from_an_inactive_handler) {
  EXPECT_INVPC(deactivate_svc, USAGE_FAULT, TO_THREAD_MSP);
}

TEST(invpc_escalates_when_disabled) {
  SHCSR = 0;
  EXPECT_INVPC(return_wrongly, HARD_FAULT, 0xFFFFFFF3);
}

TEST(invpc_need_not_outrank_the_returning_handler) {
  set_priority(USAGE_FAULT, 0x80);
  EXPECT_INVPC(return_wrongly, USAGE_FAULT, 0xFFFFFFF3);
}

static void return_as_if_to_thread(Return *r) {
  r->frame->xpsr &= ~IPSR_BITS;
  r->exc_return = wrong_return;
}

static void expect_invpc_from_nested(unsigned line, uint32_t exc_return) {
  wrong_return = exc_return;
  set_priority(SVCALL, 0x80);
  pend_from(SVCALL, PENDSV);
  hooks[PENDSV] = return_as_if_to_thread;
  hooks[USAGE_FAULT] = repair_return_to_svc;
  RUN("svc #0");
  expect(line, 3, taken_count);
  expect(line, USAGE_FAULT, taken[2].number);
  expect(line, INVPC, taken[2].cfsr);
  expect(line, exc_return, taken[2].exc_return);
  expect(line, taken[1].msp, taken[2].msp);
  expect(line, FAULTS_ENABLED | SVCALLACT | USGFAULTACT, taken[2].shcsr);
}

TEST(invpc_on_a_handler_without_an_exception_number) {
  expect_invpc_from_nested(__LINE__, TO_HANDLER);
}

TEST(invpc_on_a_return_to_thread_past_a_handler) {
  expect_invpc_from_nested(__LINE__, TO_THREAD_MSP);
}

// Moves IRQ_A's handler to Thread mode, or back.
static void toggle_mode(Return *r) {
  r->frame->xpsr ^= IRQ_A;
  r->exc_return ^= TO_HANDLER ^ TO_THREAD_MSP;
}

static void visit_thread_mode(Return *r) {
  (void)r;
  RUN("svc #0; mrs r1, ipsr; ldr r2, [r8, #0x300]; str r0, [r8, #0x200]; dsb; isb;"
      "svc #0; mrs r3, ipsr",
      LINE(IRQ_B));
  EXPECT(0, after.r1);
  EXPECT(LINE(IRQ_A), after.r2);
  EXPECT(IRQ_A, after.r3);
}

TEST(nonbasethrdena_allows_a_thread_at_a_handlers_priority) {
  CCR = STKALIGN | NONBASETHRDENA;
  enable(IRQ_A, 0x80);
  enable(IRQ_B, 0x80);
  hooks[IRQ_A] = visit_thread_mode;
  hooks[SVCALL] = toggle_mode;
  pend(IRQ_A);
  EXPECT_TAKEN(IRQ_A, INSIDE(IRQ_A, SVCALL), SVCALL, IRQ_B);
  EXPECT(TO_THREAD_MSP, taken[2].exc_return);
}

TEST(exc_return_is_only_an_address_in_thread_mode) {
  RUN("bx r0", TO_THREAD_MSP);
  EXPECT_FAULT_AT(MEM_MANAGE, IACCVIOL, 0xFFFFFFF8);
  RUN("push {r0}; pop {pc}", TO_THREAD_PSP);
  EXPECT_FAULT_AT(MEM_MANAGE, IACCVIOL, 0xFFFFFFFC);
}

static void branch_to_exc_return(Return *r) {
  taken_count = 0;
  RUN("blx r0", r->exc_return);
  EXPECT_FAULT_AT(MEM_MANAGE, IACCVIOL, 0xFFFFFFF8);
  RUN("mov pc, r0", r->exc_return);
  EXPECT_FAULT_AT(MEM_MANAGE, IACCVIOL, 0xFFFFFFF8);
  pend(NMI);
}

TEST(blx_and_mov_do_not_return) {
  set_priority(PENDSV, 0x80);
  hooks[PENDSV] = branch_to_exc_return;
  pend(PENDSV);
  EXPECT_TAKEN(INSIDE(PENDSV, NMI));  // The handler got to its end.
}
