// Takes lines on the UART. It accepts one that came whole, and asks again for one that was damaged.
#include <sec2410/uart.h>

static uint32_t line_errors(void) {
  uart_errors_t errors = uart_errors();
  return errors.parity + errors.framing + errors.overruns;
}

// False if the line was damaged, or did not fit.
static bool read_line(char *line, size_t size) {
  uint32_t errors_before = line_errors();
  size_t length = 0;
  bool fits = true;
  for (uint8_t byte = uart_get(); byte != '\n'; byte = uart_get()) {
    if (length + 1 < size) {
      line[length++] = (char)byte;
    } else {
      fits = false;
    }
  }
  line[length] = '\0';
  return fits && line_errors() == errors_before;
}

int main(void) {
  if (!uart_init(115200, UART_DATA_8 | UART_PARITY_EVEN | UART_STOP_1)) {
    return 1;
  }
  uart_print("ready\n");
  for (;;) {
    char line[32];
    if (read_line(line, sizeof line)) {
      uart_print("accepted ");
      uart_print(line);
      uart_print("\n");
    } else {
      uart_print("again\n");
    }
  }
}
