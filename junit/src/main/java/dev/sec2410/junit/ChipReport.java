package dev.sec2410.junit;

import dev.sec2410.Sec2410;

/**
 * A chip's state, riding on a failure as a suppressed exception. So the failure keeps its own type,
 * message and expected value, and every tool that prints a stack trace prints this too.
 */
final class ChipReport extends Exception {
  ChipReport(Sec2410 chip) {
    this(chip.report().replace("\n  ", "\n\t"));
  }

  ChipReport(String text) {
    super(text, null, false, false);
  }

  /** Without the class's name, since it is no failure of its own. */
  @Override
  @SuppressWarnings("OverrideThrowableToString")
  public String toString() {
    return String.valueOf(getMessage());
  }
}
