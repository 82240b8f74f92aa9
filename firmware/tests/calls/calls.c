// Each way in which control passes between functions, for a profile to follow.
#include <setjmp.h>
#include <stdint.h>

#define KEPT __attribute__((noipa))

void count_elsewhere(void);
void switch_stacks(uint32_t **from, uint32_t *to);

volatile uint32_t counter;
static jmp_buf escape;

KEPT static void count(void) { counter++; }

KEPT void tail_caller(void) { count(); }

KEPT void through_pointer(void (*function)(void)) { function(); }

KEPT void recurse(int depth) {
  if (depth > 1) {
    recurse(depth - 1);
  }
  counter++;
}

void pong(int turns);

KEPT void ping(int turns) {
  if (turns > 0) {
    pong(turns - 1);
  }
}

KEPT void pong(int turns) { ping(turns); }

KEPT void thrower(void) { longjmp(escape, 1); }

KEPT void catcher(void) {
  if (setjmp(escape) == 0) {
    thrower();
  }
  count();
  counter++;
}

// 2 ** depth distinct call stacks.
void right(int depth);

KEPT void left(int depth) {
  if (depth > 1) {
    left(depth - 1);
    right(depth - 1);
  }
  counter++;
}

KEPT void right(int depth) {
  if (depth > 1) {
    left(depth - 1);
    right(depth - 1);
  }
  counter--;
}

static uint32_t other_stack[64];
static uint32_t *main_sp, *other_sp;

KEPT void coroutine(void) {
  for (;;) {
    count();
    switch_stacks(&other_sp, main_sp);
  }
}

KEPT void take_turns(void) {
  other_stack[63] = (uint32_t)coroutine;
  other_sp = &other_stack[63 - 8];
  for (int turn = 0; turn < 3; turn++) {
    switch_stacks(&main_sp, other_sp);
    count_elsewhere();
  }
  counter++;
}

int main(void) {
  tail_caller();
  through_pointer(count);
  recurse(3);
  ping(50);
  catcher();
  take_turns();
  return 0;
}
