package dev.sec2410;

/** Faults of the AES engine. {@link Fault#onBlock} picks the block. */
public final class AesFaults {
  private AesFaults() {}

  /** {@code aes.bit-flip}: a block's result reaches the RAM with one bit wrong. */
  public static Fault bitFlip() {
    return Fault.parse("aes.bit-flip");
  }

  /** {@code aes.stall}: the engine stops within a block, until a reset or a new transfer. */
  public static Fault stall() {
    return Fault.parse("aes.stall");
  }
}
