// The UART driver, with the UART's output looped back to its input.
#include <string.h>

#include "selftest.h"

static const char text[] = "The quick brown fox jumps over the lazy dog";
static char got[sizeof text];

static bool chooses(uint32_t baud, uint8_t ctl, uint32_t divisor) {
  CHECK(uart_init(baud, UART_8N1));
  UART->LCR |= UART_LCR_DLAB_Msk;
  bool right = UART->CTL == ctl && (uint32_t)(UART->DLM << 8 | UART->DLL) == divisor;
  UART->LCR = UART_8N1;
  return right;
}

static void start(uint32_t format) {
  CHECK(uart_init(1000000, format));
  UART->MCR = UART_MCR_LOOPBACK_Msk;
}

// The first three are rows of datasheet tables 9.20 and 9.21.
static void test_settings(void) {
  CHECK(chooses(50, 0x01, 30000));
  CHECK(chooses(2400, 0x01, 625));
  CHECK(chooses(1000000, 0x09, 1));
  CHECK(chooses(115200, 0x00, 1));
  CHECK(chooses(10, 0x00, 11520));
  CHECK(chooses(1020000, 0x09, 1));
  CHECK(!uart_init(1020100, UART_8N1));
  CHECK(!uart_init(230400, UART_8N1));
  CHECK(!uart_init(0, UART_8N1));
  CHECK(!uart_init(1, UART_8N1));
  CHECK(!uart_init(UINT32_MAX, UART_8N1));
  CHECK(!uart_init(9600, UART_LCR_DLAB_Msk));
}

static void test_polling(void) {
  start(UART_DATA_7 | UART_PARITY_EVEN | UART_STOP_2);
  CHECK(UART->LCR == 0x1E);
  CHECK(uart_read(got, sizeof got) == 0);
  uart_put(0xC1);
  CHECK(uart_get() == 0x41);

  uart_write(text, 17);
  uart_flush();
  CHECK(uart_read(got, sizeof got) == 16 && memcmp(got, text, 16) == 0);
  CHECK(uart_errors().overruns == 1);

  UART->LCR |= UART_LCR_BREAK_CTL_Msk;
  CHECK(uart_get() == 0);
  UART->LCR &= ~UART_LCR_BREAK_CTL_Msk;
  CHECK(uart_errors().breaks == 1 && uart_errors().framing == 0);
}

// Sends more than either buffer holds.
static void test_buffers(void) {
  static uint8_t receive[40], send[3];
  start(UART_8N1);
  uart_use_interrupts(receive, sizeof receive, send, sizeof send);
  uart_put('!');
  CHECK(uart_get() == '!');

  uart_print(text);
  uart_flush();
  CHECK(uart_read(got, sizeof got) == 40 && memcmp(got, text, 40) == 0);
  CHECK(uart_errors().dropped == 3 && uart_errors().overruns == 0);
}

void SVC_Handler(void) { test_buffers(); }

void test_uart(void) {
  test_settings();
  test_polling();
  test_buffers();

  __asm__ volatile("svc 0" ::: "memory");
  uint32_t primask = critical_enter();
  test_buffers();
  critical_leave(primask);

  test_polling();
}
