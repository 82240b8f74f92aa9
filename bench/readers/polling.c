// A driver that never sleeps: it polls the status registers, and counts a time-out down meanwhile.
#include "driver.h"

#define MOST_POLLS 5000000u  // About a second.
#define NULL_BYTE 0x60u

static bool send(const uint8_t *bytes, size_t count) {
  SC->FCR = SC_FCR_RSE_Msk | SC_FCR_FRST_Msk;
  while (count--) {
    SC->TBR = *bytes++;
  }
  SC->FCR = SC_FCR_RSE_Msk | SC_FCR_FTE_Msk | SC_FCR_FRE_Msk;
  for (uint32_t polls = MOST_POLLS; SC->FCR & SC_FCR_FTE_Msk;) {
    if (--polls == 0) {
      return false;
    }
  }
  return true;
}

static bool receive(uint8_t *bytes, size_t count) {
  while (count--) {
    for (uint32_t polls = MOST_POLLS; !(SC->LSR & SC_LSR_DATA_READY_Msk);) {
      if (--polls == 0) {
        return false;
      }
    }
    *bytes++ = SC->RBR;
  }
  return true;
}

static bool expect_procedure_byte(uint8_t wanted) {
  uint8_t byte = NULL_BYTE;
  while (byte == NULL_BYTE) {
    if (!receive(&byte, 1)) {
      return false;
    }
  }
  return byte == wanted;
}

static bool begin(const uint8_t *header) {
  NVIC_DisableIRQ(SMART_CARD_INT_IRQn);
  return send(header, SMARTCARD_T0_HEADER) && expect_procedure_byte(header[INS]);
}

static bool end(void) {
  uint8_t sw2;
  return expect_procedure_byte(0x90) && receive(&sw2, 1) && sw2 == 0x00;
}

bool driver_write(const uint8_t header[SMARTCARD_T0_HEADER], const uint8_t *data) {
  return begin(header) && send(data, header[P3]) && end();
}

bool driver_read(const uint8_t header[SMARTCARD_T0_HEADER], uint8_t *data) {
  return begin(header) && receive(data, header[P3]) && end();
}
