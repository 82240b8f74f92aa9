// SVC, PendSV and SysTick share one priority, so none interrupts another and nothing needs a lock.
#include "kernel.h"

#include <sec2410/sdk.h>

#define LOWEST_PRIORITY ((1u << __NVIC_PRIO_BITS) - 1)
#define CONTROL_UNPRIVILEGED 1u
#define RETURN_TO_PROCESS_STACK 0xFFFFFFFDu
#define XPSR_THUMB (1u << 24)

typedef enum { CALL_RUN, CALL_SLEEP, CALL_WAIT, CALL_WAKE, CALL_END } call_t;

// What the core stacks when it takes an exception.
typedef struct {
  uint32_t r0, r1, r2, r3, r12, lr, pc, xpsr;
} frame_t;

volatile uint32_t kernel_ticks;
volatile uint32_t kernel_idle_sleeps;

static context_t main_context;
static task_t idle_task;
static task_t *tasks;
static task_t *current = &idle_task;
static uint32_t unended_tasks;
static uint32_t turns;

// Where switch.S saves the running code.
context_t *kernel_context = &main_context;

static void call_kernel(call_t call, uint32_t first, uint32_t second) {
  register uint32_t r0 __asm__("r0") = call;
  register uint32_t r1 __asm__("r1") = first;
  register uint32_t r2 __asm__("r2") = second;
  __asm__ volatile("svc 0" : : "r"(r0), "r"(r1), "r"(r2) : "memory");
}

void kernel_run(void) {
  NVIC_SetPriority(SVCall_IRQn, LOWEST_PRIORITY);
  NVIC_SetPriority(PendSV_IRQn, LOWEST_PRIORITY);
  call_kernel(CALL_RUN, 0, 0);
}

void kernel_sleep(uint32_t ticks) { call_kernel(CALL_SLEEP, ticks, 0); }

void kernel_wait(const volatile uint32_t *word, uint32_t value) {
  call_kernel(CALL_WAIT, (uint32_t)word, value);
}

void kernel_wake(const volatile uint32_t *word) { call_kernel(CALL_WAKE, (uint32_t)word, 0); }

static void end_task(void) { call_kernel(CALL_END, 0, 0); }

static void idle(void *unused) {
  (void)unused;
  for (;;) {
    kernel_idle_sleeps++;
    __WFI();
  }
}

// Makes the task look as if it had been interrupted before its first instruction.
static void prepare(task_t *task, void (*entry)(void *), void *argument) {
  frame_t *frame = (frame_t *)&task->stack[KERNEL_STACK_WORDS] - 1;
  *frame = (frame_t){.r0 = (uint32_t)argument,
                     .lr = (uint32_t)end_task,
                     .pc = (uint32_t)entry & ~1u,
                     .xpsr = XPSR_THUMB};
  task->context = (context_t){
      .psp = &frame->r0, .control = CONTROL_UNPRIVILEGED, .exc_return = RETURN_TO_PROCESS_STACK};
  task->state = TASK_READY;
  task->last_turn = ++turns;
}

void kernel_add(task_t *task, void (*entry)(void *), void *argument, uint32_t priority) {
  prepare(task, entry, argument);
  task->priority = priority;
  task->next = tasks;
  tasks = task;
  unended_tasks++;
}

static bool goes_before(const task_t *task, const task_t *other) {
  if (task->priority != other->priority) {
    return task->priority > other->priority;
  }
  return turns - task->last_turn > turns - other->last_turn;
}

// Called by PendSV_Handler, between saving one context and loading the next.
context_t *kernel_choose(void) {
  current = &idle_task;
  if (unended_tasks == 0) {
    SysTick->CTRL = 0;
    SCB->ICSR = SCB_ICSR_PENDSTCLR_Msk;
    tasks = NULL;
    return &main_context;
  }
  for (task_t *task = tasks; task; task = task->next) {
    if (task->state == TASK_READY && goes_before(task, current)) {
      current = task;
    }
  }
  return &current->context;
}

static void request_switch(void) { SCB->ICSR = SCB_ICSR_PENDSVSET_Msk; }

static void end_turn(task_state_t state) {
  current->state = state;
  current->last_turn = ++turns;
}

static void wake_all(const volatile uint32_t *word) {
  for (task_t *task = tasks; task; task = task->next) {
    if (task->state == TASK_WAITING && task->awaited == word) {
      task->state = TASK_READY;
    }
  }
}

// Called by SVC_Handler with the caller's frame.
void kernel_serve(const frame_t *frame) {
  const volatile uint32_t *word = (const volatile uint32_t *)frame->r1;
  switch ((call_t)frame->r0) {
    case CALL_RUN:
      prepare(&idle_task, idle, NULL);
      SysTick_Config(CLOCK_CORE_HZ / KERNEL_TICK_HZ);
      break;
    case CALL_SLEEP:
      current->ticks_to_sleep = frame->r1;
      end_turn(frame->r1 > 0 ? TASK_SLEEPING : TASK_READY);
      break;
    case CALL_WAIT:
      if (*word == frame->r2) {
        current->awaited = word;
        end_turn(TASK_WAITING);
      }
      break;
    case CALL_WAKE:
      wake_all(word);
      break;
    case CALL_END:
      end_turn(TASK_ENDED);
      unended_tasks--;
      break;
  }
  request_switch();
}

void SysTick_Handler(void) {
  kernel_ticks++;
  for (task_t *task = tasks; task; task = task->next) {
    if (task->state == TASK_SLEEPING && --task->ticks_to_sleep == 0) {
      task->state = TASK_READY;
    }
  }
  end_turn(current->state);
  request_switch();
}
