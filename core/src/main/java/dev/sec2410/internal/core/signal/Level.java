package dev.sec2410.internal.core.signal;

/** The reading side of a signal or a wire. */
public interface Level {
  /** Hears each edge, at the moment when it happens. */
  @FunctionalInterface
  interface Listener {
    void changed(boolean high);
  }

  String name();

  boolean isHigh();

  void onChange(Listener listener);

  /** Undoes {@link #onChange}. */
  void remove(Listener listener);

  /** Hears each rising edge, and so each pulse once. */
  default void onRise(Runnable listener) {
    onChange(
        high -> {
          if (high) {
            listener.run();
          }
        });
  }
}
