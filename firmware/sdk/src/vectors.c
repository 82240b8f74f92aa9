// The vector table, and the handlers that stand in for those that a program lacks.
#include <sec2410/startup.h>

// Each has a body of its own, so that a debugger or a crash report names the right one.
#define SPINNING_HANDLER(name)                    \
  __attribute__((weak, no_icf)) void name(void) { \
    for (;;) {                                    \
    }                                             \
  }

SPINNING_HANDLER(NMI_Handler)
SPINNING_HANDLER(HardFault_Handler)
SPINNING_HANDLER(MemManage_Handler)
SPINNING_HANDLER(BusFault_Handler)
SPINNING_HANDLER(UsageFault_Handler)

__attribute__((no_icf)) void Default_Handler(void) {
  for (;;) {
  }
}

#define DEFAULTED __attribute__((weak, alias("Default_Handler")))
DEFAULTED void SVC_Handler(void);
DEFAULTED void DebugMon_Handler(void);
DEFAULTED void PendSV_Handler(void);
DEFAULTED void SysTick_Handler(void);
#define DEFAULT_HANDLER(name, number) DEFAULTED void name##_IRQHandler(void);
SEC2410_INTERRUPTS(DEFAULT_HANDLER)

typedef void (*handler_t)(void);

#define SLOT(irq) (16 + (irq))
#define VECTOR(name, number) [SLOT(number)] = name##_IRQHandler,

// Software can pend a reserved interrupt too, so all slots get the default before their own.
#pragma GCC diagnostic ignored "-Woverride-init"
__attribute__((section(".vectors"), used))
const handler_t __vectors[SLOT(SEC2410_INTERRUPT_COUNT)] = {
    [0] = (handler_t)__stack_top,
    [1] = Reset_Handler,
    [SLOT(NonMaskableInt_IRQn)] = NMI_Handler,
    [SLOT(HardFault_IRQn)] = HardFault_Handler,
    [SLOT(MemoryManagement_IRQn)] = MemManage_Handler,
    [SLOT(BusFault_IRQn)] = BusFault_Handler,
    [SLOT(UsageFault_IRQn)] = UsageFault_Handler,
    [SLOT(SVCall_IRQn)] = SVC_Handler,
    [SLOT(DebugMonitor_IRQn)] = DebugMon_Handler,
    [SLOT(PendSV_IRQn)] = PendSV_Handler,
    [SLOT(SysTick_IRQn)] = SysTick_Handler,
    [SLOT(0)... SLOT(SEC2410_INTERRUPT_COUNT - 1)] = Default_Handler,
    SEC2410_INTERRUPTS(VECTOR)};
