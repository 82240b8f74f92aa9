// Everyday operations on the NVIC and SysTick. Exceptions go by their exception numbers.
#ifndef SYSTEM_H
#define SYSTEM_H

#include "exceptions.h"

// In SysTick counts: several times what a handler takes from SPI flash.
#define TICK_PERIOD 50000u

void set_priority(unsigned number, uint8_t priority);
void enable(unsigned irq, uint8_t priority);

// Pends an interrupt, NMI, PendSV or SysTick, and lets it be taken.
void pend(unsigned number);

// Makes the next run of that handler pend an exception.
void pend_from(unsigned handler, unsigned number);

void start_systick(uint32_t reload, uint32_t tickint);

// Stops SysTick and drops its request. As SysTick's hook, it makes a one-shot timer.
void stop_systick(Return *r);

// Polls until a condition holds. Gives up, and fails the test, long after any wait here should end.
#define AWAIT(condition)                                         \
  do {                                                           \
    bool met = false;                                            \
    for (unsigned polls = 0; !met && polls < 4000000; polls++) { \
      met = (condition);                                         \
    }                                                            \
    EXPECT(true, met);                                           \
  } while (0)

// Takes at least one cycle a turn.
void spin(unsigned turns);

#endif
