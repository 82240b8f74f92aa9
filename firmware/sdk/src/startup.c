// From reset to main, and from main to exit.
#include <sec2410/intrinsics.h>
#include <sec2410/startup.h>
#include <stdlib.h>

typedef void (*constructor_t)(void);

extern const uint32_t __vectors_start[], __ramfunc_load[], __data_load[];
extern uint32_t __ramfunc_start[], __ramfunc_end[];
extern uint32_t __data_start[], __data_end[];
extern uint32_t __bss_start[], __bss_end[];
extern const constructor_t __constructors_start[], __constructors_end[];

int main(void);

static void copy(uint32_t *to, const uint32_t *end, const uint32_t *from) {
  while (to < end) {
    *to++ = *from++;
  }
}

__attribute__((used, noreturn)) void sec2410_start(void) {
  SCB->VTOR = (uint32_t)__vectors_start;
  copy(__ramfunc_start, __ramfunc_end, __ramfunc_load);
  copy(__data_start, __data_end, __data_load);
  for (uint32_t *word = __bss_start; word < __bss_end; word++) {
    *word = 0;
  }
  __DSB();
  __ISB();
  for (const constructor_t *next = __constructors_start; next < __constructors_end; next++) {
    (*next)();
  }
  exit(main());
}

// A debugger that loads an image sets only the PC.
__attribute__((naked)) void Reset_Handler(void) {
  __asm__(
      "ldr r0, =__stack_top\n"
      "mov sp, r0\n"
      "b sec2410_start\n"
      ".ltorg");
}
