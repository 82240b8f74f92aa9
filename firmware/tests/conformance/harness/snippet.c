#include "test.h"

Outcome after;
volatile bool in_snippet;
__attribute__((aligned(8))) uint32_t process_stack[PROCESS_STACK_WORDS];

// Takes r0 to r2 as they are to be, and the code's address in r3.
__attribute__((naked)) static void call_snippet(__attribute__((unused)) uint32_t r0,
                                                __attribute__((unused)) uint32_t r1,
                                                __attribute__((unused)) uint32_t r2,
                                                __attribute__((unused)) uint32_t code) {
  __asm(
      "push {r3-r11, lr}; mov r10, sp; ldr r11, =snippet_end; mov r12, r3\n"
      "movs r3, #0; msr apsr_nzcvq, r3\n"
      "mov r3, #0x33333333; mov r4, #0x44444444; mov r5, #0x55555555\n"
      "mov r6, #0x66666666; mov r7, #0x77777777; ldr r8, =0xE000E000\n"
      "bx r12\n"
      ".global snippet_end; .thumb_func; snippet_end:\n"
      "ldr r12, =after; stm r12!, {r0-r7}\n"
      "mrs r0, apsr; mov r1, sp; mrs r2, control; stm r12, {r0-r2}\n"
      "tst r2, #1; beq 1f\n"
      "ldr r0, =privilege_wanted; movs r1, #1; strb r1, [r0]; svc #0\n"
      "1: movs r0, #0; msr control, r0; isb\n"
      "mov sp, r10; pop {r3-r11, pc}; .ltorg");
}

void run_snippet(uint32_t r0, uint32_t r1, uint32_t r2, const uint32_t *snippet) {
  in_snippet = true;
  call_snippet(r0, r1, r2, (uint32_t)(snippet + 1) | 1);
  in_snippet = false;
  after.mark = (uint32_t)snippet + *snippet;
}
