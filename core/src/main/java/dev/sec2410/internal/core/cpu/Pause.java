package dev.sec2410.internal.core.cpu;

/** Why {@link CortexM3#run} returned. It always does so between two instructions. */
public enum Pause {
  DEADLINE,
  STEPPED,
  BREAKPOINT,
  /** For one of a debugger's {@link Halts}, and for no other reason. */
  HALTED,
  /** Someone called {@link CortexM3#requestPause}. */
  REQUESTED,
  /** A fault came where no handler can take it. Only a reset helps. */
  LOCKED_UP,
  /** A fault handler loops or sleeps for ever. */
  STUCK_IN_FAULT_HANDLER
}
