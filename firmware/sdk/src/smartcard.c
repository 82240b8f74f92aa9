// From a card in the slot to APDUs: the choice of class, mode, protocol and rate (ISO/IEC 7816-3,
// 6.2.4 and 6.3.1).
#include <sec2410/clock.h>

#include "smartcard_apdu.h"

#define APDU_HEADER 4u
#define T0_OR_T1 0x3u

static smartcard_config_t settings;
static smartcard_info_t card;
static bool is_ready;

// False after a removal or a short, which no other class or reset would cure.
static bool is_still_powered(void) { return smartcard_slot_check(false) == SMARTCARD_OK; }

// The baud rate, or 0 if the codes are reserved or the settings forbid it.
static uint32_t allowed_baud(uint8_t fi_di) {
  smartcard_rate_t rate;
  if (!smartcard_rate(fi_di, settings.max_clock_hz, &rate)) {
    return 0;
  }
  uint32_t baud = CLOCK_CORE_HZ / rate.etu_cycles;
  return settings.max_baud == 0 || baud <= settings.max_baud ? baud : 0;
}

static bool is_default_rate(uint8_t fi_di) {
  return smartcard_f(fi_di) == smartcard_f(SMARTCARD_DEFAULT_FI_DI) && smartcard_d(fi_di) == 1;
}

// The card's Fi, with the largest D up to its Di that is allowed.
static uint8_t best_rate(void) {
  uint8_t best = SMARTCARD_DEFAULT_FI_DI;
  uint32_t best_baud = 0;
  for (uint8_t di = 1; di <= 0x0F; di++) {
    uint8_t fi_di = (card.atr.fi_di & 0xF0) | di;
    uint32_t baud = allowed_baud(fi_di);
    if (smartcard_d(fi_di) <= smartcard_d(card.atr.fi_di) && baud > best_baud) {
      best = fi_di;
      best_baud = baud;
    }
  }
  return is_default_rate(best) ? SMARTCARD_DEFAULT_FI_DI : best;
}

static smartcard_error_t warm_atr(void) {
  return smartcard_atr_warm(settings.max_clock_hz, &card.atr);
}

// Real cards send ATRs that are short, or have a wrong TCK. One that comes twice is not noise.
static smartcard_error_t confirm_atr(void) {
  if (card.atr.verified) {
    return SMARTCARD_OK;
  }
  smartcard_atr_t first = card.atr;
  TRY(warm_atr());
  bool same =
      first.length == card.atr.length && memcmp(first.bytes, card.atr.bytes, first.length) == 0;
  return same || card.atr.verified ? SMARTCARD_OK : SMARTCARD_BAD_ATR;
}

static smartcard_error_t cold_atr(smartcard_class_t voltage) {
  card.voltage = voltage;
  TRY(smartcard_atr_cold(voltage, settings.max_clock_hz, &card.atr));
  TRY(confirm_atr());
  bool excluded = card.atr.classes != 0 && !(card.atr.classes & voltage);
  return excluded ? SMARTCARD_UNSUPPORTED_CLASS : SMARTCARD_OK;
}

static smartcard_error_t select_class(void) {
  if (settings.voltage != SMARTCARD_CLASS_AUTO) {
    return cold_atr(settings.voltage);
  }
  smartcard_error_t error = cold_atr(SMARTCARD_CLASS_1V8);
  return error && is_still_powered() ? cold_atr(SMARTCARD_CLASS_3V0) : error;
}

static smartcard_error_t check_specific_mode(void) {
  if (!card.atr.specific) {
    return SMARTCARD_OK;
  } else if (card.atr.protocol > 1) {
    return SMARTCARD_UNSUPPORTED_PROTOCOL;
  }
  bool usable = is_default_rate(card.atr.fi_di) || allowed_baud(card.atr.fi_di) != 0;
  return usable && !card.atr.implicit_rate ? SMARTCARD_OK : SMARTCARD_UNSUPPORTED_RATE;
}

