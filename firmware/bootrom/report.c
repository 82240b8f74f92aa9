#include "report.h"

#include <sec2410/intrinsics.h>
#include <string.h>

report_t report;

void report_publish(bool has_host) {
  uint32_t word;
  memcpy(&word, &report, sizeof word);
  CLK->SIMULATION_CTL = word << CLK_SIMULATION_CTL_USER_DEF_Pos | CLK_SIMULATION_CTL_FW_ERROR_Msk |
                        (has_host ? 0 : CLK_SIMULATION_CTL_EOT_Msk);
  __DSB();
}
