// The part of the ROM that has a stack and variables, all in the buffer RAM.
#ifndef BOOTROM_SECOND_STAGE_H
#define BOOTROM_SECOND_STAGE_H

#include <stdint.h>

#define FINDING_UPDATE_REQUESTED 0x100u

// The first stage's finding is that, ACCEPTED if the flash has the String ID, or else why it holds
// no plain image to start.
__attribute__((noreturn)) void second_stage(uint32_t finding);

#endif
