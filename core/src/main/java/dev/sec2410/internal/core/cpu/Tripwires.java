package dev.sec2410.internal.core.cpu;

import dev.sec2410.internal.core.image.Symbol;
import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.util.Ranges;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * Addresses at which an engine hands over to the core once, before the instruction. Unlike a
 * breakpoint, a tripwire does not end the run.
 */
final class Tripwires implements Stateful {
  /** More than an RTOS has tasks waiting at tripwires. */
  private static final int MOST_INTERRUPTED = 256;

  private final BusTap tap;
  private final Ranges traced = new Ranges();
  private IntConsumer tracer = address -> {};
  private int tracedVersion;

  // The last arrival that was counted, and whether its instruction has been fetched since.
  private int arrivedAddress;
  private long arrivedAt = -1;
  private boolean passed;

  /** The PC and SP of each counted arrival whose instruction an exception has put off. */
  private final List<Long> interrupted = new ArrayList<>();

  Tripwires(BusTap tap) {
    this.tap = tap;
  }

  void trace(List<Symbol> functions, IntConsumer listener) {
    traced.clear();
    functions.forEach(function -> traced.add(function.address() & ~1, function.size()));
    tracer = listener;
    tracedVersion++;
  }

  /** A number that changes whenever {@link #anyIn} may have. */
  int version() {
    return tracedVersion + tap.version;
  }

  /** A debugger's call has come back, to an address at which nothing is executed. */
  void traceReturn() {
    tracer.accept(DebugAccess.RETURN_ADDRESS);
  }

  boolean anyIn(int start, int bytes) {
    return tap.code.overlap(start, bytes) || traced.overlap(start, bytes);
  }

  boolean isAhead(int address, long instructions) {
    return anyIn(address, 2) && !(passed && hasArrived(address, instructions));
  }

  private boolean hasArrived(int address, long instructions) {
    return instructions == arrivedAt && address == arrivedAddress;
  }

  void pass(int address, long instructions) throws Trap {
    boolean counts = !hasArrived(address, instructions);
    arrivedAddress = address;
    arrivedAt = instructions;
    passed = true;
    if (counts && traced.overlap(address, 2)) {
      tracer.accept(address);
    }
    if (tap.code.overlap(address, 2)) {
      tap.arrive(address, counts);
    }
  }

  /** An exception is about to be taken. */
  void interrupt(Registers registers, long instructions) {
    forget(registers);
    if (hasArrived(registers.pc(), instructions)) {
      if (interrupted.size() == MOST_INTERRUPTED) {
        interrupted.remove(0);
      }
      interrupted.add(placeOf(registers));
    }
    arrivedAt = -1;
  }

  /** An exception has returned. The instruction that it put off is not arrived at again. */
  void resume(Registers registers, long instructions) {
    if (forget(registers)) {
      arrivedAddress = registers.pc();
      arrivedAt = instructions;
      passed = false;
    }
  }

  private boolean forget(Registers registers) {
    for (int i = 0; i < interrupted.size(); i++) {
      if (interrupted.get(i) == placeOf(registers)) {
        interrupted.remove(i);
        return true;
      }
    }
    return false;
  }

  private static long placeOf(Registers registers) {
    return (long) registers.pc() << 32 | Integer.toUnsignedLong(registers.r[Instruction.SP]);
  }

  void reset() {
    arrivedAt = -1;
    interrupted.clear();
  }

  @Override
  public void exchange(State state) {
    arrivedAddress = state.field("arrivedAddress", arrivedAddress);
    arrivedAt = state.field("arrivedAt", arrivedAt);
    passed = state.field("passed", passed);
    state.list("interrupted", interrupted, 0L, (place, name) -> state.field(name, place));
  }
}
