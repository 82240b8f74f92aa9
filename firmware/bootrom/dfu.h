#ifndef BOOTROM_DFU_H
#define BOOTROM_DFU_H

// Firmware update mode. It ends with a reset, or by starting an image that was sent to RAM.
__attribute__((noreturn)) void dfu_serve(void);

#endif
