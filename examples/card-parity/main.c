// Reads the first word of a file on the built-in T=0 card, through whichever driver is linked.
#include <sec2410/semihosting.h>
#include <sec2410/smartcard.h>

static void require(bool condition, const char *complaint) {
  if (!condition) {
    semihosting_print(complaint);
    smartcard_deactivate();
    semihosting_exit(1);
  }
}

// Returns the response's data as text.
static const char *transmit(const uint8_t *command, size_t command_length) {
  static uint8_t response[16];
  size_t length;
  require(smartcard_transmit(command, command_length, response, sizeof response, &length) ==
              SMARTCARD_OK,
          "the exchange failed\n");
  require(response[length - 2] == 0x90 && response[length - 1] == 0x00, "the card refused\n");
  response[length - 2] = '\0';
  return (const char *)response;
}

int main(void) {
  // All that the naive driver can do, so both put the same characters on the line.
  static const smartcard_config_t plain = {.voltage = SMARTCARD_CLASS_3V0, .no_pps = true};
  static const uint8_t select[] = {0x00, 0xA4, 0x00, 0x0C, 0x02, 0x00, 0x01};
  static const uint8_t read_binary[] = {0x00, 0xB0, 0x00, 0x00, 0x05};

  smartcard_init();
  require(smartcard_activate(&plain) == SMARTCARD_OK, "the activation failed\n");
  semihosting_print("card ready\n");

  transmit(select, sizeof select);
  const char *text = transmit(read_binary, sizeof read_binary);
  semihosting_print("read: ");
  semihosting_print(text);
  semihosting_print("\n");
  smartcard_deactivate();
  return 0;
}
