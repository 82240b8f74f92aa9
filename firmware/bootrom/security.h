// Whether the OTP selects secure mode (22.1.2, steps 2 and 3), and the keys that follow from that.
#ifndef BOOTROM_SECURITY_H
#define BOOTROM_SECURITY_H

#include <sec2410/nvic.h>
#include <sec2410/otp.h>

#include "layout.h"
#include "rejection.h"

// Neither is a value that a skipped instruction leaves in a register, and they differ in every bit.
#define MODE_OPEN 0x5AC33CA5u
#define MODE_SECURE (~MODE_OPEN)

// The same value, but the compiler knows nothing of it, and so keeps a check that it deems idle.
__STATIC_FORCEINLINE uint32_t opaque(uint32_t value) {
  __asm__ volatile("" : "+r"(value));
  return value;
}

__STATIC_FORCEINLINE uint8_t read_otp_row(OTP_Type *otp, uint32_t row) {
  otp->ADDR = (uint16_t)row;
  otp->CMD = OTP_CMD_ALL_BANKS_Msk | OTP_CMD_READ_Msk | OTP_REDUNDANT << OTP_CMD_MODES_Pos;
  while (otp->STATUS & OTP_STATUS_BUSY_Msk) {
  }
  return otp->RD_DATA;
}

// Uses no stack, and leaves the OTP block as a reset does. Two calls share no register, so one
// glitch cannot mislead both.
__STATIC_FORCEINLINE uint32_t read_security_mode(void) {
  OTP_Type *otp = (OTP_Type *)opaque(OTP_BASE);
  while (otp->STATUS & OTP_STATUS_BUSY_Msk) {
  }
  bool secure = read_otp_row(otp, CONFIGURATION_ROW) == CONFIGURATION_SIGNATURE[0] &&
                read_otp_row(otp, CONFIGURATION_ROW + 1) == CONFIGURATION_SIGNATURE[1] &&
                read_otp_row(otp, CONFIGURATION_ROW + 4) == CONFIGURATION_SIGNATURE[2] &&
                read_otp_row(otp, CONFIGURATION_ROW + 5) == CONFIGURATION_SIGNATURE[3] &&
                (read_otp_row(otp, CONFIGURATION_ROW + 8) & CONFIGURATION_SECURE);
  otp->ADDR = 0;
  otp->CMD = OTP_CMD_ALL_BANKS_Msk;
  otp->STATUS = OTP_STATUS_READY_INTR_Msk;
  __DSB();
  NVIC->ICPR[0] = 1u << OTP_READY_IRQn;
  return opaque(secure ? MODE_SECURE : MODE_OPEN);
}

bool is_in_secure_mode(void);

// Gives the OTP's configuration in secure mode, and else one with the public key and no flags.
rejection_t read_keys(configuration_t *keys);

#endif
