// A small preemptive scheduler. Tasks run unprivileged on the process stack. The most urgent task
// that is ready runs, and equals take turns of one tick.
#ifndef KERNEL_H
#define KERNEL_H

#include <stdint.h>

#define KERNEL_TICK_HZ 1000u
#define KERNEL_STACK_WORDS 128

// What a switch saves beyond the frame that the core stacks, in the order of switch.S.
typedef struct {
  uint32_t *psp;
  uint32_t control;
  uint32_t r4_to_r11[8];
  uint32_t exc_return;
} context_t;

typedef enum { TASK_READY, TASK_SLEEPING, TASK_WAITING, TASK_ENDED } task_state_t;

// The caller gives the memory; the fields are the kernel's.
typedef struct task {
  context_t context;
  struct task *next;
  task_state_t state;
  uint32_t priority;
  uint32_t last_turn;
  uint32_t ticks_to_sleep;
  const volatile uint32_t *awaited;
  _Alignas(8) uint32_t stack[KERNEL_STACK_WORDS];
} task_t;

extern volatile uint32_t kernel_ticks;
// How often the idle task has gone to sleep.
extern volatile uint32_t kernel_idle_sleeps;

// For main. A priority is 1 or more, and higher is more urgent. A task ends by returning.
void kernel_add(task_t *task, void (*entry)(void *), void *argument, uint32_t priority);

// For main. Runs the tasks, and returns, privileged again, when all have ended.
void kernel_run(void);

// For tasks. Sleeps until that many ticks have begun; 0 only gives up the turn.
void kernel_sleep(uint32_t ticks);

// For tasks. If the word still has that value, waits until kernel_wake names it.
void kernel_wait(const volatile uint32_t *word, uint32_t value);
void kernel_wake(const volatile uint32_t *word);

#endif
