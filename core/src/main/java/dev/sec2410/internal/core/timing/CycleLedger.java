package dev.sec2410.internal.core.timing;

import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;

/**
 * Where the cycles went, in the classes of the DWT's profiling counters (ARMv7-M C1.8.4). The
 * cycles less the first four totals, plus the folded instructions, are the instructions.
 */
public final class CycleLedger implements Stateful {
  /** What the core spends cycles on. */
  enum Activity {
    INSTRUCTION,
    ACCESS,
    EXCEPTION,
    SLEEP,
    STALL
  }

  private long extra;
  private long exception;
  private long sleep;
  private long loadStore;
  private long folded;

  /** Cycles of instructions after their first, but for loads and stores; and all fetch stalls. */
  public long extra() {
    return extra;
  }

  public long exception() {
    return exception;
  }

  public long sleep() {
    return sleep;
  }

  /** Cycles of loads and stores after their first. */
  public long loadStore() {
    return loadStore;
  }

  public long folded() {
    return folded;
  }

  /** Books the cycles from the start of an activity to the next, of which it was busy for some. */
  void book(Activity activity, long cycles, long busy) {
    switch (activity) {
      case INSTRUCTION -> extra += cycles - 1;
      case ACCESS -> {
        loadStore += busy - 1;
        extra += cycles - busy;
      }
      case EXCEPTION -> exception += cycles;
      case SLEEP -> sleep += cycles;
      case STALL -> extra += cycles;
    }
  }

  /** Books instructions that followed one another for some cycles. */
  void bookInstructions(long cycles, long tally, long times) {
    long entered = times * (Tally.instructions(tally) - Tally.folded(tally));
    folded += times * Tally.folded(tally);
    loadStore += times * Tally.loadStore(tally);
    extra += cycles - entered - times * Tally.loadStore(tally);
  }

  void copy(CycleLedger other) {
    extra = other.extra;
    exception = other.exception;
    sleep = other.sleep;
    loadStore = other.loadStore;
    folded = other.folded;
  }

  void bookFolded() {
    folded++;
  }

  @Override
  public void exchange(State state) {
    extra = state.field("extra", extra);
    exception = state.field("exception", exception);
    sleep = state.field("sleep", sleep);
    loadStore = state.field("loadStore", loadStore);
    folded = state.field("folded", folded);
  }
}
