// The least program: one line on the UART.
#include <sec2410/sdk.h>

int main(void) {
  if (!uart_init(115200, UART_8N1)) {
    return 1;
  }
  uart_print("Hello from the SEC2410!\n");
  return 0;
}
