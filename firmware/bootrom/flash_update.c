#include "flash_update.h"

#include <sec2410/spi.h>

#include "addresses.h"
#include "gpio_access.h"

#define WRDI 0x04u
#define BP0_POSITION 2u
#define RESET_VECTOR_OFFSET 4u
#define THUMB_BIT 0x01u

// Twice the longest operation, a chip erase.
#define BUSY_POLL_US 100u
#define BUSY_POLLS 1000u

static uint8_t lifted_protection;

void flash_await_idle(void) {
  for (unsigned polls = 0; polls < BUSY_POLLS && (spi_flash_status() & SPI_FLASH_BUSY); polls++) {
    wait_microseconds(BUSY_POLL_US);
  }
  if (spi_flash_status() & SPI_FLASH_AAI) {
    spi_transfer(&(uint8_t){WRDI}, 1, NULL, 0);
  }
}

// The status does not tell of an erase that has failed.
static bool erase_sector(uint32_t offset) {
  bool erased = spi_flash_erase(offset, SPI_FLASH_SECTOR_SIZE);
  for (uint32_t index = 0; erased && index < SPI_FLASH_SECTOR_SIZE / 4; index++) {
    erased = FLASH_WORDS[offset / 4 + index] == ERASED_WORD;
  }
  return erased;
}

static bool clear_thumb_bit(void) {
  uint8_t byte = *(const uint8_t *)spi_flash_address(RESET_VECTOR_OFFSET);
  uint8_t cleared = byte & ~THUMB_BIT;
  return byte == cleared || spi_flash_write(RESET_VECTOR_OFFSET, &cleared, 1);
}

// A plain image has no MAC, and an erase that is cut short may damage anything but its first two
// words. So one bit stops it from booting, which is written whole or not at all. The erase of the
// first sector sets that bit again, and for so long the mark in the second stands in for it.
static bool erase_plain_image(void) {
  return clear_thumb_bit() && erase_sector(ERASING_MARK_OFFSET) &&
         spi_flash_write(ERASING_MARK_OFFSET, ERASING_MARK, sizeof ERASING_MARK - 1) &&
         erase_sector(0) && erase_sector(ERASING_MARK_OFFSET);
}

// An erase only sets bits, and no stack pointer has bit 28.
static bool could_boot_as_plain_image(void) { return !(FLASH_WORDS[0] & 1u << 28); }

rejection_t flash_invalidate(void) {
  uint8_t protection = (spi_flash_status() & SPI_FLASH_BP) >> BP0_POSITION & SPI_FLASH_PROTECT_ALL;
  if (!spi_flash_size() || !spi_flash_protect(SPI_FLASH_PROTECT_NONE)) {
    return NOT_WRITABLE;
  }
  lifted_protection = protection;
  bool has_mark = FLASH_WORDS[ERASING_MARK_OFFSET / 4] == WORD_OF(ERASING_MARK, 0);
  bool erased = could_boot_as_plain_image()
                    ? erase_plain_image()
                    : erase_sector(0) && (!has_mark || erase_sector(ERASING_MARK_OFFSET));
  return erased ? ACCEPTED : WRITE_FAILED;
}

rejection_t flash_write_block(uint32_t index, const block_t *block) {
  uint32_t offset = index * BLOCK_BYTES;
  bool opens_sector = offset != 0 && offset % SPI_FLASH_SECTOR_SIZE == 0;
  return (!opens_sector || erase_sector(offset)) && spi_flash_write(offset, block, BLOCK_BYTES)
             ? ACCEPTED
             : WRITE_FAILED;
}

void flash_protect_again(void) {
  if (lifted_protection != SPI_FLASH_PROTECT_NONE && spi_flash_protect(lifted_protection)) {
    lifted_protection = SPI_FLASH_PROTECT_NONE;
  }
}
