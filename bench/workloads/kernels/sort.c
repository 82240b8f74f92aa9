// Words by radix sort, halfwords by heap sort, and records by the C library's qsort.
#include <stdlib.h>
#include <string.h>

#include "kernels.h"

typedef struct {
  uint32_t block;
  uint16_t erasures, page;
} record_t;

static uint32_t words[256], spare[COUNT(words)];
static uint16_t halves[128];
static record_t records[48];

static void distribute(const uint32_t *from, uint32_t *to, int shift) {
  uint16_t starts[256] = {0};
  for (size_t i = 0; i < COUNT(words); i++) {
    starts[from[i] >> shift & 0xFF]++;
  }
  for (size_t digit = 0, total = 0; digit < COUNT(starts); digit++) {
    size_t count = starts[digit];
    starts[digit] = (uint16_t)total;
    total += count;
  }
  for (size_t i = 0; i < COUNT(words); i++) {
    to[starts[from[i] >> shift & 0xFF]++] = from[i];
  }
}

static void sift(size_t parent, size_t end) {
  uint16_t value = halves[parent];
  for (size_t child; (child = 2 * parent + 1) < end; parent = child) {
    child += child + 1 < end && halves[child + 1] > halves[child];
    if (halves[child] <= value) {
      break;
    }
    halves[parent] = halves[child];
  }
  halves[parent] = value;
}

static void heap_sort(void) {
  for (size_t parent = COUNT(halves) / 2; parent-- > 0;) {
    sift(parent, COUNT(halves));
  }
  for (size_t end = COUNT(halves) - 1; end > 0; end--) {
    uint16_t greatest = halves[0];
    halves[0] = halves[end];
    halves[end] = greatest;
    sift(0, end);
  }
}

static int by_wear(const void *left, const void *right) {
  return ((const record_t *)left)->erasures - ((const record_t *)right)->erasures;
}

uint32_t kernel_sort(uint32_t seed) {
  for (size_t i = 0; i < COUNT(words); i++) {
    words[i] = next_random(&seed);
    halves[i % COUNT(halves)] = (uint16_t)words[i];
  }
  for (size_t i = 0; i < COUNT(records); i++) {
    records[i] = (record_t){words[i], (uint16_t)(words[i] >> 20), (uint16_t)i};
  }
  for (int shift = 0; shift < 32; shift += 16) {
    distribute(words, spare, shift);
    distribute(spare, words, shift + 8);
  }
  heap_sort();
  qsort(records, COUNT(records), sizeof records[0], by_wear);
  uint32_t digest = 0;
  for (size_t i = 0; i < COUNT(records); i++) {
    digest = mix(digest, words[5 * i] + halves[2 * i] + records[i].block);
  }
  return digest;
}
