// The manual's fragments of C, with what they leave out. drivers.yaml runs them.
#include <sec2410/otp.h>
#include <sec2410/sdk.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const uint8_t key[32] = "a key of thirty-two bytes, about";

static void tell(const char *name, bool worked) {
  printf("%s %s\n", name, worked ? "works" : "fails");
}

static void smartcard(void) {
  static const uint8_t command[] = {0x00, 0xA4, 0x00, 0x0C, 0x02, 0x00, 0x01};
  uint8_t response[2];
  size_t length;

  smartcard_init();
  smartcard_wait_for_card();
  smartcard_error_t error = smartcard_activate(NULL);
  if (!error) {
    error = smartcard_transmit(command, sizeof command, response, sizeof response, &length);
  }
  puts(smartcard_error_name(error));
  smartcard_deactivate();
}

static void aes(void) {
  static const uint8_t message[64];

  aes_setup_t setup = {.mode = AES_CBC, .key = key, .key_size = 32, .iv = {1, 2, 3}};
  bool done =
      aes_begin(&setup, AES_ENCRYPT) && aes_write(AES_BUFFER, message, 64) && aes_end() == 0;

  tell("AES", done);
}

void GPIO_13_IRQHandler(void) {}

static void gpio(void) {
  gpio_claim(22);
  gpio_output(22, true);
  gpio_input(13, GPIO_PULL_UP);
  gpio_interrupt(13, GPIO_EDGE_FALLING);
  gpio_led_init(GPIO_LED0, 100, 200, 0);
  gpio_led_blink(GPIO_LED0, true);
  bool ok = card_power_on_regulator(CARD_POWER_1V8);

  tell("GPIO", ok && gpio_read(22));
}

static void otp(void) {
  uint8_t copy[16];

  otp_result_t result = otp_program(0x40, key, 16, OTP_DIFFERENTIAL_REDUNDANT);
  if (result == OTP_OK) result = otp_lock();
  if (result == OTP_OK) result = otp_read(0x40, copy, 16, OTP_DIFFERENTIAL_REDUNDANT);

  tell("OTP", result == OTP_OK && !memcmp(copy, key, 16));
}

static void spi(void) {
  static const uint32_t settings = 0x5EC2410;

  spi_init(SPI_MODE_0);
  bool saved = spi_flash_protect(SPI_FLASH_PROTECT_NONE) &&
               spi_flash_erase(0xFF000, SPI_FLASH_SECTOR_SIZE) &&
               spi_flash_write(0xFF000, &settings, sizeof settings);
  spi_trace_print(saved ? "saved\n" : "failed\n");
}

static void power(void) {
  gpio_input(13, GPIO_PULL_UP);
  gpio_interrupt(13, GPIO_EDGE_FALLING);
  uart_flush();
  power_clear_wake(WAKE_ALL);
  uint32_t woken_by = power_suspend(WAKE_GPIO);
  power_use_pll();

  tell("waking", woken_by == WAKE_GPIO);
}

void TIMER_1_IRQHandler(void) { /* every 10 s */
}

bool start(void) {
  NVIC_EnableIRQ(timer_irq(1));
  timer_config_t divider = {
      .mode = TIMER_MODE_EVENT, .reload = 99, .chained = true, .edge = TIMER_EDGE_RISING};
  return timer_start(1, &divider) && timer_start_periodic(0, CLOCK_CORE_HZ / 10);
}

// Ends the run after the watchdog's reset, and hangs before it.
static void work(void) {
  if (watchdog_caused_reset()) {
    exit(0);
  }
  for (;;) {
    __WFI();
  }
}

static int watchdog(void) {
  if (watchdog_caused_reset()) {
    puts("recovered from a hang");
  }
  if (!watchdog_start(100, WATCHDOG_STALL_FOR_DEBUGGER)) {
    return 1;
  }
  for (;;) {
    work();
    watchdog_kick();
  }
}

int main(void) {
  if (!watchdog_caused_reset()) {
    smartcard();
    aes();
    gpio();
    otp();
    uart_flush();
    spi();
    puts("suspending");
    power();
    tell("timers", start());
  }
  return watchdog();
}
