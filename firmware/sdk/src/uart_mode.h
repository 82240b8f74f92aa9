// What the UART driver's two modes share. A program links the second only if it asks for it.
#ifndef SEC2410_UART_MODE_H
#define SEC2410_UART_MODE_H

#include <sec2410/uart.h>

typedef struct {
  void (*put)(uint8_t byte);
  // Gives -1 if there is no byte and it may not wait.
  int (*get)(bool wait);
  void (*flush)(void);
} uart_mode_t;

extern const uart_mode_t *uart_mode;
extern uart_errors_t uart_error_counts;

// The only reader of LSR, since a read clears the errors that must be counted.
uint8_t uart_read_status(void);

#endif
