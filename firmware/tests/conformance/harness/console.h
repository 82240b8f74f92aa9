// Standard output and the exit status, through Arm semihosting.
#ifndef CONSOLE_H
#define CONSOLE_H

#include <stdint.h>

void print(const char *text);
void print_decimal(uint32_t value);
void print_hex(uint32_t value);
void end_line(void);
__attribute__((noreturn)) void exit_with(uint32_t status);

#endif
