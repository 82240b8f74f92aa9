// The two boards that run this firmware: the SEC2410, and QEMU's mps2-an385.
#ifndef BOARD_H
#define BOARD_H

#include <stdbool.h>

#include "registers.h"

#define SEC2410_CPUID 0x412FC230u
#define QEMU_CPUID 0x410FC231u

#define SEC2410_IRQS 109
#define VECTORS (FIRST_IRQ + SEC2410_IRQS)

// Executable by its memory type, and a bus error on both boards.
#define HOLE 0x70000000u

#define DATA_RAM 0x00060000u
#define DATA_RAM_END 0x00068000u

// The last 4 KiB of code RAM belong to the tests. A moved vector table goes there too: vectors are
// fetched on the ICode bus, which does not reach data RAM (datasheet table 4.3).
#define SCRATCH_CODE 0x00037000u
#define SCRATCH_VECTORS 0x00037800u
#define CODE_RAM_END 0x00038000u

#define BUFFER_RAM 0x20004000u
#define BUFFER_RAM_END 0x20006800u

#define DEV_CLK_EN WORD(0x62000404)
#define AMBA_SRAM_EN BIT(13)
#define UART_CLK_EN BIT(8)

// Exception numbers of three interrupts whose lines stay quiet on both boards.
enum { IRQ_A = FIRST_IRQ + 6, IRQ_B = FIRST_IRQ + 9, IRQ_C = FIRST_IRQ + 10 };
#define LINE(irq) BIT((irq)-FIRST_IRQ)
#define QUIET_LINES (LINE(IRQ_A) | LINE(IRQ_B) | LINE(IRQ_C))

// A core that is not exactly QEMU's skips nothing, so a wrong CPUID cannot hide failures.
static inline bool on_qemu(void) { return CPUID == QEMU_CPUID; }

static inline unsigned irq_count(void) { return on_qemu() ? 32 : SEC2410_IRQS; }

static inline void start_clock(uint32_t gate) {
  if (!on_qemu()) {
    DEV_CLK_EN |= gate;
    SYNCHRONIZE();
  }
}

#endif
