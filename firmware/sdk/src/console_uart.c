// The C library's standard streams on the UART, and its exit through SIMULATION_CTL.
#include <sec2410/simulation.h>
#include <sec2410/uart.h>
#include <unistd.h>

#pragma GCC diagnostic ignored "-Wunused-parameter"

static bool is_ready(void) { return uart_is_active() || uart_init(115200, UART_8N1); }

__attribute__((weak)) int _write(int file, const void *bytes, size_t count) {
  if (!is_ready()) {
    return -1;
  }
  uart_write(bytes, count);
  return (int)count;
}

// Waits for one byte, as a terminal does, since 0 would mean the end of the input.
__attribute__((weak)) int _read(int file, void *bytes, size_t count) {
  if (!is_ready()) {
    return -1;
  }
  if (count == 0) {
    return 0;
  }
  uint8_t *to = bytes;
  to[0] = uart_get();
  return 1 + (int)uart_read(to + 1, count - 1);
}

__attribute__((weak)) void _exit(int status) {
  uart_flush();
  simulation_end(status == 0, 0);
}
