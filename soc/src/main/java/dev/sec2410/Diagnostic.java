package dev.sec2410;

import dev.sec2410.internal.soc.DiagnosticLog;

/** Something that the firmware did wrong, or that the emulator does not model. */
public final class Diagnostic {
  private final DiagnosticLog.Entry entry;
  private final String text;

  Diagnostic(DiagnosticLog.Entry entry, String text) {
    this.entry = entry;
    this.text = text;
  }

  /** Returns the stable name of its kind, such as {@code clock-off}. */
  public String name() {
    return entry.name();
  }

  /** Returns what happened and, on a second line, perhaps what to do. */
  public String message() {
    return entry.message();
  }

  /** Returns the cycle at which it first happened. */
  public long cycle() {
    return entry.time();
  }

  /** Returns how often it has happened. */
  public long count() {
    return entry.count();
  }

  /** Returns all of the above, and the place in the firmware. */
  @Override
  public String toString() {
    return text;
  }
}
