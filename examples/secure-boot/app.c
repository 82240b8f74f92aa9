// Firmware small enough to sweep: one section in code RAM and one in data RAM, of 512 bytes each.
#include <sec2410/semihosting.h>

#define TEXT_OF(number) #number
#define GREETING(version) "version " TEXT_OF(version) " runs\n"

extern char __stack_top[];

static char greeting[] = GREETING(VERSION);

void Reset_Handler(void) {
  semihosting_print(greeting);
  semihosting_exit(0);
}

__attribute__((section(".vectors"), used)) static void *const vectors[] = {__stack_top,
                                                                           Reset_Handler};
