package dev.sec2410;

/**
 * Faults of the SD slots. They strike SD1, or SD2 {@code with("slot", 2)}. Those of commands can be
 * confined {@code with("cmd", 17)}, and those of blocks {@code with("lba", 2048)}.
 */
public final class SdFaults {
  private SdFaults() {}

  /** {@code sd.response-crc}: a bit of a response flips. */
  public static Fault responseCrc() {
    return Fault.parse("sd.response-crc");
  }

  /** {@code sd.no-response}: a command is garbled, and neither carried out nor answered. */
  public static Fault noResponse() {
    return Fault.parse("sd.no-response");
  }

  /** {@code sd.read-crc}: a bit of a block flips on its way from the card. */
  public static Fault readCrc() {
    return Fault.parse("sd.read-crc");
  }

  /** {@code sd.write-crc}: the card finds a written block's CRC wrong, and rejects it. */
  public static Fault writeCrc() {
    return Fault.parse("sd.write-crc");
  }

  /** {@code sd.no-data}: a read stalls before a block. */
  public static Fault noData() {
    return Fault.parse("sd.no-data");
  }

  /** {@code sd.long-busy}: the card stays busy after a written block or an erase, until CMD0. */
  public static Fault longBusy() {
    return Fault.parse("sd.long-busy");
  }

  /** {@code sd.bad-block}: a block can be neither read nor written. */
  public static Fault badBlock(long lba) {
    return Fault.parse("sd.bad-block").with("lba", lba);
  }

  /** {@code sd.removal}: the card is pulled out. */
  public static Fault removal() {
    return Fault.parse("sd.removal");
  }
}
