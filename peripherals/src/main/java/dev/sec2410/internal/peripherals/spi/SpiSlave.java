package dev.sec2410.internal.peripherals.spi;

import dev.sec2410.internal.core.fault.Noise;
import dev.sec2410.internal.core.state.Stateful;

/** A part on the {@link SpiBus}. It hears bytes only while it is selected. */
interface SpiSlave extends Stateful {
  /** The answer of a part that leaves SPI_DI alone. */
  int SILENT = -1;

  void select();

  /** Takes a byte, and returns the one that it sent meanwhile, or {@link #SILENT}. */
  int shift(int value);

  void deselect();

  /** The board loses its power. A selected part is deselected afterwards. */
  default void losePower(Noise noise) {}
}
