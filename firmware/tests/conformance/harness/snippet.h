// Runs a few lines of assembly from known registers, and keeps the registers that they leave.
#ifndef SNIPPET_H
#define SNIPPET_H

#include "board.h"

typedef struct {
  uint32_t r0, r1, r2, r3, r4, r5, r6, r7, apsr, sp, control;
  uint32_t mark;  // The address of the snippet's label 1, or else of its end.
} Outcome;

extern Outcome after;
extern volatile bool in_snippet;

#define PROCESS_STACK_WORDS 128
extern uint32_t process_stack[PROCESS_STACK_WORDS];
#define PROCESS_STACK_TOP ADDRESS(process_stack[PROCESS_STACK_WORDS])

// RUN(code, r0, r1, r2), where missing values are 0. The flags start clear, r3 to r7 hold
// 0x33333333 to 0x77777777, and r8 points at the System Control Space. The code must keep r10 and
// r11. It may change SP and CONTROL, which are restored, and a fault ends it.
#define RUN(...) RUN_WITH(__VA_ARGS__, 0, 0, 0, 0)
#define RUN_WITH(code, r0, r1, r2, ...) run_snippet(r0, r1, r2, ASSEMBLE(code))

// Out of line: the offset of label 1, then the code.
#define ASSEMBLE(code)                                                 \
  ({                                                                   \
    const uint32_t *snippet;                                           \
    __asm(                                                             \
        "movw %0, #:lower16:99f; movt %0, #:upper16:99f\n"             \
        ".pushsection .text.snippets, \"ax\"; .balign 4\n"             \
        "99: .word 1f - 99b\n" code "\n1: bx r11; .ltorg; .popsection" \
        : "=r"(snippet));                                              \
    snippet;                                                           \
  })

// Pieces of snippets. They change r9.
#define DROP_PRIVILEGE "mrs r9, control; orr r9, #1; msr control, r9; isb;"
#define USE_PSP "mrs r9, control; orr r9, #2; msr control, r9; isb;"
#define TRIGGER_IRQ_A "mov r9, #6; str r9, [r8, #0xF00]; dsb; isb;"

void run_snippet(uint32_t r0, uint32_t r1, uint32_t r2, const uint32_t *snippet);
void snippet_end(void);

#endif
