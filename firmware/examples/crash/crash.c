// A common mistake, to show a crash report: the UART is used before its clock is on.
#include <sec2410/sdk.h>

__attribute__((noinline)) void uart_start(void) { UART->LCR = UART_8N1; }

int main(void) {
  uart_start();
  return 0;
}
