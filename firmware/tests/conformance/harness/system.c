#include "system.h"

static volatile uint8_t pended_by[VECTORS];

void set_priority(unsigned number, uint8_t priority) {
  BYTE(number < FIRST_IRQ ? ADDRESS(SHPR1) + number - MEM_MANAGE
                          : ADDRESS(IPR(0)) + number - FIRST_IRQ) = priority;
  SYNCHRONIZE();
}

void enable(unsigned irq, uint8_t priority) {
  set_priority(irq, priority);
  ISER((irq - FIRST_IRQ) / 32) = BIT((irq - FIRST_IRQ) % 32);
  SYNCHRONIZE();
}

void pend(unsigned number) {
  if (number >= FIRST_IRQ) {
    ISPR((number - FIRST_IRQ) / 32) = BIT((number - FIRST_IRQ) % 32);
  } else {
    ICSR = number == NMI ? NMIPENDSET : number == PENDSV ? PENDSVSET : PENDSTSET;
  }
  SYNCHRONIZE();
}

static void pend_once(Return *r) {
  (void)r;
  unsigned handler = MRS(ipsr);
  hooks[handler] = 0;
  pend(pended_by[handler]);
}

void pend_from(unsigned handler, unsigned number) {
  pended_by[handler] = number;
  hooks[handler] = pend_once;
}

void start_systick(uint32_t reload, uint32_t tickint) {
  SYST_CSR = CLKSOURCE;
  SYST_RVR = reload;
  SYST_CVR = 0;
  SYST_CSR = CLKSOURCE | tickint | SYST_ENABLE;
}

void stop_systick(Return *r) {
  (void)r;
  SYST_CSR = CLKSOURCE;
  ICSR = PENDSTCLR;
  SYNCHRONIZE();
}

void spin(unsigned turns) {
  __asm volatile("1: subs %0, #1; bne 1b" : "+r"(turns)::"cc", "memory");
}
