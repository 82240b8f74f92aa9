// A purse in the SPI flash.
#ifndef STORE_H
#define STORE_H

#include <sec2410/spi.h>

// Each value is checked by its complement. A write or an erase that is cut short leaves some bit
// set in both, so it never passes for a record.
typedef struct {
  uint32_t payments, balance;
  uint32_t not_payments, not_balance;
} record_t;

#define RECORD(payments, balance) \
  { (payments), (balance), ~(payments), ~(balance) }

// Slot n is the start of sector n. Reading gives NULL unless it holds a valid record.
const record_t *slot_read(unsigned slot);
bool slot_write(unsigned slot, const record_t *record);

// What naive.c and safe.c do differently.
const record_t *store_load(void);
bool store_save(const record_t *record);

#endif
