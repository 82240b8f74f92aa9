// Puts the scheduler to the test. The tasks go by ticks, so the speed of the memory does not
// matter.
#include <sec2410/sdk.h>
#include <stdio.h>

#include "kernel/kernel.h"
#include "kernel/mutex.h"

enum { CLERK_PRIORITY = 1, WORKER_PRIORITY, SLEEPER_PRIORITY };
enum { ROUNDS = 3, DEPOSITS = 3, NAPS = 4, NAP_TICKS = 6 };
enum { UNPRIVILEGED_ON_PSP = 3 };

bool hold_registers(uint32_t seed);

typedef struct worker {
  const char *text;
  uint32_t checksum;
  const struct worker *rival;
  volatile uint32_t progress;
  volatile bool ended;
  uint32_t control;
  uint32_t preemptions;
  uint32_t rounds_with_right_checksums;
  uint32_t rounds_with_right_registers;
} worker_t;

// The checksums are test vectors of the FNV specification.
static worker_t workers[2] = {
    {.text = "foobar", .checksum = 0xBF9CF968, .rival = &workers[1]},
    {.text = "a", .checksum = 0xE40C292C, .rival = &workers[0]},
};

static mutex_t account_lock;
static volatile uint32_t balance;
static uint32_t patient_clerks;
static uint32_t punctual_naps;

static uint32_t fnv1a(const volatile char *text) {
  uint32_t hash = 0x811C9DC5;
  while (*text) {
    hash = (hash ^ (uint8_t)*text++) * 0x01000193;
  }
  return hash;
}

static bool sum_until_tick(const worker_t *worker) {
  bool right = true;
  uint32_t start = kernel_ticks;
  do {
    right &= fnv1a(worker->text) == worker->checksum;
  } while (kernel_ticks == start);
  return right;
}

// Never yields, so the rival can advance in the middle of a step only by preemption.
static void work(void *argument) {
  worker_t *worker = argument;
  worker->control = __get_CONTROL();
  for (int step = 0; step < 2 * ROUNDS; step++) {
    worker->progress++;
    uint32_t rival_progress = worker->rival->progress;
    if (step % 2 == 0) {
      worker->rounds_with_right_checksums += sum_until_tick(worker);
    } else {
      worker->rounds_with_right_registers += hold_registers(worker->checksum + step);
    }
    worker->preemptions += worker->rival->progress != rival_progress;
  }
  worker->progress++;
  worker->ended = true;
}

// Is preempted between reading and writing the balance, so without the mutex deposits get lost.
static void deposit(void *unused) {
  (void)unused;
  patient_clerks += workers[0].ended && workers[1].ended;
  for (int i = 0; i < DEPOSITS; i++) {
    mutex_lock(&account_lock);
    uint32_t old = balance;
    for (uint32_t start = kernel_ticks; kernel_ticks == start;) {
    }
    balance = old + 1;
    mutex_unlock(&account_lock);
  }
}

// Must wake on time while the others are busy. It outlives them, which leaves time to idle.
static void nap(void *unused) {
  (void)unused;
  for (int i = 0; i < NAPS; i++) {
    uint32_t start = kernel_ticks;
    kernel_sleep(NAP_TICKS);
    punctual_naps += kernel_ticks - start == NAP_TICKS;
  }
}

static bool report(const char *name, bool holds) {
  printf("%s: %s\n", name, holds ? "ok" : "FAILED");
  return holds;
}

#define BOTH_WORKERS(field, value) (workers[0].field == (value) && workers[1].field == (value))

int main(void) {
  static task_t tasks[5];
  kernel_add(&tasks[0], deposit, NULL, CLERK_PRIORITY);
  kernel_add(&tasks[1], deposit, NULL, CLERK_PRIORITY);
  kernel_add(&tasks[2], work, &workers[0], WORKER_PRIORITY);
  kernel_add(&tasks[3], work, &workers[1], WORKER_PRIORITY);
  kernel_add(&tasks[4], nap, NULL, SLEEPER_PRIORITY);
  kernel_run();

  bool passed =
      report("privilege", BOTH_WORKERS(control, UNPRIVILEGED_ON_PSP) && __get_CONTROL() == 0);
  passed &= report("preemption", BOTH_WORKERS(preemptions, 2 * ROUNDS));
  passed &= report("registers", BOTH_WORKERS(rounds_with_right_registers, ROUNDS));
  passed &= report("checksums", BOTH_WORKERS(rounds_with_right_checksums, ROUNDS));
  passed &= report("priorities", patient_clerks == 2);
  passed &= report("mutex", balance == 2 * DEPOSITS);
  passed &= report("sleep", punctual_naps == NAPS);
  passed &= report("idle", kernel_idle_sleeps > 0);
  return passed ? 0 : 1;
}
