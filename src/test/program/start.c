// Runs main under a storm of SysTicks, each of which calls SVC. With -DPROCESS, it runs on PSP.
#include "parts.h"

#define REGISTER(address) (*(volatile unsigned *)(address))
#ifndef PERIOD
#define PERIOD 210
#endif

extern char copy_start[], copy_end[], copy_load[];
int main(void);

static volatile int ticks;

__attribute__((noinline)) static void count_tick(void) { ticks++; }

void SVC_Handler(void) {
  count_tick();
  ticks++;
}

void SysTick_Handler(void) {
  __asm__ volatile("svc 0" ::: "memory");
  count_tick();
}

void HardFault_Handler(void) {
  for (;;) {
  }
}

void Reset_Handler(void) {
  for (int i = 0; i < copy_end - copy_start; i++) {
    ((volatile char *)copy_start)[i] = copy_load[i];
  }
#ifdef PROCESS
  __asm__ volatile("msr psp, %0; msr control, %1; isb" ::"r"(0x64000), "r"(2));
#endif
  REGISTER(0xE000ED20) = 0x80000000;  // SysTick yields to SVC.
  REGISTER(0xE000E014) = PERIOD;
  REGISTER(0xE000E010) = 7;
  int failed = main();
  register int operation __asm__("r0") = 0x18;
  register int reason __asm__("r1") = 0x20026 + failed;
  __asm__ volatile("bkpt 0xAB" ::"r"(operation), "r"(reason));
}

__attribute__((section(".vectors"), used)) static void *const vectors[16] = {
    (void *)0x68000, Reset_Handler, [3] = HardFault_Handler, [11] = SVC_Handler,
    [15] = SysTick_Handler};
