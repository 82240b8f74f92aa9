#include "medium.h"

#include <sec2410/card_power.h>
#include <sec2410/sd.h>
#include <string.h>

#include "flash.h"
#include "gpio_access.h"

#define PULL_UP_US 2u
#define CARD_TRIES 3u

// Its slot is 0 unless a card is open.
static sd_card_t card;
static uint32_t blocks;
static block_t read_back;

// A card has shorted its supply.
void GPIO_8_IRQHandler(void) { card_power_off(CARD_POWER_FET1); }
void GPIO_9_IRQHandler(void) { card_power_off(CARD_POWER_FET2); }

static rejection_t open_card(unsigned slot) {
  sd_init_switches(slot);
  wait_microseconds(PULL_UP_US);
  if (!sd_is_present(slot)) {
    return NO_CARD;
  }
  card.slot = slot;
  for (unsigned tries = 0; tries < CARD_TRIES; tries++) {
    sd_result_t result = sd_start(&card);
    if (result == SD_OK) {
      blocks = card.sectors;
      return ACCEPTED;
    } else if (result != SD_ERROR_CRC) {
      break;
    }
  }
  return CARD_NOT_STARTED;
}

rejection_t medium_open(source_t source) {
  if (source != SOURCE_SPI) {
    return open_card(source);
  }
  blocks = flash_open() / BLOCK_BYTES;
  return ACCEPTED;
}

uint32_t medium_blocks(void) { return blocks; }

rejection_t medium_read(uint32_t index, block_t *block) {
  if (card.slot == 0) {
    flash_read_block(index, block);
    return ACCEPTED;
  }
  for (unsigned tries = 0; tries < CARD_TRIES; tries++) {
    if (sd_read(&card, index, block) == SD_OK) {
      return ACCEPTED;
    }
  }
  return READ_FAILED;
}

static rejection_t write_card(uint32_t index, const block_t *block) {
  for (unsigned tries = 0; tries < CARD_TRIES; tries++) {
    if (sd_write(&card, index, block) == SD_OK && sd_read(&card, index, &read_back) == SD_OK &&
        memcmp(block, &read_back, BLOCK_BYTES) == 0) {
      return ACCEPTED;
    }
  }
  return WRITE_FAILED;
}

rejection_t medium_invalidate(void) {
  static const block_t zeros;
  if (card.slot == 0) {
    return flash_invalidate();
  }
  return sd_is_protected(card.slot) ? NOT_WRITABLE : write_card(0, &zeros);
}

rejection_t medium_write(uint32_t index, const block_t *block) {
  return card.slot == 0 ? flash_write_block(index, block) : write_card(index, block);
}

void medium_close(void) {
  flash_protect_again();
  if (card.slot != 0) {
    sd_stop(&card);
    card.slot = 0;
  }
}
