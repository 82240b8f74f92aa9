#include "flash.h"

#include <sec2410/spi.h>
#include <string.h>

#include "addresses.h"
#include "gpio_access.h"

#define WRDI 0x04u

#define RESET_VECTOR_OFFSET 4u
#define THUMB_BIT 0x01u

// Twice the longest operation, a chip erase.
#define BUSY_POLL_US 100u
#define BUSY_POLLS 1000u

static bool is_unprotected;

static void wake(void) { clock_enable(CLK_DEV_CLK_EN_SPI_CLK_EN_Msk); }

void flash_rest(void) { clock_disable(CLK_DEV_CLK_EN_SPI_CLK_EN_Msk); }

// A reset does not reach the flash, which may still be erasing, or in the middle of an AAI run.
static void await_idle(void) {
  for (unsigned polls = 0; polls < BUSY_POLLS && (spi_flash_status() & SPI_FLASH_BUSY); polls++) {
    wait_microseconds(BUSY_POLL_US);
  }
  if (spi_flash_status() & SPI_FLASH_AAI) {
    spi_transfer(&(uint8_t){WRDI}, 1, NULL, 0);
  }
}

uint32_t flash_open(void) {
  wake();
  await_idle();
  uint32_t size = spi_flash_size();
  flash_rest();
  return size != 0 ? size : SPI_WINDOW_SIZE;
}

void flash_read_block(uint32_t index, block_t *block) {
  wake();
  memcpy(block, spi_flash_address(index * BLOCK_BYTES), BLOCK_BYTES);
  flash_rest();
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

static rejection_t invalidate(void) {
  if (!spi_flash_size() || !spi_flash_protect(SPI_FLASH_PROTECT_NONE)) {
    return NOT_WRITABLE;
  }
  is_unprotected = true;
  bool has_mark = FLASH_WORDS[ERASING_MARK_OFFSET / 4] == WORD_OF(ERASING_MARK, 0);
  bool erased = could_boot_as_plain_image()
                    ? erase_plain_image()
                    : erase_sector(0) && (!has_mark || erase_sector(ERASING_MARK_OFFSET));
  return erased ? ACCEPTED : WRITE_FAILED;
}

rejection_t flash_invalidate(void) {
  wake();
  rejection_t rejection = invalidate();
  flash_rest();
  return rejection;
}

rejection_t flash_write_block(uint32_t index, const block_t *block) {
  uint32_t offset = index * BLOCK_BYTES;
  bool opens_sector = offset != 0 && offset % SPI_FLASH_SECTOR_SIZE == 0;
  wake();
  bool written =
      (!opens_sector || erase_sector(offset)) && spi_flash_write(offset, block, BLOCK_BYTES);
  flash_rest();
  return written ? ACCEPTED : WRITE_FAILED;
}

void flash_protect_again(void) {
  if (is_unprotected) {
    wake();
    is_unprotected = !spi_flash_protect(SPI_FLASH_PROTECT_ALL);
    flash_rest();
  }
}
