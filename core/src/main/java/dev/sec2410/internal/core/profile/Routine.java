package dev.sec2410.internal.core.profile;

/** A function, or an exception's entry and return, with its running totals. */
final class Routine {
  final String name;
  final long[] cycles = new long[Cause.values().length];
  long calls;
  long instructions;

  /** The most that a process stack has held which was first used here. */
  int processStackBytes;

  Routine(String name) {
    this.name = name;
  }
}
