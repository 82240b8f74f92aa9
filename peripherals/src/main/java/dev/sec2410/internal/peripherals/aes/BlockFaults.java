package dev.sec2410.internal.peripherals.aes;

import static dev.sec2410.internal.peripherals.aes.AesFaultTypes.BIT;
import static dev.sec2410.internal.peripherals.aes.AesFaultTypes.CYCLES;

import dev.sec2410.internal.core.fault.Chance;
import dev.sec2410.internal.core.fault.Injection;
import dev.sec2410.internal.core.fault.Injector;
import dev.sec2410.internal.core.fault.Occasion;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Ticks;

/** What faults do to the engine's blocks. One that starts again, or comes in parts, counts once. */
final class BlockFaults implements Stateful {
  private final Occasion block = new Occasion(AesFaultTypes.BLOCK);
  private final Chance flip = new Chance(AesFaultTypes.BIT_FLIP);
  private final Chance stall = new Chance(AesFaultTypes.STALL);
  private boolean begun;

  /** The edge of the clock at which this transfer's latest stall ends, or 0 if it has had none. */
  private long stalledUntil;

  void offer(Injector faults) {
    faults.offer(flip, stall);
    faults.offer(block);
  }

  /** The oldest block could run from an edge. Returns the edge from which it does. */
  long start(long edge) {
    if (!begun) {
      begun = true;
      block.happens();
      Injection fault = stall.strike();
      if (fault != null) {
        stalledUntil = fault.has(CYCLES) ? edge + fault.number(CYCLES) : Ticks.NEVER;
      }
    }
    return Math.max(edge, stalledUntil);
  }

  /** Lets faults strike some words of a result, which lie from word {@code first} of its block. */
  void spoil(int[] words, int first, int count) {
    int bits = count * Integer.SIZE;
    for (Injection fault : flip.open()) {
      int given = fault.integer(BIT) - first * Integer.SIZE;
      if ((fault.has(BIT) ? given >= 0 && given < bits : first == 0) && fault.strikes()) {
        int bit = fault.has(BIT) ? given : (int) fault.noise().below(bits);
        words[bit / Integer.SIZE] ^= 1 << (bit % Integer.SIZE);
      }
    }
  }

  void endBlock() {
    begun = false;
  }

  boolean hasStalled() {
    return stalledUntil != 0;
  }

  void beginTransfer() {
    begun = false;
    stalledUntil = 0;
  }

  @Override
  public void exchange(State state) {
    begun = state.field("begun", begun);
    stalledUntil = state.field("stalledUntil", stalledUntil);
  }
}
