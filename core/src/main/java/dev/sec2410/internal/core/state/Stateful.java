package dev.sec2410.internal.core.state;

/** A part of the model that can be saved and restored. */
@FunctionalInterface
public interface Stateful {
  /**
   * Passes every mutable field through {@code state}, as in {@code count = state.field("count",
   * count)}. The one method serves to save and to restore, and has no other effect: it moves no
   * signal and schedules nothing.
   */
  void exchange(State state);
}
