package dev.sec2410.internal.peripherals.usbhost.client;

import dev.sec2410.internal.peripherals.usbhost.UsbFailure;
import java.util.HexFormat;
import java.util.Locale;

/** Why a SCSI command has failed: the sense key, and the additional code with its qualifier. */
public record Sense(int key, int code, int qualifier) {
  public static final int NOT_READY = 2;
  public static final int UNIT_ATTENTION = 6;

  private static final String[] KEYS = {
    "NO SENSE",
    "RECOVERED ERROR",
    "NOT READY",
    "MEDIUM ERROR",
    "HARDWARE ERROR",
    "ILLEGAL REQUEST",
    "UNIT ATTENTION",
    "DATA PROTECT",
    "BLANK CHECK",
    "VENDOR SPECIFIC",
    "COPY ABORTED",
    "ABORTED COMMAND",
    "RESERVED",
    "VOLUME OVERFLOW",
    "MISCOMPARE",
    "COMPLETED"
  };

  /** From sense data in the fixed or the descriptor format. */
  static Sense of(byte[] data) {
    int format = data.length == 0 ? 0 : data[0] & 0x7E;
    if (format == 0x70 && data.length >= 14) {
      return new Sense(data[2] & 0x0F, data[12] & 0xFF, data[13] & 0xFF);
    } else if (format == 0x72 && data.length >= 4) {
      return new Sense(data[1] & 0x0F, data[2] & 0xFF, data[3] & 0xFF);
    }
    throw new UsbFailure(
        UsbFailure.Kind.PROTOCOL_ERROR,
        "The answer to REQUEST SENSE is no sense data, which begins with 0x70 and has 18 bytes: ["
            + HexFormat.ofDelimiter(" ").withUpperCase().formatHex(data)
            + "].");
  }

  /** As {@link UsbFailure#sense} has it. */
  public int packed() {
    return key << 16 | code << 8 | qualifier;
  }

  /** Such as {@code NOT READY, medium not present (02/3A/00)}. */
  @Override
  public String toString() {
    String meaning =
        switch (code) {
          case 0x04 -> ", logical unit not ready";
          case 0x0C -> ", write error";
          case 0x11 -> ", unrecovered read error";
          case 0x20 -> ", invalid command operation code";
          case 0x21 -> ", logical block address out of range";
          case 0x24 -> ", invalid field in CDB";
          case 0x25 -> ", logical unit not supported";
          case 0x27 -> ", write protected";
          case 0x28 -> ", medium may have changed";
          case 0x29 -> ", power on or reset occurred";
          case 0x3A -> ", medium not present";
          default -> "";
        };
    return String.format(
        Locale.ROOT, "%s%s (%02X/%02X/%02X)", KEYS[key & 0x0F], meaning, key, code, qualifier);
  }
}
