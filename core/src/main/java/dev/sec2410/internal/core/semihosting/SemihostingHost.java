package dev.sec2410.internal.core.semihosting;

/** What semihosting needs from the system around it. */
public interface SemihostingHost {
  int NO_INPUT_YET = -1;
  int END_OF_INPUT = -2;

  /** Takes a byte of the firmware's stdout or stderr. */
  void print(int b);

  /** The next byte of console input, or {@link #NO_INPUT_YET}, or {@link #END_OF_INPUT}. */
  int readInput();

  /** Ends the run with the firmware's true status. Abnormal reasons give 1. */
  void exit(int status);

  /** Where the stack should start, for SYS_HEAPINFO. */
  int stackTop();
}
