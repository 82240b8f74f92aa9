#ifndef PIN_H
#define PIN_H

#define PIN_LENGTH 4u

// Volatile, so that the compiler cannot merge two comparisons into one.
extern volatile char entered_pin[PIN_LENGTH];
extern const char stored_pin[PIN_LENGTH];

// Calls grant_access if the two are the same, and else returns.
void check_pin(void);

void grant_access(void);

#endif
