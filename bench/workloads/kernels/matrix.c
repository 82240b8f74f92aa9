// A fixed-point matrix product, whose rows are then normalised.
#include "kernels.h"

#define ORDER 12

static int16_t left[ORDER][ORDER], right[ORDER][ORDER];
static int32_t product[ORDER][ORDER];

static uint32_t square_root(uint32_t square) {
  uint32_t root = 1u << (33 - __builtin_clz(square)) / 2;
  for (uint32_t next; (next = (root + square / root) / 2) < root;) {
    root = next;
  }
  return root;
}

static uint32_t normalise(int32_t row[ORDER]) {
  uint32_t square = 1, digest = 0;
  for (int i = 0; i < ORDER; i++) {
    square += (uint32_t)(row[i] * row[i]);
  }
  int32_t length = (int32_t)square_root(square);
  for (int i = 0; i < ORDER; i++) {
    row[i] = row[i] * 4096 / length;
    digest = mix(digest, (uint32_t)row[i]);
  }
  return digest;
}

uint32_t kernel_matrix(uint32_t seed) {
  for (int row = 0; row < ORDER; row++) {
    for (int column = 0; column < ORDER; column++) {
      left[row][column] = (int16_t)next_random(&seed) >> 4;
      right[column][row] = (int16_t)(seed >> 16) >> 4;
    }
  }
  uint32_t digest = 0;
  for (int row = 0; row < ORDER; row++) {
    for (int column = 0; column < ORDER; column++) {
      int32_t sum = 0;
      for (int i = 0; i < ORDER; i++) {
        sum += left[row][i] * right[i][column];
      }
      product[row][column] = sum >> 12;
    }
    digest = mix(digest, normalise(product[row]));
  }
  return digest;
}
