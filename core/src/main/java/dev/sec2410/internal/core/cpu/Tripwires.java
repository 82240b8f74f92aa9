package dev.sec2410.internal.core.cpu;

import dev.sec2410.internal.core.image.Symbol;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * Addresses at which an engine hands over to the core once, before the instruction. Unlike a
 * breakpoint, a tripwire does not end the run.
 */
final class Tripwires implements Stateful {
  private final BusTap tap;
  private final Ranges traced = new Ranges();
  private IntConsumer tracer = address -> {};
  private int passedAddress;
  private long passedAt = -1;

  Tripwires(BusTap tap) {
    this.tap = tap;
  }

  void trace(List<Symbol> functions, IntConsumer listener) {
    traced.clear();
    functions.forEach(function -> traced.add(function.address() & ~1, function.size()));
    tracer = listener;
  }

  /** A debugger's call has come back, to an address at which nothing is executed. */
  void traceReturn() {
    tracer.accept(DebugAccess.RETURN_ADDRESS);
  }

  boolean anyIn(int start, int bytes) {
    return tap.code.overlap(start, bytes) || traced.overlap(start, bytes);
  }

  boolean isAhead(int address, long instructions) {
    return anyIn(address, 2) && !(instructions == passedAt && address == passedAddress);
  }

  void pass(int address, long instructions) throws Trap {
    passedAddress = address;
    passedAt = instructions;
    if (traced.overlap(address, 2)) {
      tracer.accept(address);
    }
    if (tap.code.overlap(address, 2)) {
      tap.arrive(address);
    }
  }

  @Override
  public void exchange(State state) {
    passedAddress = state.field("passedAddress", passedAddress);
    passedAt = state.field("passedAt", passedAt);
  }
}
