// The blocks' clock gates (datasheet 23.5). An access to a block whose clock is off is a bus error.
#ifndef SEC2410_CLOCK_H
#define SEC2410_CLOCK_H

#include <sec2410/intrinsics.h>
#include <stdbool.h>

// The core's rate on the PLL, which runs after every reset.
#define CLOCK_CORE_HZ 60000000u

// Each takes one or more CLK_DEV_CLK_EN_*_Msk, and may be called from a handler.
static inline void clock_enable(uint32_t gates) {
  uint32_t primask = critical_enter();
  CLK->DEV_CLK_EN |= gates;
  __DSB();
  critical_leave(primask);
}

static inline void clock_disable(uint32_t gates) {
  uint32_t primask = critical_enter();
  __DSB();
  CLK->DEV_CLK_EN &= ~gates;
  critical_leave(primask);
}

static inline bool clock_is_enabled(uint32_t gates) { return (CLK->DEV_CLK_EN & gates) == gates; }

#endif
