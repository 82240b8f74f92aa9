// Soft resets and their causes (datasheet 24.5). They keep RAM: see SEC2410_NOINIT.
#ifndef SEC2410_RESET_H
#define SEC2410_RESET_H

#include <sec2410/nvic.h>

enum {
  RESET_CAUSE_WATCHDOG = CLK_RESET_CTL_WD_RESET_Msk,
  RESET_CAUSE_LOCKUP = CLK_RESET_CTL_LOCKUP_Msk,
  RESET_CAUSE_REQUEST = CLK_RESET_CTL_SYSRESETREQ_Msk,
  RESET_CAUSE_ALL = RESET_CAUSE_WATCHDOG | RESET_CAUSE_LOCKUP | RESET_CAUSE_REQUEST,
};

// The RESET_CAUSE bits that are set. After power-on, RESET_N or reset_device there are none.
static inline uint32_t reset_cause(void) { return CLK->RESET_CTL & RESET_CAUSE_ALL; }

static inline void reset_clear_cause(void) { CLK->RESET_CTL = RESET_CAUSE_ALL; }

// Resets the chip and leaves RESET_CAUSE_REQUEST. Call uart_flush first to keep the last words.
__attribute__((noreturn)) static inline void reset_system(void) { NVIC_SystemReset(); }

// Resets the chip as the RESET_N pin does.
__attribute__((noreturn)) static inline void reset_device(void) {
  __DSB();
  CLK->RESET_CTL = CLK_RESET_CTL_DEV_RESET_Msk;
  __DSB();
  for (;;) {
  }
}

#endif
