package dev.sec2410.internal.core.fault;

import org.jspecify.annotations.Nullable;

/** A point that the model comes by again and again, and asks whether a fault strikes this time. */
public final class Chance extends FaultSite {
  Runnable opened = () -> {};

  public Chance(FaultType type) {
    super(type, FaultType.Shape.CHANCE);
  }

  /** Wakes a block that would not come by of itself. It may run within any block's code. */
  public void onOpen(Runnable listener) {
    opened = listener;
  }

  /** The injection that strikes now, if one does. It counts as fired, so the block must act. */
  public @Nullable Injection strike() {
    for (Injection injection : open) {
      if (injection.strikes()) {
        return injection;
      }
    }
    return null;
  }

  public boolean strikes() {
    return strike() != null;
  }

  /**
   * Those that may strike. A block that goes by their parameters asks {@link Injection#strikes}.
   */
  public Injection[] open() {
    return open;
  }
}
