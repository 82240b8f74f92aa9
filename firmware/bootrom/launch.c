#include "launch.h"

#include <sec2410/nvic.h>

#include "image.h"

#define ALL 0xFFFFFFFFu
#define NVIC_WORDS ((SEC2410_INTERRUPT_COUNT + 31) / 32)

static void restore_pins(void) {
  GPIO->INTR_HI_MSK = GPIO->INTR_LO_MSK = ALL;
  GPIO->INP_EN = GPIO->PU = GPIO->PD = 0;
  GPIO->PIN_MUX_SEL = 0;
  CLK->GPIO_INTERRUPT = ALL;
}

static void restore_interrupts(void) {
  __DSB();
  for (unsigned i = 0; i < NVIC_WORDS; i++) {
    NVIC->ICER[i] = ALL;
    NVIC->ICPR[i] = ALL;
  }
}

// The stack is in the buffer RAM, and the registers may hold parts of keys.
__attribute__((noreturn)) static void hand_over(uint32_t sp, uint32_t entry) {
  register uint32_t first __asm__("r0") = sp;
  register uint32_t second __asm__("r1") = entry;
  __asm__ volatile(
      "  msr msp, r0\n"
      "  mov lr, r1\n"
      "  .irp r, r4, r5, r6, r7, r8, r9, r10, r11, r12, r3\n"
      "  mov \\r, #0\n"
      "  .endr\n"
      "  ldr r0, =%c[base]\n"
      "  add r1, r0, %[size]\n"
      "1:stmia r0!, {r4-r11}\n"
      "  cmp r0, r1\n"
      "  blo 1b\n"
      "  ldr r0, =%c[gates]\n"
      "  mov r1, %[spi]\n"
      "  str r1, [r0]\n"
      "  dsb\n"
      "  isb\n"
      "  mov r2, lr\n"
      "  mov lr, #-1\n"
      "  bx r2\n"
      "  udf #0\n"
      "  .ltorg"
      :
      : "r"(first),
        "r"(second), [base] "i"(SEC2410_BUFFER_RAM_BASE), [size] "i"(SEC2410_BUFFER_RAM_SIZE),
        [gates] "i"(&CLK->DEV_CLK_EN), [spi] "i"(CLK_DEV_CLK_EN_SPI_CLK_EN_Msk)
      : "memory");
  __builtin_unreachable();
}

void launch(void) {
  CLK->SIMULATION_CTL = 0;
  restore_pins();
  restore_interrupts();
  start_t start = image_start();
  // A refused image must not get the fault either.
  if (start.entry != ALL) {
    SCB->VTOR = start.vector_table;
  }
  hand_over(start.sp, start.entry);
}
