// What all layers of the card drivers share: power, presence, and sleep until an interrupt.
#ifndef SMARTCARD_SLOT_H
#define SMARTCARD_SLOT_H

#include <sec2410.h>
#include <sec2410/smartcard.h>

// Returns from the calling function with the error of a step that fails.
#define TRY(step)                          \
  do {                                     \
    smartcard_error_t step_error = (step); \
    if (step_error != SMARTCARD_OK) {      \
      return step_error;                   \
    }                                      \
  } while (0)

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define DIVIDE_UP(a, b) (((a) + (b)-1) / (b))

// An event is a bit of PRIP, or one of LSR in the next byte. Reading either register clears it, so
// the driver gathers them.
#define LINE_EVENT(name) (SC_LSR_##name##_Msk << 8)
#define EVENT_THRESHOLD 0x10000u

// Deactivates, and supplies that class until the contacts may be driven. They are still low.
SMARTCARD_RESULT smartcard_slot_power(smartcard_class_t voltage, bool synchronous);

// OK while a card is powered for that interface, or else the reason why none is.
SMARTCARD_RESULT smartcard_slot_check(bool synchronous);

// The events since they were last forgotten. DATA_READY is the present state.
uint32_t smartcard_slot_events(void);
void smartcard_slot_forget(uint32_t events);

// Gives the sleeps from now on so much time in all, or no limit for 0. When it has run out, the
// card is deactivated, and the reason is TIMEOUT until the next call of this.
void smartcard_slot_limit(uint32_t milliseconds);

// These sleep, and end early with the reason if the card loses its power.
SMARTCARD_RESULT smartcard_slot_await(uint32_t events);
SMARTCARD_RESULT smartcard_slot_await_at_most(uint32_t events, uint32_t cycles);
SMARTCARD_RESULT smartcard_slot_sleep(uint32_t cycles);

#endif
