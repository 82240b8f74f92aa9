package dev.sec2410.internal.core.cpu;

import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import java.util.stream.LongStream;

/** The addresses of the last instructions, for a report. */
final class History implements Stateful {
  static final int LENGTH = 32;

  private final int[] addresses = new int[LENGTH];

  void note(long instruction, int address) {
    addresses[(int) instruction & (LENGTH - 1)] = address;
  }

  /** The earliest first. */
  int[] before(long instructions) {
    return LongStream.range(Math.max(instructions - LENGTH, 0), instructions)
        .mapToInt(each -> addresses[(int) each & (LENGTH - 1)])
        .toArray();
  }

  @Override
  public void exchange(State state) {
    state.elements("addresses", addresses);
  }
}
