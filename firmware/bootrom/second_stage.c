// The search for an image (22.1.1 and 22.1.2).
#include "second_stage.h"

#include <sec2410/startup.h>
#include <string.h>

#include "dfu.h"
#include "flash.h"
#include "image.h"
#include "launch.h"
#include "medium.h"
#include "report.h"
#include "security.h"

extern char __vectors_start[], __bss_start[], __bss_end[];

// Neither is on the stack: see image.c.
static block_t block;
static region_t region;

static rejection_t load_image(source_t source) {
  TRY(medium_open(source));
  TRY(medium_read(0, &block));
  TRY(image_take_descriptor(&block.descriptor, medium_blocks(), &region));
  TRY(medium_read(region.first_block, &block));
  TRY(image_take_header(&block.header, &region, source == SOURCE_SPI));
  for (uint32_t index = 1; index < region.blocks; index++) {
    TRY(medium_read(region.first_block + index, &block));
    image_take_payload(&block, true);
  }
  return image_finish();
}

// After these, the later sources are not tried: 22.1.3.1 step 4, and 22.1.4 step 2.
static bool ends_search(rejection_t rejection) {
  bool is_of_header = rejection >= NO_HEADER && rejection <= WRONG_AES_KEY;
  return rejection == BAD_SECTION || (is_of_header && (report.flags & REPORT_SECURE));
}

static void search(rejection_t of_flash) {
  for (source_t source = SOURCE_SPI; source < SOURCE_COUNT; source++) {
    rejection_t rejection =
        source == SOURCE_SPI && of_flash != ACCEPTED ? of_flash : load_image(source);
    medium_close();
    if (rejection == ACCEPTED) {
      launch();
    }
    image_forget();
    memset(&block, 0, sizeof block);
    report.of_source[source] = rejection;
    if (ends_search(rejection)) {
      return;
    }
  }
}

void second_stage(uint32_t finding) {
  memset(__bss_start, 0, (size_t)(__bss_end - __bss_start));
  SCB->VTOR = (uint32_t)__vectors_start;
  flash_rest();
  report.flags = is_in_secure_mode() ? REPORT_SECURE : 0;
  if (finding == FINDING_UPDATE_REQUESTED) {
    report.flags |= REPORT_UPDATE_REQUESTED;
  } else {
    search((rejection_t)finding);
  }
  dfu_serve();
}
