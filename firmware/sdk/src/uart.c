// The UART's set-up, its polled mode, and the calls that are the same in both modes.
#include <sec2410/clock.h>
#include <sec2410/uart.h>
#include <string.h>

#include "uart_baud.h"
#include "uart_mode.h"

#define FORMAT_BITS (UART_DATA_8 | UART_PARITY_SPACE | UART_STOP_2)
#define TRIGGER_AT_8_BYTES (2u << UART_FCR_RECV_FIFO_TRIG_Pos)

uart_errors_t uart_error_counts;

uint8_t uart_read_status(void) {
  uint8_t status = UART->LSR;
  if (status & UART_LSR_OVERRUN_ERROR_Msk) {
    uart_error_counts.overruns++;
  }
  // A break has no stop bit either, and is not counted twice.
  if (status & UART_LSR_BREAK_INT_Msk) {
    uart_error_counts.breaks++;
    return status;
  }
  if (status & UART_LSR_FRAME_ERROR_Msk) {
    uart_error_counts.framing++;
  }
  if (status & UART_LSR_PARITY_ERROR_Msk) {
    uart_error_counts.parity++;
  }
  return status;
}

static void await_status(uint8_t bit) {
  while (!(uart_read_status() & bit)) {
  }
}

static void polled_put(uint8_t byte) {
  await_status(UART_LSR_THRE_Msk);
  UART->THR = byte;
}

static int polled_get(bool wait) {
  do {
    if (uart_read_status() & UART_LSR_DATA_READY_Msk) {
      return UART->RBR;
    }
  } while (wait);
  return -1;
}

static void polled_flush(void) { await_status(UART_LSR_XMIT_EMPTY_Msk); }

static const uart_mode_t polled = {.put = polled_put, .get = polled_get, .flush = polled_flush};
const uart_mode_t *uart_mode = &polled;

bool uart_init(uint32_t baud, uint32_t format) {
  uart_baud_t setting = uart_choose_baud(baud);
  if (setting.divisor == 0 || (format & ~(uint32_t)FORMAT_BITS)) {
    return false;
  }
  uart_flush();
  clock_enable(CLK_DEV_CLK_EN_UART_CLK_EN_Msk);

  // While DLAB is set, a handler would find the divisor in place of its registers.
  uint32_t primask = critical_enter();
  UART->CTL = setting.ctl;
  UART->LCR = UART_LCR_DLAB_Msk;
  UART->DLL = (uint8_t)setting.divisor;
  UART->DLM = (uint8_t)(setting.divisor >> 8);
  UART->LCR = (uint8_t)format;
  UART->IER = 0;
  UART->MCR = 0;
  UART->FCR = UART_FCR_EXRF_Msk | UART_FCR_CLR_RCV_FIFO_Msk | UART_FCR_CLR_XMIT_FIFO_Msk |
              TRIGGER_AT_8_BYTES;
  UART->ACTV = UART_ACTV_ACTV_Msk;
  GPIO->UTIL_CONFIG1 |= GPIO_UTIL_CONFIG1_UART_ENABLE_Msk;
  uart_read_status();
  uart_error_counts = (uart_errors_t){0};
  uart_mode = &polled;
  critical_leave(primask);
  return true;
}

bool uart_is_active(void) {
  return clock_is_enabled(CLK_DEV_CLK_EN_UART_CLK_EN_Msk) && (UART->ACTV & UART_ACTV_ACTV_Msk);
}

void uart_put(uint8_t byte) { uart_mode->put(byte); }

void uart_write(const void *bytes, size_t count) {
  for (size_t i = 0; i < count; i++) {
    uart_put(((const uint8_t *)bytes)[i]);
  }
}

void uart_print(const char *text) { uart_write(text, strlen(text)); }

void uart_flush(void) {
  if (uart_is_active()) {
    uart_mode->flush();
  }
}

uint8_t uart_get(void) { return (uint8_t)uart_mode->get(true); }

size_t uart_read(void *bytes, size_t count) {
  size_t taken = 0;
  for (int byte; taken < count && (byte = uart_mode->get(false)) >= 0;) {
    ((uint8_t *)bytes)[taken++] = (uint8_t)byte;
  }
  return taken;
}

uart_errors_t uart_errors(void) {
  uint32_t primask = critical_enter();
  uart_errors_t counts = uart_error_counts;
  critical_leave(primask);
  return counts;
}
