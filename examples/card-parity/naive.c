// A T=0 driver that works on a clean line. Its mistake is deliberate: it leaves character
// repetition (LCR.CRE) off, and never looks at LSR's errors. Do not copy it.
#include <sec2410/sdk.h>

#define CLOCK_DIVISOR 15u  // 4 MHz
#define RESET_ETUS 112u
#define TS_WAIT_ETUS 120u
#define TURNAROUND_ETUS 16u
#define NULL_BYTE 0x60u

enum { INS = 1, P3 = 4, HEADER = 5 };

static void send(const uint8_t *bytes, size_t count) {
  for (size_t i = 0; i < count; i++) {
    SC->TBR = bytes[i];
  }
  SC->FCR = SC_FCR_RSE_Msk | SC_FCR_FTE_Msk | SC_FCR_FRE_Msk;
}

// Interrupts are masked, so a request only ends the sleep.
static void sleep_until(const volatile uint8_t *status, uint8_t flag) {
  while (!(*status & flag)) {
    __WFI();
    NVIC_ClearPendingIRQ(SMART_CARD_INT_IRQn);
  }
}

static void pause_ms(unsigned ms) {
  SC->DCL = (uint8_t)(ms * 10);
  SC->DCM = (uint8_t)(ms * 10 >> 8);
  SC->LCR = SC_LCR_DCEN_Msk;
  sleep_until(&SC->PRIP, SC_PRIP_GPT_Msk);
  SC->LCR = 0;
}

static uint8_t receive(void) {
  SC->FCR |= SC_FCR_RSE_Msk;
  sleep_until(&SC->LSR, SC_LSR_DATA_READY_Msk);
  return SC->RBR;
}

static uint8_t receive_procedure_byte(void) {
  uint8_t byte;
  do {
    byte = receive();
  } while (byte == NULL_BYTE);
  return byte;
}

void smartcard_init(void) {
  __disable_irq();
  clock_enable(CLK_DEV_CLK_EN_SC_CLK_EN_Msk);
  GPIO->PIN_MUX_SEL &= ~GPIO_PIN_MUX_SEL_SC_GPIO_EN_Msk;
  SC->PRIE = SC_PRIE_GPT_Msk;
  SC->IEN = SC_IEN_RDAI_Msk | SC_IEN_PRTI_Msk;
  SC->BMC = SC_BMC_GIE_Msk;
  NVIC_EnableIRQ(SMART_CARD_INT_IRQn);
}

smartcard_error_t smartcard_activate(const smartcard_config_t *config) {
  (void)config;
  if (!card_power_on_regulator(CARD_POWER_3V0)) {
    return SMARTCARD_SHORT_CIRCUIT;
  }
  pause_ms(100);
  SC->CTL = SC_CTL_INTERFACE_ENABLE_Msk | SC_CTL_SC_MODE_Msk | SC_CTL_SC_SLOW_CLK_Msk;
  SC->DLL = 372u * CLOCK_DIVISOR / 31u;
  SC->CLK_DIV = CLOCK_DIVISOR;
  SC->BGT = RESET_ETUS;
  SC->EGT = TS_WAIT_ETUS;
  SC->PRM = SC_PRM_ATR_Msk;
  SC->FCR = SC_FCR_RSE_Msk | SC_FCR_FRE_Msk;
  SC->ICR = SC_ICR_IO_Msk | SC_ICR_IOPU_Msk | SC_ICR_ENG_Msk;

  // The ATR of a card with T=0 alone: TS, T0, and the bytes that T0 announces.
  receive();
  uint8_t t0 = receive();
  for (int left = __builtin_popcount(t0 >> 4) + (t0 & 0x0F); left > 0; left--) {
    receive();
  }
  pause_ms(2);
  SC->TCTL = SC_TCTL_RSG_Msk;
  SC->EGT = 0;
  SC->BGT = TURNAROUND_ETUS;
  SC->PRM = 0;
  SC->ICR |= SC_ICR_ENG_Msk;
  return SMARTCARD_OK;
}

smartcard_error_t smartcard_transmit(const uint8_t *command, size_t command_length,
                                     uint8_t *response, size_t capacity, size_t *length) {
  *length = 0;
  size_t expected = command_length == HEADER ? command[P3] : 0;
  if (expected + 2 > capacity) {
    return SMARTCARD_RESPONSE_TOO_LONG;
  }
  send(command, HEADER);
  uint8_t procedure = receive_procedure_byte();
  if (procedure == command[INS]) {
    if (command_length > HEADER) {
      send(command + HEADER, command[P3]);
    }
    while (*length < expected) {
      response[(*length)++] = receive();
    }
    procedure = receive_procedure_byte();
  }
  response[(*length)++] = procedure;
  response[(*length)++] = receive();
  return SMARTCARD_OK;
}

void smartcard_deactivate(void) {
  SC->ICR = SC_ICR_IO_Msk | SC_ICR_IOPU_Msk;
  SC->ICR = SC_ICR_IO_Msk | SC_ICR_IOPU_Msk | SC_ICR_CSTP_Msk;
  SC->ICR = SC_ICR_CSTP_Msk;
  card_power_off(CARD_POWER_REGULATOR);
}
