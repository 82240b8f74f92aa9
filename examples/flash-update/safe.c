// Two slots. An update goes to the other one, so the old record stands until the new one is whole.
#include "store.h"

static unsigned current_slot(void) {
  const record_t *first = slot_read(0), *second = slot_read(1);
  return second && (!first || second->payments > first->payments) ? 1 : 0;
}

const record_t *store_load(void) { return slot_read(current_slot()); }

bool store_save(const record_t *record) { return slot_write(1 - current_slot(), record); }
