#ifndef STARTUP_H
#define STARTUP_H

#include <stdint.h>

// The core as the image found it.
typedef struct {
  uint32_t sp, ipsr, primask, faultmask, basepri, control, vtor, aircr, ccr, scr, shcsr, cfsr, hfsr;
} StartState;

extern StartState at_start;
extern uint32_t main_stack_top[];

#endif