static smartcard_error_t negotiate(void) {
  unsigned offered = card.atr.protocols & T0_OR_T1;
  if (offered == 0) {
    return SMARTCARD_UNSUPPORTED_PROTOCOL;
  } else if (card.protocol > 1 || settings.prefer_t1) {
    card.protocol = offered >> 1;
  }
  card.fi_di = best_rate();
  if (card.protocol == card.atr.protocol && card.fi_di == SMARTCARD_DEFAULT_FI_DI) {
    return SMARTCARD_OK;
  }
  return smartcard_pps(&card.atr, settings.max_clock_hz, card.protocol, &card.fi_di);
}

static smartcard_error_t select_parameters(bool with_pps) {
  if (check_specific_mode() && card.atr.can_change_mode) {
    TRY(warm_atr());
    TRY(confirm_atr());
  }
  TRY(check_specific_mode());
  card.protocol = card.atr.protocol;
  card.fi_di = card.atr.specific ? card.atr.fi_di : SMARTCARD_DEFAULT_FI_DI;
  return with_pps && !card.atr.specific ? negotiate() : SMARTCARD_OK;
}

static smartcard_error_t start_protocol(void) {
  smartcard_error_t error = select_parameters(!settings.no_pps);
  // 9.1: a card whose PPS has failed is deactivated.
  if (error == SMARTCARD_PPS_FAILED && card.atr.protocol <= 1) {
    TRY(cold_atr(card.voltage));
    error = select_parameters(false);
  }
  TRY(error);
  smartcard_parameters_t parameters =
      smartcard_parameters(&card.atr, card.protocol, card.fi_di, settings.max_clock_hz);
  TRY(smartcard_link_set(&parameters));
  smartcard_rate_t rate;
  smartcard_rate(parameters.fi_di, parameters.max_clock_hz, &rate);
  card.clock_hz = CLOCK_CORE_HZ / rate.divisor;
  card.baud = CLOCK_CORE_HZ / rate.etu_cycles;
  return card.protocol == 1 ? smartcard_t1_start(&card.atr, settings.ifsd) : SMARTCARD_OK;
}

// A removal or a short has deactivated the card already, and later calls report it.
static smartcard_error_t give_up(smartcard_error_t error) {
  is_ready = false;
  if (is_still_powered()) {
    smartcard_deactivate();
  }
  return error;
}

static smartcard_error_t start_after(smartcard_error_t atr_error) {
  smartcard_error_t error = atr_error ? atr_error : start_protocol();
  is_ready = true;
  return error ? give_up(error) : SMARTCARD_OK;
}

smartcard_error_t smartcard_activate(const smartcard_config_t *config) {
  settings = config ? *config : (smartcard_config_t){0};
  smartcard_deactivate();
  return start_after(select_class());
}

static smartcard_error_t check_ready(void) {
  TRY(smartcard_slot_check(false));
  return is_ready ? SMARTCARD_OK : SMARTCARD_NOT_ACTIVE;
}

smartcard_error_t smartcard_warm_reset(void) {
  TRY(check_ready());
  smartcard_error_t error = warm_atr();
  return start_after(error ? error : confirm_atr());
}

const smartcard_info_t *smartcard_info(void) { return &card; }

smartcard_error_t smartcard_transmit(const uint8_t *command, size_t command_length,
                                     uint8_t *response, size_t capacity, size_t *length) {
  *length = 0;
  TRY(check_ready());
  // A class of FF would be a PPS.
  if (command_length < APDU_HEADER || command[0] == 0xFF || capacity < 2) {
    return SMARTCARD_BAD_ARGUMENT;
  }
  response_t buffer = {.bytes = response, .capacity = capacity};
  smartcard_slot_limit(settings.max_command_ms);
  smartcard_error_t error = card.protocol == 1
                                ? smartcard_t1_transmit(command, command_length, &buffer)
                                : smartcard_t0_transmit(command, command_length, &buffer);
  smartcard_slot_limit(0);
  switch (error) {
    case SMARTCARD_OK:
      *length = response_overflows(&buffer) ? 0 : buffer.length;
      return response_overflows(&buffer) ? SMARTCARD_RESPONSE_TOO_LONG : SMARTCARD_OK;
    case SMARTCARD_BAD_ARGUMENT:
    case SMARTCARD_ABORTED:
    case SMARTCARD_RESYNCHRONIZED:
      return error;
    default:
      return give_up(error);
  }
}
