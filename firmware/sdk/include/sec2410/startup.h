// What the start-up code and the linker scripts offer.
#ifndef SEC2410_STARTUP_H
#define SEC2410_STARTUP_H

#include <sec2410.h>

// A variable that start-up leaves alone, so that it survives a soft reset.
#define SEC2410_NOINIT __attribute__((section(".noinit")))

// A function that start-up copies to code RAM. What it calls stays where it is.
#define SEC2410_RAMFUNC __attribute__((section(".ramfunc"), noinline))

extern char __stack_limit[], __stack_top[];
extern char __heap_start[], __heap_end[];

// Define a handler under one of these names to replace the one that spins.
void NMI_Handler(void);
void HardFault_Handler(void);
void MemManage_Handler(void);
void BusFault_Handler(void);
void UsageFault_Handler(void);
void SVC_Handler(void);
void DebugMon_Handler(void);
void PendSV_Handler(void);
void SysTick_Handler(void);
#define SEC2410_DECLARE_HANDLER(name, number) void name##_IRQHandler(void);
SEC2410_INTERRUPTS(SEC2410_DECLARE_HANDLER)
#undef SEC2410_DECLARE_HANDLER

void Reset_Handler(void);

#endif
