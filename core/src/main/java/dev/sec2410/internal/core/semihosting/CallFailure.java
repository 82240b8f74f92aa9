package dev.sec2410.internal.core.semihosting;

import dev.sec2410.internal.core.diagnostic.Problem;
import org.jspecify.annotations.Nullable;

/** Why a call failed: the firmware's errno and, if its author should hear of it, a diagnostic. */
final class CallFailure extends Exception {
  private final int errno;
  private final @Nullable Problem problem;

  /** An everyday failure, such as a missing file, that is the firmware's to handle. */
  CallFailure(int errno) {
    this(errno, null, "");
  }

  CallFailure(int errno, @Nullable Problem problem, String reason) {
    super(reason, null, false, false);
    this.errno = errno;
    this.problem = problem;
  }

  int errno() {
    return errno;
  }

  @Nullable Problem problem() {
    return problem;
  }

  /** The firmware's text in quotes, with no character that could steer a terminal. */
  static String quote(String text) {
    return '"' + text.replaceAll("\\p{C}", "?") + '"';
  }
}
