// A card's nested BER-TLV records, some of them damaged, are built and then validated.
#include <stdbool.h>

#include "kernels.h"

#define CONSTRUCTED 0x20u
#define LONG_TAG 0x1Fu
#define LONG_LENGTH 0x81u

enum {
  NAME = 0x50,
  ACCOUNT = 0x5A,
  TEMPLATE = 0x70,
  FLAGS = 0x82,
  EXPIRY = 0x5F24,
  AMOUNT = 0x9F02,
  DIRECTORY = 0xBF0C
};

static uint8_t *build(uint8_t *out, int depth, uint32_t *seed) {
  static const uint16_t tags[] = {NAME, ACCOUNT, FLAGS, EXPIRY, AMOUNT, TEMPLATE, DIRECTORY};
  for (uint32_t count = 2 + next_random(seed) % 3; count--;) {
    uint32_t random = next_random(seed);
    size_t kind = random % (depth ? COUNT(tags) : COUNT(tags) - 2);
    if (tags[kind] > 0xFF) {
      *out++ = tags[kind] >> 8;
    }
    *out++ = (uint8_t)tags[kind];
    if (kind >= COUNT(tags) - 2) {
      *out = LONG_LENGTH;
      uint8_t *end = build(out + 2, depth - 1, seed);
      out[1] = (uint8_t)(end - out - 2);
      out = end;
    } else {
      *out++ = 2 + (random >> 8) % 7;
      for (int length = out[-1]; length--;) {
        random = next_random(seed);
        *out++ = (random >> 8) % 10 << 4 | random % 11;
      }
    }
  }
  return out;
}

static bool passes_luhn(const uint8_t *value, size_t length) {
  unsigned sum = 0;
  for (size_t i = 0; i < length; i++) {
    unsigned doubled = 2 * (value[i] >> 4);
    sum += (doubled > 9 ? doubled - 9 : doubled) + (value[i] & 0xF);
  }
  return sum % 10 == 0;
}

static uint32_t judge(uint32_t tag, const uint8_t *value, size_t length) {
  uint32_t result = 0;
  switch (tag) {
    case ACCOUNT:
      return passes_luhn(value, length);
    case EXPIRY:
      return length != 3 ? 2 : value[0] < 0x26 ? 3 : value[1] == 0 || value[1] > 0x12 ? 4 : 5;
    case AMOUNT:
      for (size_t i = 0; i < length && (value[i] & 0xF) < 10; i++) {
        result = result * 100 + (value[i] >> 4) * 10 + (value[i] & 0xF);
      }
      return result;
    case FLAGS:
      for (unsigned bits = length ? value[0] : 0; bits; bits &= bits - 1) {
        result++;
      }
      return result;
    default:
      for (size_t i = 0; i < length; i++) {
        result += value[i] >= 'A' && value[i] <= 'Z' ? 1 : value[i] < ' ' ? 0x100 : 0;
      }
      return result;
  }
}

static uint32_t validate(const uint8_t *next, const uint8_t *end) {
  uint32_t digest = 0;
  while (end - next >= 4) {
    bool constructed = *next & CONSTRUCTED;
    uint32_t tag = *next++;
    if ((tag & LONG_TAG) == LONG_TAG) {
      tag = tag << 8 | *next++;
    }
    size_t length = *next++;
    if (length == LONG_LENGTH) {
      length = *next++;
    }
    if (length > (size_t)(end - next)) {
      return ~digest;
    }
    digest = mix(digest, constructed ? validate(next, next + length) : judge(tag, next, length));
    next += length;
  }
  return digest;
}

uint32_t kernel_tlv(uint32_t seed) {
  static uint8_t record[800];
  uint32_t digest = 0;
  for (int i = 0; i < 4; i++) {
    uint8_t *end = build(record, 2, &seed);
    for (int damage = 0; damage < 3; damage++) {
      digest = mix(digest, validate(record, end));
      record[next_random(&seed) % (size_t)(end - record)] ^= 1 << seed % 8;
    }
  }
  return digest;
}
