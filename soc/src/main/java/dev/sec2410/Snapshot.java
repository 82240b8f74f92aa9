package dev.sec2410;

import dev.sec2410.internal.core.state.SavedState;
import java.util.List;

/** The whole state of a chip at one moment. It is immutable, and may be shared between threads. */
public final class Snapshot {
  final SavedState state;

  final Object origin;

  Snapshot(SavedState state, Object origin) {
    this.origin = origin;
    this.state = state;
  }

  /**
   * Returns the names of the fields in which two snapshots differ, such as {@code chip.UART.LCR}.
   */
  public List<String> differences(Snapshot other) {
    return state.differences(other.state);
  }
}
