// The Cortex-M3's registers, from the ARMv7-M Architecture Reference Manual (B3.2 to B3.4, C1).
#ifndef REGISTERS_H
#define REGISTERS_H

#include <stdint.h>

#define BIT(n) (1u << (n))
#define WORD(address) (*(volatile uint32_t *)(address))
#define HALFWORD(address) (*(volatile uint16_t *)(address))
#define BYTE(address) (*(volatile uint8_t *)(address))
#define ADDRESS(object) ((uint32_t)(&(object)))

#define ICTR WORD(0xE000E004)
#define ACTLR WORD(0xE000E008)
#define DISDEFWBUF BIT(1)

#define SYST_CSR WORD(0xE000E010)
#define SYST_ENABLE BIT(0)
#define TICKINT BIT(1)
#define CLKSOURCE BIT(2)
#define COUNTFLAG BIT(16)
#define SYST_RVR WORD(0xE000E014)
#define SYST_CVR WORD(0xE000E018)
#define SYST_CALIB WORD(0xE000E01C)
#define NOREF BIT(31)

#define ISER(n) WORD(0xE000E100 + 4 * (n))
#define ICER(n) WORD(0xE000E180 + 4 * (n))
#define ISPR(n) WORD(0xE000E200 + 4 * (n))
#define ICPR(n) WORD(0xE000E280 + 4 * (n))
#define IABR(n) WORD(0xE000E300 + 4 * (n))
#define IPR(n) WORD(0xE000E400 + 4 * (n))
#define STIR WORD(0xE000EF00)

#define CPUID WORD(0xE000ED00)

#define ICSR WORD(0xE000ED04)
#define VECTACTIVE(icsr) (0x1FF & (icsr))
#define RETTOBASE BIT(11)
#define VECTPENDING(icsr) ((icsr) >> 12 & 0x1FF)
#define ISRPENDING BIT(22)
#define PENDSTCLR BIT(25)
#define PENDSTSET BIT(26)
#define PENDSVCLR BIT(27)
#define PENDSVSET BIT(28)
#define NMIPENDSET BIT(31)

#define VTOR WORD(0xE000ED08)

#define AIRCR WORD(0xE000ED0C)
#define VECTKEY 0x05FA0000u
#define PRIGROUP(n) ((n) << 8)

#define SCR WORD(0xE000ED10)
#define SLEEPONEXIT BIT(1)
#define SEVONPEND BIT(4)

#define CCR WORD(0xE000ED14)
#define NONBASETHRDENA BIT(0)
#define USERSETMPEND BIT(1)
#define UNALIGN_TRP BIT(3)
#define DIV_0_TRP BIT(4)
#define BFHFNMIGN BIT(8)
#define STKALIGN BIT(9)

#define SHPR1 WORD(0xE000ED18)
#define SHPR2 WORD(0xE000ED1C)
#define SHPR3 WORD(0xE000ED20)

#define SHCSR WORD(0xE000ED24)
#define MEMFAULTACT BIT(0)
#define BUSFAULTACT BIT(1)
#define USGFAULTACT BIT(3)
#define SVCALLACT BIT(7)
#define PENDSVACT BIT(10)
#define SYSTICKACT BIT(11)
#define USGFAULTPENDED BIT(12)
#define MEMFAULTPENDED BIT(13)
#define BUSFAULTPENDED BIT(14)
#define SVCALLPENDED BIT(15)
#define MEMFAULTENA BIT(16)
#define BUSFAULTENA BIT(17)
#define USGFAULTENA BIT(18)
#define FAULTS_ENABLED (MEMFAULTENA | BUSFAULTENA | USGFAULTENA)

#define CFSR WORD(0xE000ED28)
#define IACCVIOL BIT(0)
#define IBUSERR BIT(8)
#define PRECISERR BIT(9)
#define IMPRECISERR BIT(10)
#define UNSTKERR BIT(11)
#define STKERR BIT(12)
#define BFARVALID BIT(15)
#define UNDEFINSTR BIT(16)
#define INVSTATE BIT(17)
#define INVPC BIT(18)
#define NOCP BIT(19)
#define UNALIGNED BIT(24)
#define DIVBYZERO BIT(25)

#define HFSR WORD(0xE000ED2C)
#define FORCED BIT(30)
#define DEBUGEVT BIT(31)

#define DFSR WORD(0xE000ED30)
#define DFSR_BKPT BIT(1)

#define BFAR WORD(0xE000ED38)
#define MPU_TYPE WORD(0xE000ED90)

#define DEMCR WORD(0xE000EDFC)
#define MON_EN BIT(16)
#define TRCENA BIT(24)

#define DWT_CTRL WORD(0xE0001000)
#define CYCCNTENA BIT(0)
#define DWT_CYCCNT WORD(0xE0001004)

// xPSR.
#define N BIT(31)
#define Z BIT(30)
#define C BIT(29)
#define V BIT(28)
#define Q BIT(27)
#define FLAGS (N | Z | C | V | Q)
#define THUMB BIT(24)
#define REALIGNED BIT(9)
#define IPSR_BITS 0x1FFu
#define IT_STATE(xpsr) (((xpsr) >> 8 & 0xFC) | ((xpsr) >> 25 & 3))

// CONTROL.
#define NPRIV BIT(0)
#define SPSEL BIT(1)

// EXC_RETURN.
#define TO_HANDLER 0xFFFFFFF1u
#define TO_THREAD_MSP 0xFFFFFFF9u
#define TO_THREAD_PSP 0xFFFFFFFDu

enum {
  NMI = 2,
  HARD_FAULT = 3,
  MEM_MANAGE = 4,
  BUS_FAULT = 5,
  USAGE_FAULT = 6,
  SVCALL = 11,
  DEBUG_MONITOR = 12,
  PENDSV = 14,
  SYSTICK = 15,
  FIRST_IRQ = 16,
};

#define MRS(name)                                             \
  ({                                                          \
    uint32_t value;                                           \
    __asm volatile("mrs %0, " #name : "=r"(value)::"memory"); \
    value;                                                    \
  })
#define MSR(name, value) __asm volatile("msr " #name ", %0; isb" ::"r"(value) : "memory")
#define EXECUTE(code) __asm volatile(code ::: "memory")

// Makes an earlier write to a system register, or to code, take effect.
#define SYNCHRONIZE() EXECUTE("dsb; isb")

#endif
