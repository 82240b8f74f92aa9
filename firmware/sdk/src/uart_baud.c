#include "uart_baud.h"

#include <sec2410/uart.h>

// A tie goes to the first, since the datasheet calls the last one approximate.
static const struct {
  uint32_t top_baud;
  uint8_t ctl;
} clocks[] = {
    {24000000 / 16, UART_CTL_BAUD_CLK_SRC_Msk},
    {16000000 / 16, UART_CTL_BAUD_CLK_SRC_Msk | UART_CTL_BAUD_CLK_SRC_ALT_Msk},
    {1843200 / 16, 0},
};

uart_baud_t uart_choose_baud(uint32_t baud) {
  uart_baud_t best = {0};
  if (baud == 0) {
    return best;
  }
  // Errors are in thousandths of a percent of the bit time.
  uint32_t least_error = UART_TOLERANCE_PERCENT * 1000 + 1;
  for (size_t i = 0; i < sizeof clocks / sizeof clocks[0]; i++) {
    uint32_t top = clocks[i].top_baud;
    uint32_t divisor = (top + baud / 2) / baud;
    uint32_t needed = divisor * baud;
    uint32_t error = (needed > top ? needed - top : top - needed) * 1000 / (top / 100);
    if (divisor <= UINT16_MAX && error < least_error) {
      least_error = error;
      best = (uart_baud_t){.divisor = (uint16_t)divisor, .ctl = clocks[i].ctl};
    }
  }
  return best;
}
