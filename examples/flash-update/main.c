// Pays 30 out of a balance of 100, once, however often it is started.
#include <stdio.h>

#include "store.h"

__attribute__((section(".slot0"))) const record_t factory_record = RECORD(0u, 100u);

const record_t *slot_read(unsigned slot) {
  const record_t *record = spi_flash_address(slot * SPI_FLASH_SECTOR_SIZE);
  bool valid = record->payments == ~record->not_payments && record->balance == ~record->not_balance;
  return valid ? record : NULL;
}

bool slot_write(unsigned slot, const record_t *record) {
  uint32_t offset = slot * SPI_FLASH_SECTOR_SIZE;
  return spi_flash_protect(SPI_FLASH_PROTECT_NONE) &&
         spi_flash_erase(offset, SPI_FLASH_SECTOR_SIZE) &&
         spi_flash_write(offset, record, sizeof *record);
}

// The flash works on through a reset of the chip, and cannot be read while it is busy or in AAI
// mode.
static void await_flash(void) {
  const uint8_t write_disable = 0x04;
  while (spi_flash_status() & (SPI_FLASH_BUSY | SPI_FLASH_AAI)) {
    spi_transfer(&write_disable, 1, NULL, 0);
  }
}

int main(void) {
  spi_init(SPI_MODE_0);
  await_flash();
  const record_t *purse = store_load();
  if (purse && purse->payments == 0) {
    const record_t paid = RECORD(purse->payments + 1, purse->balance - 30);
    if (!store_save(&paid)) {
      puts("the flash failed");
      return 2;
    }
    purse = store_load();
  }
  if (!purse) {
    puts("no valid record");
    return 1;
  }
  printf("balance %lu\n", (unsigned long)purse->balance);
  return 0;
}
