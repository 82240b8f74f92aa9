// Why the chip is in update mode. The first word goes to SIMULATION_CTL, and all of it to the host.
#ifndef BOOTROM_REPORT_H
#define BOOTROM_REPORT_H

#include "medium.h"

#define REPORT_SECURE 0x1u
#define REPORT_UPDATE_REQUESTED 0x2u

typedef struct {
  uint8_t of_source[SOURCE_COUNT];  // A rejection_t; ACCEPTED for one that was not tried.
  uint8_t flags;
  uint8_t of_download;
} report_t;

extern report_t report;

// Sets FW_ERROR, and for a boot that nobody can mend EOT too, which silicon ignores.
void report_publish(bool has_host);

#endif
