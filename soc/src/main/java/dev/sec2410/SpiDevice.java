package dev.sec2410;

/**
 * A device of your own on the SPI pins, for {@link Sec2410Builder#spiDevice}. It is outside the
 * chip, so a reset only deselects it. Each method is told the chip's time, as {@link
 * Sec2410#cycles} counts it, and must not call the chip.
 *
 * <p>What a method throws comes out of the call that runs the chip, once the instruction in
 * progress has ended. The byte counts as not answered, and the chip can run on.
 *
 * <p>To restore a snapshot, the chip takes a new instance from the factory and replays all calls to
 * it. So its answers must follow from those calls alone, and there can be about a million of them.
 * A device that cannot promise that, or that has effects outside itself, is {@link Saveable}.
 */
@FunctionalInterface
public interface SpiDevice {
  /** The answer of a device that does not drive SPI_DI during a byte. */
  int NO_ANSWER = Integer.MIN_VALUE;

  /** Hears its chip select fall. */
  default void select(long cycle) {}

  /**
   * Exchanges a byte while it is selected.
   *
   * @param value what the chip sent, 0 to 255
   * @return what the device sent at the same time, in the low 8 bits, or {@link #NO_ANSWER}
   */
  int transfer(int value, long cycle);

  /** Hears its chip select rise. */
  default void deselect(long cycle) {}

  /** Hears of {@link ChipFaults#powerLoss}. If it is selected, it is deselected afterwards. */
  default void losePower(long cycle) {}

  /** A device that puts its own state in snapshots, so that no call to it is ever replayed. */
  interface Saveable extends SpiDevice {
    /** Returns all of its state. */
    byte[] save();

    /** Takes the state that this instance, or another from its factory, has saved. */
    void restore(byte[] state);
  }
}
