// A file system's tables: a hashed directory of names, and chains of clusters.
#include <string.h>

#include "kernels.h"

#define END_OF_CHAIN 0xFFFFu

typedef struct {
  char name[14];
  uint16_t first;
  uint32_t size;
} entry_t;

static entry_t directory[64];
static uint16_t clusters[1024];

static entry_t *look_up(const char *name) {
  uint32_t hash = 5381;
  for (size_t i = 0, length = strlen(name); i < length; i++) {
    hash = hash * 33 + (uint8_t)name[i];
  }
  for (;; hash++) {
    entry_t *entry = &directory[hash % COUNT(directory)];
    if (!entry->name[0] || strcmp(entry->name, name) == 0) {
      return entry;
    }
  }
}

static void append_cluster(entry_t *entry, size_t free) {
  while (clusters[free]) {
    free = (free + 1) % COUNT(clusters);
  }
  uint16_t *link = &entry->first;
  while (*link != END_OF_CHAIN) {
    link = &clusters[*link];
  }
  *link = (uint16_t)free;
  clusters[free] = END_OF_CHAIN;
  entry->size += 512;
}

uint32_t kernel_table(uint32_t seed) {
  static const char *const stems[] = {"LOG", "KEYS", "CONFIG", "FIRMWARE"};
  memset(directory, 0, sizeof directory);
  memset(clusters, 0, sizeof clusters);
  clusters[0] = END_OF_CHAIN;
  uint32_t digest = 0;
  for (int i = 0; i < 96; i++) {
    uint32_t random = next_random(&seed);
    char name[sizeof directory[0].name];
    strcpy(name, stems[random % COUNT(stems)]);
    strcat(name, "0.BIN");
    *strchr(name, '0') += (random >> 8) % 10;
    entry_t *entry = look_up(name);
    if (!entry->name[0]) {
      strcpy(entry->name, name);
      entry->first = END_OF_CHAIN;
    }
    for (int count = 0; count < 4; count++) {
      append_cluster(entry, random >> 22);
    }
    digest = mix(digest, entry->size + entry->first);
  }
  return digest;
}
