// Every vector leads to one handler, which records the entry and calls the test's hook.
#ifndef EXCEPTIONS_H
#define EXCEPTIONS_H

#include "board.h"

typedef struct {
  uint32_t r0, r1, r2, r3, r12, lr, pc, xpsr;
} Frame;

// The core as a handler found it.
typedef struct {
  uint32_t number, exc_return, msp, psp, control, icsr, shcsr, cfsr, hfsr, bfar;
  Frame frame;  // Zeros if the stack pointer was outside data RAM.
} Taken;

// What a hook may change before its handler returns.
typedef struct {
  Frame *frame;
  uint32_t exc_return;
} Return;

typedef void (*Hook)(Return *);

#define MAX_TAKEN 8
extern Taken taken[MAX_TAKEN];
extern volatile unsigned taken_count;

// A fault without a hook ends the running snippet, or fails the test if there is none.
extern Hook volatile hooks[VECTORS];

// The handler clears CFSR and HFSR once it has recorded them, unless this is set.
extern volatile bool keep_fault_status;

// Set by a snippet that ends unprivileged: its next exception only restores privilege.
extern volatile bool privilege_wanted;

extern const uintptr_t vectors[VECTORS];
void exception_entry(void);

// A hook that lets a fault return to the stacked PC.
void just_return(Return *r);

// Points VTOR at a copy of the table in which one vector differs.
void replace_vector(unsigned number, uintptr_t vector);

#endif
