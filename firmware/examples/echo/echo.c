// Echoes the UART by interrupt, asleep between bytes, until the line "quit" or Ctrl-D.
#include <sec2410/sdk.h>

#define END_OF_TRANSMISSION 0x04

static uint8_t receive_buffer[256];
static uint8_t send_buffer[256];

// Follows the input, and tells when a whole line has been "quit".
static bool ends_quit_line(uint8_t byte) {
  static const char quit[] = "quit\n";
  static size_t matched;
  static bool differs;

  if (byte == '\n') {
    bool is_quit = !differs && quit[matched] == '\n';
    matched = 0;
    differs = false;
    return is_quit;
  }
  if (byte == quit[matched]) {
    matched++;
  } else {
    differs = true;
  }
  return false;
}

int main(void) {
  if (!uart_init(115200, UART_8N1)) {
    return 1;
  }
  uart_use_interrupts(receive_buffer, sizeof receive_buffer, send_buffer, sizeof send_buffer);
  uart_print("echo ready\n");

  for (uint8_t byte; (byte = uart_get()) != END_OF_TRANSMISSION;) {
    uart_put(byte);
    if (ends_quit_line(byte)) {
      break;
    }
  }
  return 0;
}
