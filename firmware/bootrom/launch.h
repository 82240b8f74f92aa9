#ifndef BOOTROM_LAUNCH_H
#define BOOTROM_LAUNCH_H

// Undoes what the ROM has done to the chip, erases the buffer RAM, and starts the loaded image.
__attribute__((noreturn)) void launch(void);

#endif
