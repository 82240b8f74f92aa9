package dev.sec2410.internal.core.signal;

import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import java.util.Arrays;

/** A logic level with one driver, such as an interrupt request. Its driver saves it. */
public final class Signal implements Level, Stateful {
  private final String name;
  private Listener[] listeners = {};
  private boolean high;

  /** Creates a signal that is low. */
  public Signal(String name) {
    this.name = name;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public boolean isHigh() {
    return high;
  }

  @Override
  public void onChange(Listener listener) {
    listeners = Arrays.copyOf(listeners, listeners.length + 1);
    listeners[listeners.length - 1] = listener;
  }

  @Override
  public void remove(Listener listener) {
    listeners = Arrays.stream(listeners).filter(each -> each != listener).toArray(Listener[]::new);
  }

  public void set(boolean level) {
    if (level != high) {
      high = level;
      for (Listener listener : listeners) {
        listener.changed(level);
      }
    }
  }

  /** A rising and a falling edge within one tick. */
  public void pulse() {
    set(true);
    set(false);
  }

  @Override
  public void exchange(State state) {
    high = state.field("high", high);
  }
}
