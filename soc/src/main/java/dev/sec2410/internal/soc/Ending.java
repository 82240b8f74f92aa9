package dev.sec2410.internal.soc;

import dev.sec2410.internal.core.state.State;

/**
 * How the firmware's run came to an end.
 *
 * @param status the firmware's own, if it {@link Kind#EXITED}
 */
public record Ending(Kind kind, int status, String message) {
  static final Ending NONE = new Ending(Kind.NONE, 0, "");

  /** The ways to end. */
  public enum Kind {
    NONE,
    EXITED,
    /** The boot failed, or a strict run met a diagnostic. */
    FAILED,
    CRASHED
  }

  public boolean isOver() {
    return kind != Kind.NONE;
  }

  Ending exchange(State state) {
    return new Ending(
        state.field("ending.kind", kind),
        state.field("ending.status", status),
        state.field("ending.message", message));
  }
}
