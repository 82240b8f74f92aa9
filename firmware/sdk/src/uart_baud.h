// The choice of a baud clock and a divisor (datasheet 9.6.11 and table 9.22).
#ifndef SEC2410_UART_BAUD_H
#define SEC2410_UART_BAUD_H

#include <stdint.h>

typedef struct {
  uint16_t divisor;  // 0 if no setting is within the tolerance.
  uint8_t ctl;
} uart_baud_t;

uart_baud_t uart_choose_baud(uint32_t baud);

#endif
