package dev.sec2410.internal.core.cpu;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Where the core stops for a debugger, beside the breakpoints of whoever runs it. A halt is only a
 * cut in the run, and none of this is part of the state.
 */
public final class Halts {
  /** A count of steps that never comes. */
  public static final long NEVER = Long.MAX_VALUE;

  private final Execution execution;
  private int[] awaited = {};
  private int[] breakpoints = {};
  private boolean ignoresAwaited;
  private long lastStep = NEVER;
  private boolean arrived;
  private boolean catchesBkpt;
  private long passesBkptAt = -1;
  private boolean metBkpt;

  Halts(Execution execution) {
    this.execution = execution;
  }

  void setAwaited(int[] addresses) {
    awaited = addresses.clone();
    tellEngine();
  }

  /** Lifts the breakpoints of {@link CortexM3#setBreakpoints}, or puts them back. */
  public void ignoreAwaited(boolean ignore) {
    ignoresAwaited = ignore;
    tellEngine();
  }

  /** Replaces the addresses before whose instructions it halts, even if it starts there. */
  public void setBreakpoints(int... addresses) {
    if (!Arrays.equals(addresses, breakpoints)) {
      breakpoints = addresses.clone();
      tellEngine();
    }
  }

  private void tellEngine() {
    execution.setBreakpoints(
        ignoresAwaited
            ? breakpoints
            : IntStream.concat(IntStream.of(awaited), IntStream.of(breakpoints)).toArray());
  }

  /** Halts once {@link CortexM3#steps} has come to a count. */
  public void haltAtStep(long steps) {
    lastStep = steps;
  }

  /** Halts after the present step. An observer may call it from inside a run. */
  public void haltSoon() {
    lastStep = 0;
    execution.attention = true;
  }

  /** Makes a BKPT instruction halt the core and then do nothing, where it would fault. */
  public void catchBkpt(boolean catches) {
    catchesBkpt = catches;
  }

  public boolean catchesBkpt() {
    return catchesBkpt;
  }

  /** Lets a BKPT that is the very next instruction be executed. */
  public void passBkpt() {
    passesBkptAt = execution.instructions();
  }

  /** Undoes {@link #passBkpt}, for a run that comes to the same count of instructions again. */
  public void rearmBkpt() {
    passesBkptAt = -1;
  }

  /** Whether the last run, whatever it paused for, ended at one of {@link #setBreakpoints}. */
  public boolean isAtBreakpoint() {
    return arrived;
  }

  /** Whether it ended before a BKPT instruction. */
  public boolean isAtBkpt() {
    return metBkpt;
  }

  /** Forgets how the last run ended. */
  public void clear() {
    arrived = false;
    metBkpt = false;
  }

  /** The core is about to execute an address. Returns whether its runner waits for that. */
  boolean arriveAt(int address) {
    arrived = contains(breakpoints, address);
    return !ignoresAwaited && contains(awaited, address);
  }

  private static boolean contains(int[] addresses, int address) {
    for (int each : addresses) {
      if (each >>> 1 == address >>> 1) {
        return true;
      }
    }
    return false;
  }

  /** The core is about to execute a BKPT that is caught. Returns whether it halts instead. */
  boolean haltsAtBkpt() {
    metBkpt = passesBkptAt != execution.instructions();
    return metBkpt;
  }

  boolean isDue(long steps) {
    return arrived || metBkpt || steps >= lastStep;
  }

  long lastStep() {
    return lastStep;
  }
}
