package dev.sec2410.internal.core.fault;

import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;

/** A stream of seeded random numbers, SplitMix64, whose state can be saved. */
public final class Noise implements Stateful {
  private static final long GOLDEN_GAMMA = 0x9E37_79B9_7F4A_7C15L;

  private long position;

  public Noise(long seed) {
    position = seed;
  }

  public long nextLong() {
    position += GOLDEN_GAMMA;
    long mixed = (position ^ (position >>> 30)) * 0xBF58_476D_1CE4_E5B9L;
    mixed = (mixed ^ (mixed >>> 27)) * 0x94D0_49BB_1331_11EBL;
    return mixed ^ (mixed >>> 31);
  }

  /** From 0 to {@code bound - 1}. */
  public long below(long bound) {
    return (nextLong() >>> 1) % bound;
  }

  /** True with a probability from 0 to 1. */
  public boolean happens(double probability) {
    return (nextLong() >>> 11) * 0x1p-53 < probability;
  }

  @Override
  public void exchange(State state) {
    position = state.field("position", position);
  }
}
