// One slot, updated in place. From the erase until the end of the write there is no record.
#include "store.h"

const record_t *store_load(void) { return slot_read(0); }

bool store_save(const record_t *record) { return slot_write(0, record); }
