#include "download.h"

#include <string.h>

#include "image.h"

#define HEADER_BLOCK 1u

static struct {
  unsigned target;
  uint32_t blocks;  // How many are whole.
  size_t filled;
  block_t block, descriptor;
  region_t region;
} download;

static bool is_stored(void) { return download.target != TARGET_RAM; }

static rejection_t store(uint32_t index, const block_t *block) {
  return is_stored() ? medium_write(index, block) : ACCEPTED;
}

static rejection_t take_descriptor(void) {
  download.descriptor = download.block;
  if (is_stored()) {
    TRY(medium_open((source_t)download.target));
  }
  TRY(image_take_descriptor(&download.block.descriptor, is_stored() ? medium_blocks() : UINT32_MAX,
                            &download.region));
  // Blocks before the header would have to be written unchecked.
  return download.region.first_block == HEADER_BLOCK ? ACCEPTED : BAD_REGION;
}

static rejection_t take_header(void) {
  TRY(image_take_header(&download.block.header, &download.region, download.target == SOURCE_SPI));
  if (is_stored()) {
    TRY(medium_invalidate());
  }
  return store(HEADER_BLOCK, &download.block);
}

static rejection_t take_block(uint32_t index) {
  if (index <= HEADER_BLOCK) {
    return index == 0 ? take_descriptor() : take_header();
  }
  TRY(store(index, &download.block));
  image_take_payload(&download.block, !is_stored());
  return ACCEPTED;
}

static bool is_whole(void) { return download.blocks == HEADER_BLOCK + download.region.blocks; }

void download_begin(unsigned target) {
  download_abandon();
  download.target = target;
}

rejection_t download_take(const uint8_t *bytes, size_t count) {
  while (count > 0) {
    if (is_whole()) {
      return TOO_LONG;
    }
    size_t part = count < BLOCK_BYTES - download.filled ? count : BLOCK_BYTES - download.filled;
    memcpy(download.block.bytes + download.filled, bytes, part);
    download.filled += part;
    bytes += part;
    count -= part;
    if (download.filled == BLOCK_BYTES) {
      download.filled = 0;
      TRY(take_block(download.blocks++));
    }
  }
  return ACCEPTED;
}

rejection_t download_finish(void) {
  if (!is_whole()) {
    return TRUNCATED;
  }
  TRY(image_finish());
  TRY(store(0, &download.descriptor));
  if (is_stored()) {
    download_abandon();
  }
  return ACCEPTED;
}

void download_abandon(void) {
  medium_close();
  image_forget();
  memset(&download, 0, sizeof download);
}
