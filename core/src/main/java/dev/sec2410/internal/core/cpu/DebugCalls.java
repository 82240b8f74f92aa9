package dev.sec2410.internal.core.cpu;

/** Serves {@code BKPT 0xAB}, as a debugger that supports semihosting does. */
@FunctionalInterface
public interface DebugCalls {
  /** The call cannot be answered yet, and the core repeats it. */
  long NOT_READY = Long.MIN_VALUE;

  /** Takes r0 and r1, and returns the new r0 or {@link #NOT_READY}. */
  long call(int operation, int parameter);
}
