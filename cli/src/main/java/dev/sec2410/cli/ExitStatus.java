package dev.sec2410.cli;

/** The command's exit statuses, after those of {@code timeout} and {@code docker run}. */
final class ExitStatus {
  static final int PASSED = 0;
  static final int FAILED = 1;
  static final int HIGHEST_OF_FIRMWARE = 123;
  static final int LIMIT = 124;
  static final int BAD_INPUT = 125;
  static final int CRASHED = 126;

  private ExitStatus() {}
}
