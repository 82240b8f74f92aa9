// What the first two words of a vector table may hold. Both stages ask, so all is inlined.
#ifndef BOOTROM_ADDRESSES_H
#define BOOTROM_ADDRESSES_H

#include <sec2410/intrinsics.h>
#include <stdbool.h>

// The SPI controller's window is larger than any flash behind it (datasheet table 7.1).
#define SPI_WINDOW_SIZE 0x01000000u
#define FLASH_WORDS ((const volatile uint32_t *)SEC2410_SPI_FLASH_BASE)
#define ERASED_WORD 0xFFFFFFFFu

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

#endif
