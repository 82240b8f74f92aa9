package dev.sec2410.internal.peripherals.spi;

/** A user's SPI device, as the public API hands it in. Any method may throw. */
public interface DeviceCode {
  void select(long tick);

  /** Returns a byte, or a negative number to leave SPI_DI alone. */
  int transfer(int value, long tick);

  void deselect(long tick);

  default void losePower(long tick) {}

  /** Whether it has {@link #save} and {@link #restore}. If not, it is rebuilt by replay. */
  boolean savesItself();

  byte[] save();

  void restore(byte[] saved);

  /** Whether what the other has heard may have changed this one too. */
  boolean sharesStateWith(DeviceCode other);
}
