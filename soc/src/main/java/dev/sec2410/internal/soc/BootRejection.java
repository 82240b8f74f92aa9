package dev.sec2410.internal.soc;

import dev.sec2410.internal.core.diagnostic.Words;
import java.util.Locale;

/** Why the boot ROM has not taken an image: firmware/bootrom/rejection.h, in the same order. */
public enum BootRejection {
  NONE("was not tried"),
  FLASH_ERASED("is erased where its media layout descriptor or vector table should be"),
  BAD_STACK_POINTER(
      "has no media layout descriptor, and its first word, %1$s, is no stack pointer into RAM"),
  BAD_RESET_VECTOR(
      "has a plain image whose reset vector, %2$s, is no Thumb address in the flash or in code"
          + " RAM"),
  FLASH_SILENT("gives only zeros: it is absent or busy, or holds those"),
  PLAIN_IN_SECURE_MODE("has a plain image, which secure mode does not run"),
  PLAIN_HALF_ERASED("has what is left of a plain image that an update began to erase"),
  NO_CARD("has no card"),
  CARD_NOT_STARTED("has a card that does not start as an SD or MMC memory"),
  READ_FAILED("has a block that could not be read"),
  NO_STRING_ID("does not begin with the String ID of a media layout descriptor"),
  BAD_SIGNATURE("has a media layout descriptor whose signature is wrong"),
  UNKNOWN_VERSION("has a layout of a version that this boot ROM does not know"),
  NO_REGION("has a media layout descriptor without a firmware region"),
  BAD_REGION("has a firmware region that does not fit the medium, or its header"),
  NO_HEADER("has no header at the start of its firmware region"),
  NOT_SECURE("has a non-secure image, which secure mode does not run"),
  NEEDS_SECURE_MODE("has a secure image, and the OTP does not select secure mode"),
  BAD_CONFIGURATION("cannot be checked, as the OTP's keys have a wrong version or size"),
  BAD_HEADER_MAC("has a header whose MAC is wrong: it is damaged, or made with another MAC key"),
  WRONG_AES_KEY("has a header that does not decrypt: it was made with another AES key"),
  BAD_SECTION("has a load section that is out of bounds"),
  CANNOT_RUN_IN_PLACE(
      "has a section that executes in place, which needs a non-secure image in the SPI flash"),
  BAD_VECTOR_TABLE("has no vector table with a stack pointer into RAM and an entry in its code"),
  BAD_PAYLOAD_MAC("has load sections whose MAC is wrong: they are damaged or incomplete"),
  NOT_WRITABLE("is for a medium that is write-protected, or for a flash that is no SST25"),
  WRITE_FAILED("could not be written to its medium"),
  TRUNCATED("ends before its firmware region does"),
  TOO_LONG("goes on after its firmware region");

  private final String predicate;

  BootRejection(String predicate) {
    this.predicate = predicate;
  }

  /** Ends a sentence about a source or a download. The two words are the flash's first. */
  static String describe(int code, int stackPointer, int resetVector) {
    return code < values().length
        ? String.format(
            Locale.ROOT, values()[code].predicate, Words.hex(stackPointer), Words.hex(resetVector))
        : "was rejected with code " + code;
  }

  /** Ends a sentence about a download. */
  public static String describe(int code) {
    return describe(code, 0, 0);
  }
}
