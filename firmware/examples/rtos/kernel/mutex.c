#include "mutex.h"

#include <sec2410/intrinsics.h>

#include "kernel.h"

enum { FREE, HELD, CONTENDED };

// An exception between LDREX and STREX makes the store fail, so a preempted task tries again.
static uint32_t exchange(volatile uint32_t *word, uint32_t value) {
  uint32_t old;
  __DMB();
  do {
    old = __LDREXW(word);
  } while (__STREXW(value, word));
  __DMB();
  return old;
}

void mutex_lock(mutex_t *mutex) {
  if (exchange(&mutex->state, HELD) == FREE) {
    return;
  }
  // That may have hidden other waiters, so from here on this task always assumes some.
  while (exchange(&mutex->state, CONTENDED) != FREE) {
    kernel_wait(&mutex->state, CONTENDED);
  }
}

void mutex_unlock(mutex_t *mutex) {
  if (exchange(&mutex->state, FREE) == CONTENDED) {
    kernel_wake(&mutex->state);
  }
}
