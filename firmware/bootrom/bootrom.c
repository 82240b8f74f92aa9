// The boot ROM: starts the image whose vector table opens the SPI flash. It is not the vendor's.
// Soft resets keep RAM, so it has no variables and uses no stack. The build checks both.
#include <sec2410/simulation.h>

// The SPI controller's window is larger than any flash behind it (datasheet table 7.1).
#define SPI_WINDOW_SIZE 0x01000000u
#define ERASED 0xFFFFFFFFu

// The emulator's BootRom.java puts these into words.
typedef enum {
  FLASH_ERASED = 1,
  BAD_STACK_POINTER = 2,
  BAD_RESET_VECTOR = 3,
  EXCEPTION_TAKEN = 4,
} failure_t;

__STATIC_FORCEINLINE bool is_within(uint32_t address, uint32_t base, uint32_t size) {
  return address - base < size;
}

// A stack grows down from above its first byte.
__STATIC_FORCEINLINE bool is_stack_pointer(uint32_t sp) {
  return is_within(sp - 1, SEC2410_DATA_RAM_BASE, SEC2410_DATA_RAM_SIZE) ||
         is_within(sp - 1, SEC2410_CODE_RAM_BASE, SEC2410_CODE_RAM_SIZE) ||
         is_within(sp - 1, SEC2410_BUFFER_RAM_BASE, SEC2410_BUFFER_RAM_SIZE);
}

__STATIC_FORCEINLINE bool is_thumb_code(uint32_t address) {
  return (address & 1) && (is_within(address, SEC2410_SPI_FLASH_BASE, SPI_WINDOW_SIZE) ||
                           is_within(address, SEC2410_CODE_RAM_BASE, SEC2410_CODE_RAM_SIZE));
}

__attribute__((noreturn)) __STATIC_FORCEINLINE void give_up(failure_t failure) {
  simulation_end(false, failure);
}

__attribute__((noreturn)) void bootrom_start(void) {
  CLK->DEV_CLK_EN |= CLK_DEV_CLK_EN_SPI_CLK_EN_Msk;
  __DSB();

  const volatile uint32_t *table = (const volatile uint32_t *)SEC2410_SPI_FLASH_BASE;
  uint32_t sp = table[0];
  uint32_t entry = table[1];
  if (sp == ERASED && entry == ERASED) {
    give_up(FLASH_ERASED);
  }
  if (!is_stack_pointer(sp)) {
    give_up(BAD_STACK_POINTER);
  }
  if (!is_thumb_code(entry)) {
    give_up(BAD_RESET_VECTOR);
  }

  SCB->VTOR = SEC2410_SPI_FLASH_BASE;
  __DSB();
  __asm__ volatile("msr msp, %0\n bx %1" : : "r"(sp), "r"(entry));
  __builtin_unreachable();
}

__attribute__((noreturn)) void bootrom_exception(void) { give_up(EXCEPTION_TAKEN); }

typedef void (*handler_t)(void);

#define VECTOR_COUNT (16 + SEC2410_INTERRUPT_COUNT)

__attribute__((section(".vectors"), used)) const handler_t bootrom_vectors[VECTOR_COUNT] = {
    [0] = (handler_t)(SEC2410_DATA_RAM_BASE + SEC2410_DATA_RAM_SIZE),
    [1] = bootrom_start,
    [2 ... VECTOR_COUNT - 1] = bootrom_exception,
};
