// From reset to a plain image, or to the second stage. Soft resets keep RAM for the firmware, so
// this stage has no variables and uses no stack, which the build checks.
#include <sec2410/boot.h>
#include <sec2410/simulation.h>
#include <sec2410/startup.h>

#include "addresses.h"
#include "second_stage.h"
#include "security.h"

#define FAST_READ 0x0Bu
#define DUAL_FAST_READ 0x3Bu

__STATIC_FORCEINLINE bool take_update_request(void) {
  if (BOOT_REQUEST[0] != BOOT_REQUEST_UPDATE_0 || BOOT_REQUEST[1] != BOOT_REQUEST_UPDATE_1) {
    return false;
  }
  BOOT_REQUEST[0] = BOOT_REQUEST[1] = 0;
  return true;
}

// FORCE_CE ends the open read and empties the cache, so the next read is made the new way.
__STATIC_FORCEINLINE void set_read_mode(bool dual, bool mode_3) {
  SPI->CTL |= SPI_CTL_FORCE_CE_Msk;
  SPI->CTL &= ~SPI_CTL_FORCE_CE_Msk;
  SPI->CTL = SPI_CTL_CACHE_EN_Msk | (dual ? SPI_CTL_DUAL_OUT_EN_Msk : 0) |
             (mode_3 ? SPI_CTL_MODE_SEL_Msk : 0);
  SPI->FR_OPCODE = dual ? DUAL_FAST_READ : FAST_READ;
  __DSB();
}

// 22.1.2.1. The controller stays in the mode that works, or else returns to that of a reset.
__STATIC_FORCEINLINE bool find_string_id(void) {
  for (unsigned attempt = 0; attempt < 4; attempt++) {
    set_read_mode(attempt < 2, attempt % 2);
    if (FLASH_WORDS[0] == WORD_OF(STRING_ID, 0) && FLASH_WORDS[1] == WORD_OF(STRING_ID, 1) &&
        FLASH_WORDS[2] == WORD_OF(STRING_ID, 2) && FLASH_WORDS[3] == WORD_OF(STRING_ID, 3)) {
      return true;
    }
  }
  set_read_mode(false, false);
  return false;
}

__STATIC_FORCEINLINE rejection_t check_plain_image(uint32_t sp, uint32_t entry) {
  const volatile uint32_t *mark = FLASH_WORDS + ERASING_MARK_OFFSET / 4;
  if (mark[0] == WORD_OF(ERASING_MARK, 0) && mark[1] == WORD_OF(ERASING_MARK, 1)) {
    return PLAIN_HALF_ERASED;
  } else if (sp == ERASED_WORD && entry == ERASED_WORD) {
    return FLASH_ERASED;
  } else if (sp == 0 && entry == 0) {
    return FLASH_SILENT;
  } else if (!is_stack_pointer(sp)) {
    return BAD_STACK_POINTER;
  }
  return is_thumb_code(entry) ? ACCEPTED : BAD_RESET_VECTOR;
}

__attribute__((noreturn)) __STATIC_FORCEINLINE void enter_second_stage(uint32_t finding) {
  CLK->DEV_CLK_EN |= CLK_DEV_CLK_EN_AMBA_SRAM_EN_Msk;
  __DSB();
  register uint32_t argument __asm__("r0") = finding;
  __asm__ volatile("msr msp, %1\n b.w second_stage\n udf #0" : : "r"(argument), "r"(__stack_top));
  __builtin_unreachable();
}

__attribute__((noreturn)) void bootrom_start(void) {
  CLK->DEV_CLK_EN |= CLK_DEV_CLK_EN_SPI_CLK_EN_Msk;
  __DSB();
  if (take_update_request()) {
    enter_second_stage(FINDING_UPDATE_REQUESTED);
  }
  uint32_t mode = read_security_mode();
  if (find_string_id()) {
    enter_second_stage(ACCEPTED);
  }
  uint32_t sp = FLASH_WORDS[0];
  uint32_t entry = FLASH_WORDS[1];
  rejection_t rejection = check_plain_image(sp, entry);
  if (rejection != ACCEPTED) {
    enter_second_stage(rejection);
  }
  uint32_t mode_again = read_security_mode();
  if (mode != MODE_OPEN || mode_again != MODE_OPEN) {
    enter_second_stage(PLAIN_IN_SECURE_MODE);
  }
  // Whoever gets past that branch by a glitch jumps to an address that faults.
  entry |= (opaque(mode) ^ MODE_OPEN) | (opaque(mode_again) ^ MODE_OPEN);
  SCB->VTOR = SEC2410_SPI_FLASH_BASE;
  __DSB();
  __asm__ volatile("msr msp, %0\n bx %1\n udf #0" : : "r"(sp), "r"(entry));
  __builtin_unreachable();
}

__attribute__((noreturn)) void bootrom_exception(void) { simulation_end(false, 0); }

typedef void (*handler_t)(void);

#define VECTOR_COUNT (16 + SEC2410_INTERRUPT_COUNT)
#define ROM_MARK "OUR BOOT"

// By the mark, in two reserved slots, the emulator knows a build of this ROM that --rom gives it.
__attribute__((section(".first_vectors"), used)) const handler_t bootrom_vectors[VECTOR_COUNT] = {
    [0] = (handler_t)(SEC2410_DATA_RAM_BASE + SEC2410_DATA_RAM_SIZE),
    [1] = bootrom_start,
    [2 ... 7] = bootrom_exception,
    [8] = (handler_t)WORD_OF(ROM_MARK, 0),
    [9] = (handler_t)WORD_OF(ROM_MARK, 1),
    [10 ... VECTOR_COUNT - 1] = bootrom_exception,
};
