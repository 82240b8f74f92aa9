// A 256-bit power by Montgomery multiplication, as in checking a signature.
#include <stdbool.h>
#include <string.h>

#include "kernels.h"

#define LIMBS 8

typedef struct {
  uint32_t limbs[LIMBS];
} number_t;

static bool is_below(const uint32_t *left, const uint32_t *right) {
  for (int i = LIMBS - 1; i >= 0; i--) {
    if (left[i] != right[i]) {
      return left[i] < right[i];
    }
  }
  return false;
}

static void subtract(uint32_t *from, const uint32_t *amount) {
  int64_t borrow = 0;
  for (int i = 0; i < LIMBS; i++) {
    borrow += (int64_t)from[i] - amount[i];
    from[i] = (uint32_t)borrow;
    borrow >>= 32;
  }
}

static void add_product(uint32_t *sum, const uint32_t *limbs, uint32_t factor) {
  uint64_t carry = 0;
  for (int i = 0; i < LIMBS; i++) {
    carry += (uint64_t)limbs[i] * factor + sum[i];
    sum[i] = (uint32_t)carry;
    carry >>= 32;
  }
  carry += sum[LIMBS];
  sum[LIMBS] = (uint32_t)carry;
  sum[LIMBS + 1] += (uint32_t)(carry >> 32);
}

static number_t multiply(const number_t *left, const number_t *right, const number_t *modulus,
                         uint32_t inverse) {
  uint32_t sum[2 * LIMBS + 1] = {0};
  for (int i = 0; i < LIMBS; i++) {
    add_product(&sum[i], left->limbs, right->limbs[i]);
    add_product(&sum[i], modulus->limbs, sum[i] * -inverse);
  }
  if (sum[2 * LIMBS] || !is_below(&sum[LIMBS], modulus->limbs)) {
    subtract(&sum[LIMBS], modulus->limbs);
  }
  number_t product;
  memcpy(product.limbs, &sum[LIMBS], sizeof product.limbs);
  return product;
}

uint32_t kernel_modular_power(uint32_t seed) {
  number_t base, modulus;
  for (int i = 0; i < LIMBS; i++) {
    base.limbs[i] = next_random(&seed) >> 1;
    modulus.limbs[i] = next_random(&seed) | 0x80000001u;
  }
  uint32_t inverse = 1;
  for (int i = 0; i < 5; i++) {
    inverse *= 2 - modulus.limbs[0] * inverse;
  }
  number_t power = base;
  for (uint32_t exponent = next_random(&seed) % 128 + 128; exponent > 1; exponent >>= 1) {
    power = multiply(&power, &power, &modulus, inverse);
    if (exponent & 1) {
      power = multiply(&power, &base, &modulus, inverse);
    }
  }
  return mix(power.limbs[0], power.limbs[LIMBS - 1]);
}
