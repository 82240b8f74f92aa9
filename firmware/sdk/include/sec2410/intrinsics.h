// The Cortex-M3's special instructions and registers, under the names that CMSIS gives them.
#ifndef SEC2410_INTRINSICS_H
#define SEC2410_INTRINSICS_H

#include <sec2410.h>

#ifndef SEC2410_USE_CMSIS

// Inlined even at -O0, since a call would disturb the stack and the exclusive monitor.
#define __STATIC_FORCEINLINE static inline __attribute__((always_inline))

__STATIC_FORCEINLINE void __NOP(void) { __asm__ volatile("nop"); }
__STATIC_FORCEINLINE void __WFI(void) { __asm__ volatile("wfi" ::: "memory"); }
__STATIC_FORCEINLINE void __WFE(void) { __asm__ volatile("wfe" ::: "memory"); }
__STATIC_FORCEINLINE void __SEV(void) { __asm__ volatile("sev" ::: "memory"); }
__STATIC_FORCEINLINE void __DMB(void) { __asm__ volatile("dmb" ::: "memory"); }
__STATIC_FORCEINLINE void __DSB(void) { __asm__ volatile("dsb" ::: "memory"); }
__STATIC_FORCEINLINE void __ISB(void) { __asm__ volatile("isb" ::: "memory"); }
__STATIC_FORCEINLINE void __CLREX(void) { __asm__ volatile("clrex" ::: "memory"); }
__STATIC_FORCEINLINE void __enable_irq(void) { __asm__ volatile("cpsie i" ::: "memory"); }
__STATIC_FORCEINLINE void __disable_irq(void) { __asm__ volatile("cpsid i" ::: "memory"); }
__STATIC_FORCEINLINE void __enable_fault_irq(void) { __asm__ volatile("cpsie f" ::: "memory"); }
__STATIC_FORCEINLINE void __disable_fault_irq(void) { __asm__ volatile("cpsid f" ::: "memory"); }
#define __BKPT(number) __asm__ volatile("bkpt %0" : : "i"(number))

// Defines __get_NAME().
#define SEC2410_GETTER(name)                          \
  __STATIC_FORCEINLINE uint32_t __get_##name(void) {  \
    uint32_t value;                                   \
    __asm__ volatile("mrs %0, " #name : "=r"(value)); \
    return value;                                     \
  }

// Defines __set_NAME(value), which takes effect before the next instruction.
#define SEC2410_SETTER(name)                                               \
  __STATIC_FORCEINLINE void __set_##name(uint32_t value) {                 \
    __asm__ volatile("msr " #name ", %0\n isb" : : "r"(value) : "memory"); \
  }

SEC2410_GETTER(APSR)
SEC2410_GETTER(IPSR)
SEC2410_GETTER(xPSR)
SEC2410_GETTER(MSP)
SEC2410_SETTER(MSP)
SEC2410_GETTER(PSP)
SEC2410_SETTER(PSP)
SEC2410_GETTER(CONTROL)
SEC2410_SETTER(CONTROL)
SEC2410_GETTER(PRIMASK)
SEC2410_SETTER(PRIMASK)
SEC2410_GETTER(FAULTMASK)
SEC2410_SETTER(FAULTMASK)
SEC2410_GETTER(BASEPRI)
SEC2410_SETTER(BASEPRI)
SEC2410_SETTER(BASEPRI_MAX)

// Defines __LDREXx(address) and __STREXx(value, address), which returns 0 if it stored.
#define SEC2410_EXCLUSIVES(size, type, suffix)                                                   \
  __STATIC_FORCEINLINE type __LDREX##size(volatile type *address) {                              \
    uint32_t value;                                                                              \
    __asm__ volatile("ldrex" suffix " %0, %1" : "=r"(value) : "Q"(*address));                    \
    return (type)value;                                                                          \
  }                                                                                              \
  __STATIC_FORCEINLINE uint32_t __STREX##size(type value, volatile type *address) {              \
    uint32_t failed;                                                                             \
    __asm__ volatile("strex" suffix " %0, %2, %1" : "=&r"(failed), "+Q"(*address) : "r"(value)); \
    return failed;                                                                               \
  }

SEC2410_EXCLUSIVES(B, uint8_t, "b")
SEC2410_EXCLUSIVES(H, uint16_t, "h")
SEC2410_EXCLUSIVES(W, uint32_t, "")

#undef SEC2410_GETTER
#undef SEC2410_SETTER
#undef SEC2410_EXCLUSIVES

__STATIC_FORCEINLINE uint32_t __REV(uint32_t value) { return __builtin_bswap32(value); }

__STATIC_FORCEINLINE uint32_t __REV16(uint32_t value) {
  __asm__("rev16 %0, %0" : "+r"(value));
  return value;
}

__STATIC_FORCEINLINE uint32_t __RBIT(uint32_t value) {
  __asm__("rbit %0, %0" : "+r"(value));
  return value;
}

__STATIC_FORCEINLINE uint8_t __CLZ(uint32_t value) {
  __asm__("clz %0, %0" : "+r"(value));
  return (uint8_t)value;
}

#endif  // SEC2410_USE_CMSIS

// Masks interrupts, and returns what critical_leave needs. Sections nest. They need privilege.
static inline uint32_t critical_enter(void) {
  uint32_t primask = __get_PRIMASK();
  __disable_irq();
  return primask;
}

static inline void critical_leave(uint32_t primask) { __set_PRIMASK(primask); }

#endif
