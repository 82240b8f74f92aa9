// What firmware can ask of this project's boot ROM: see docs/boot.md. The vendor's has other ways.
#ifndef SEC2410_BOOT_H
#define SEC2410_BOOT_H

#include <sec2410/reset.h>

// The last two words of code RAM, which a soft reset keeps. The request is the text "UPDATE!!".
#define BOOT_REQUEST ((volatile uint32_t *)(SEC2410_CODE_RAM_BASE + SEC2410_CODE_RAM_SIZE) - 2)
#define BOOT_REQUEST_UPDATE_0 0x41445055u
#define BOOT_REQUEST_UPDATE_1 0x21214554u

// Resets the chip into firmware update mode, for this once. The present image stays as it is.
__attribute__((noreturn)) static inline void boot_request_update(void) {
  __disable_irq();
  BOOT_REQUEST[0] = BOOT_REQUEST_UPDATE_0;
  BOOT_REQUEST[1] = BOOT_REQUEST_UPDATE_1;
  reset_system();
}

#endif
