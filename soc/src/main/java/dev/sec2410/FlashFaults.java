package dev.sec2410;

/**
 * Faults of the SPI flash. All but {@link #absent} can be confined to some bytes: {@code
 * failedErase().with("address", 0xFF000).with("length", 4096)}. An address is a place in the
 * flash's window, or an offset.
 */
public final class FlashFaults {
  private FlashFaults() {}

  /** {@code flash.bit-flip}: a cell of a programmed byte changes for good. */
  public static Fault bitFlip() {
    return Fault.parse("flash.bit-flip");
  }

  /** {@code flash.read-error}: a byte is read with one bit wrong, and its cells are unchanged. */
  public static Fault readError() {
    return Fault.parse("flash.read-error");
  }

  /** {@code flash.stuck-busy}: a program or erase leaves BUSY set, until the power goes. */
  public static Fault stuckBusy() {
    return Fault.parse("flash.stuck-busy");
  }

  /** {@code flash.failed-program}: a program ends as usual, and has changed nothing. */
  public static Fault failedProgram() {
    return Fault.parse("flash.failed-program");
  }

  /** {@code flash.failed-erase}: an erase ends as usual, and has changed nothing. */
  public static Fault failedErase() {
    return Fault.parse("flash.failed-erase");
  }

  /** {@code flash.torn-program}: a program ends as usual, and has cleared only some bits. */
  public static Fault tornProgram() {
    return Fault.parse("flash.torn-program");
  }

  /** {@code flash.torn-erase}: an erase ends as usual, and has set only some bits. */
  public static Fault tornErase() {
    return Fault.parse("flash.torn-erase");
  }

  /** {@code flash.absent}: the flash neither hears nor answers. */
  public static Fault absent() {
    return Fault.parse("flash.absent");
  }
}
