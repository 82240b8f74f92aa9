package dev.sec2410.internal.smartcard.transcript;

import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a line of a transcript can tell. Snapshot files store the codes, so none may change. */
public enum Happening {
  INSERTED(0, Layer.CONTACT, false, "card", "inserted"),
  REMOVED(1, Layer.CONTACT, false, "card", "removed"),
  CLASS_B(2, Layer.CONTACT, false, "vcc", "3 V"),
  CLASS_C(3, Layer.CONTACT, false, "vcc", "1.8 V"),
  POWER_OFF(4, Layer.CONTACT, false, "vcc", "off"),
  /** Its bytes are the frequency. */
  CLOCK(5, Layer.CONTACT, false, "clk", ""),
  RESET_LOW(6, Layer.CONTACT, false, "rst", "low"),
  RESET_HIGH(7, Layer.CONTACT, false, "rst", "high"),
  CHARACTER_IN(8, Layer.CHARACTER, false, "character", ""),
  BAD_CHARACTER_IN(9, Layer.CHARACTER, false, "character", "parity error"),
  CHARACTER_OUT(10, Layer.CHARACTER, true, "character", ""),
  REJECTED_CHARACTER_OUT(11, Layer.CHARACTER, true, "character", "error signal"),
  PPS_REQUEST(12, Layer.FRAME, false, "pps", ""),
  PPS_RESPONSE(13, Layer.FRAME, true, "pps", ""),
  HEADER(14, Layer.FRAME, false, "header", ""),
  ACKNOWLEDGEMENT(15, Layer.FRAME, true, "ack", ""),
  NULL(16, Layer.FRAME, true, "null", ""),
  DATA_IN(17, Layer.FRAME, false, "data", ""),
  DATA_OUT(18, Layer.FRAME, true, "data", ""),
  STATUS(19, Layer.FRAME, true, "status", ""),
  BLOCK_IN(20, Layer.FRAME, false, "block", ""),
  BAD_BLOCK_IN(21, Layer.FRAME, false, "block", "damaged"),
  BLOCK_OUT(22, Layer.FRAME, true, "block", ""),
  MEMORY_HEADER(23, Layer.FRAME, true, "header", "synchronous answer to reset"),
  MEMORY_COMMAND(24, Layer.FRAME, false, "control", ""),
  ATR(25, Layer.ATR, true, "atr", ""),
  COMMAND(26, Layer.COMMAND, false, "command", ""),
  RESPONSE(27, Layer.RESPONSE, true, "response", ""),
  CORRUPT_CHARACTER_IN(28, Layer.CHARACTER, false, "character", "corrupted"),
  LOST_CHARACTER_IN(29, Layer.CHARACTER, false, "character", "dropped"),
  BAD_CHARACTER_OUT(30, Layer.CHARACTER, true, "character", "parity error"),
  REJECTED_BAD_CHARACTER_OUT(31, Layer.CHARACTER, true, "character", "parity error, error signal"),
  CORRUPT_CHARACTER_OUT(32, Layer.CHARACTER, true, "character", "corrupted"),
  LOST_CHARACTER_OUT(33, Layer.CHARACTER, true, "character", "dropped"),
  EXTRA_CHARACTER_OUT(34, Layer.CHARACTER, true, "character", "extra"),
  UNSENT_CHARACTER_OUT(35, Layer.CHARACTER, true, "character", "not sent, nor the rest");

  /** The public API has the same constants. */
  public enum Layer {
    CONTACT,
    CHARACTER,
    FRAME,
    ATR,
    COMMAND,
    RESPONSE
  }

  private static final Map<Byte, Happening> BY_CODE =
      Stream.of(values()).collect(Collectors.toUnmodifiableMap(Happening::code, each -> each));

  private final byte code;
  private final Layer layer;
  private final boolean fromCard;
  private final String label;
  private final String remark;

  Happening(int code, Layer layer, boolean fromCard, String label, String remark) {
    this.code = (byte) code;
    this.layer = layer;
    this.fromCard = fromCard;
    this.label = label;
    this.remark = remark;
  }

  static Happening of(byte code) {
    Happening known = BY_CODE.get(code);
    if (known == null) {
      throw new IllegalArgumentException("a transcript has no line of the kind " + code);
    }
    return known;
  }

  byte code() {
    return code;
  }

  public Layer layer() {
    return layer;
  }

  public boolean isFromCard() {
    return fromCard;
  }

  public String label() {
    return label;
  }

  String remark() {
    return remark;
  }
}
