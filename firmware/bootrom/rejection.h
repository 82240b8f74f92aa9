// Why an image is not taken. Hosts see these numbers, and BootRejection.java has their words.
#ifndef BOOTROM_REJECTION_H
#define BOOTROM_REJECTION_H

typedef enum {
  ACCEPTED = 0,
  FLASH_ERASED = 1,
  BAD_STACK_POINTER = 2,
  BAD_RESET_VECTOR = 3,
  FLASH_SILENT = 4,
  PLAIN_IN_SECURE_MODE = 5,
  PLAIN_HALF_ERASED = 6,
  NO_CARD = 7,
  CARD_NOT_STARTED = 8,
  READ_FAILED = 9,
  NO_STRING_ID = 10,
  BAD_SIGNATURE = 11,
  UNKNOWN_VERSION = 12,
  NO_REGION = 13,
  BAD_REGION = 14,
  NO_HEADER = 15,
  NOT_SECURE = 16,
  NEEDS_SECURE_MODE = 17,
  BAD_CONFIGURATION = 18,
  BAD_HEADER_MAC = 19,
  WRONG_AES_KEY = 20,
  BAD_SECTION = 21,
  CANNOT_RUN_IN_PLACE = 22,
  BAD_VECTOR_TABLE = 23,
  BAD_PAYLOAD_MAC = 24,
  NOT_WRITABLE = 25,
  WRITE_FAILED = 26,
  TRUNCATED = 27,
  TOO_LONG = 28,
} rejection_t;

#define TRY(step)                   \
  do {                              \
    rejection_t rejection = (step); \
    if (rejection != ACCEPTED) {    \
      return rejection;             \
    }                               \
  } while (0)

#endif
