// The UART (datasheet chapter 9). It is polled until uart_use_interrupts is called.
#ifndef SEC2410_UART_H
#define SEC2410_UART_H

#include <sec2410.h>
#include <stdbool.h>
#include <stddef.h>

// A format is one of each group, joined with |.
enum {
  UART_DATA_5 = 0,
  UART_DATA_6 = 1,
  UART_DATA_7 = 2,
  UART_DATA_8 = 3,

  UART_PARITY_NONE = 0,
  UART_PARITY_ODD = UART_LCR_PARITY_EN_Msk,
  UART_PARITY_EVEN = UART_PARITY_ODD | UART_LCR_PARITY_SEL_Msk,
  UART_PARITY_MARK = UART_PARITY_ODD | UART_LCR_STICK_PARITY_Msk,
  UART_PARITY_SPACE = UART_PARITY_EVEN | UART_LCR_STICK_PARITY_Msk,

  UART_STOP_1 = 0,
  UART_STOP_2 = UART_LCR_STOP_BITS_Msk,  // 1.5 with five data bits.

  UART_8N1 = UART_DATA_8 | UART_PARITY_NONE | UART_STOP_1,
};

#define UART_TOLERANCE_PERCENT 2u

// Counts since uart_init. A byte with an error is still delivered, and a break reads as 0.
typedef struct {
  uint32_t parity;
  uint32_t framing;
  uint32_t breaks;
  uint32_t overruns;  // Times that the hardware's FIFO lost bytes.
  uint32_t dropped;   // Bytes that found the receive buffer full.
} uart_errors_t;

// Sends what is left, discards unread input, and starts the UART afresh, polled. Returns false and
// changes nothing if no clock gives the rate within the tolerance, or if the format is none.
__attribute__((warn_unused_result)) bool uart_init(uint32_t baud, uint32_t format);

// After uart_init, moves bytes by interrupt through these buffers, which must hold a byte or more.
// From then on the driver needs privilege, and sleeps while it waits. It still works in a handler
// or with interrupts masked. A program that calls this leaves UART_INT_IRQHandler to the driver.
void uart_use_interrupts(uint8_t *receive, size_t receive_size, uint8_t *send, size_t send_size);

// Whether the UART has its clock and is switched on.
bool uart_is_active(void);

// These wait for room, and translate no line ends.
void uart_put(uint8_t byte);
void uart_write(const void *bytes, size_t count);
void uart_print(const char *text);

// Waits until the last stop bit has left. Does nothing unless the UART is active.
void uart_flush(void);

// Waits for a byte.
uint8_t uart_get(void);

// Takes up to that many bytes without waiting, and returns how many.
size_t uart_read(void *bytes, size_t count);

uart_errors_t uart_errors(void);

#endif
