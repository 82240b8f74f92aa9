// The interrupt controller and SysTick, under the names that CMSIS gives them.
#ifndef SEC2410_NVIC_H
#define SEC2410_NVIC_H

#include <sec2410/intrinsics.h>

#ifndef SEC2410_USE_CMSIS

// The core's own exceptions have negative numbers and no bit in the NVIC's registers.
static inline void sec2410_nvic_write(volatile uint32_t *words, IRQn_Type irq) {
  if (irq >= 0) {
    __asm__ volatile("" ::: "memory");
    words[irq / 32] = 1u << (irq % 32);
    __DSB();
    __ISB();
  }
}

static inline uint32_t sec2410_nvic_read(const volatile uint32_t *words, IRQn_Type irq) {
  return irq >= 0 ? (words[irq / 32] >> (irq % 32)) & 1u : 0u;
}

static inline void NVIC_EnableIRQ(IRQn_Type irq) { sec2410_nvic_write(NVIC->ISER, irq); }
static inline void NVIC_DisableIRQ(IRQn_Type irq) { sec2410_nvic_write(NVIC->ICER, irq); }
static inline void NVIC_SetPendingIRQ(IRQn_Type irq) { sec2410_nvic_write(NVIC->ISPR, irq); }
static inline void NVIC_ClearPendingIRQ(IRQn_Type irq) { sec2410_nvic_write(NVIC->ICPR, irq); }
static inline uint32_t NVIC_GetEnableIRQ(IRQn_Type irq) {
  return sec2410_nvic_read(NVIC->ISER, irq);
}
static inline uint32_t NVIC_GetPendingIRQ(IRQn_Type irq) {
  return sec2410_nvic_read(NVIC->ISPR, irq);
}
static inline uint32_t NVIC_GetActive(IRQn_Type irq) { return sec2410_nvic_read(NVIC->IABR, irq); }

// 0 is the most urgent. NMI and HardFault have fixed priorities, which these two leave alone.
static inline void NVIC_SetPriority(IRQn_Type irq, uint32_t priority) {
  uint8_t value = (uint8_t)(priority << (8u - __NVIC_PRIO_BITS));
  if (irq >= 0) {
    NVIC->IP[irq] = value;
  } else if (irq >= MemoryManagement_IRQn) {
    SCB->SHP[irq - MemoryManagement_IRQn] = value;
  }
}

static inline uint32_t NVIC_GetPriority(IRQn_Type irq) {
  if (irq < MemoryManagement_IRQn) {
    return 0u;
  }
  uint32_t value = irq >= 0 ? NVIC->IP[irq] : SCB->SHP[irq - MemoryManagement_IRQn];
  return value >> (8u - __NVIC_PRIO_BITS);
}

#define SEC2410_AIRCR_KEY (0x05FAu << SCB_AIRCR_VECTKEY_Pos)

static inline void NVIC_SetPriorityGrouping(uint32_t group) {
  SCB->AIRCR = SEC2410_AIRCR_KEY | ((group << SCB_AIRCR_PRIGROUP_Pos) & SCB_AIRCR_PRIGROUP_Msk);
}

static inline uint32_t NVIC_GetPriorityGrouping(void) {
  return (SCB->AIRCR & SCB_AIRCR_PRIGROUP_Msk) >> SCB_AIRCR_PRIGROUP_Pos;
}

__attribute__((noreturn)) static inline void NVIC_SystemReset(void) {
  __DSB();
  SCB->AIRCR =
      SEC2410_AIRCR_KEY | (SCB->AIRCR & SCB_AIRCR_PRIGROUP_Msk) | SCB_AIRCR_SYSRESETREQ_Msk;
  __DSB();
  for (;;) {
  }
}

// Starts a SysTick interrupt of the lowest priority every so many cycles. Returns 0, or 1 if the
// counter cannot make that period.
static inline uint32_t SysTick_Config(uint32_t cycles) {
  if (cycles < 2u || cycles - 1u > SysTick_LOAD_RELOAD_Msk) {
    return 1u;
  }
  NVIC_SetPriority(SysTick_IRQn, (1u << __NVIC_PRIO_BITS) - 1u);
  SysTick->LOAD = cycles - 1u;
  SysTick->VAL = 0u;
  SysTick->CTRL = SysTick_CTRL_CLKSOURCE_Msk | SysTick_CTRL_TICKINT_Msk | SysTick_CTRL_ENABLE_Msk;
  return 0u;
}

#endif  // SEC2410_USE_CMSIS
#endif
