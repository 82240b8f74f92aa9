package dev.sec2410;

import dev.sec2410.internal.core.bus.BusError;
import dev.sec2410.internal.core.cpu.DebugAccess;
import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.core.time.Ticks;
import dev.sec2410.internal.soc.Ending;
import dev.sec2410.internal.soc.Machine;
import dev.sec2410.internal.soc.Narrator;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import java.util.function.Supplier;

/** Runs one chip's machine: only one run at a time, each within its limit. */
final class RunControl {
  /** About what a snapshot with the smaller flash takes. */
  private static final int SNAPSHOT_BYTES = 2 << 20;

  private static final Duration USUAL_LIMIT = Duration.ofSeconds(10);
  private static final Duration NO_LIMIT = Ticks.toDuration(Ticks.NEVER);

  private static final String EARLY_CALL =
      "\nThe call came before main, when variables and functions in RAM are not yet set up: run to"
          + " main first.";

  final Machine machine;
  final Outcomes outcomes;

  /** Those that closing the chip would finish. */
  final List<Trace> traces = new ArrayList<>();

  private final Optional<Duration> buildersLimit;
  private boolean running;
  private boolean closed;

  /** The tick beyond which a campaign lets no wait go. */
  private long ceiling = Ticks.NEVER - 1;

  RunControl(Machine machine, Optional<Duration> buildersLimit) {
    this.machine = machine;
    this.buildersLimit = buildersLimit;
    outcomes = new Outcomes(machine);
  }

  void setCeiling(long tick) {
    ceiling = Math.min(tick, Ticks.NEVER - 1);
  }

  /** A campaign's limit takes the place of the builder's. */
  Duration defaultLimit() {
    return ceiling == Ticks.NEVER - 1
        ? buildersLimit.orElse(machine.outside.hasServer() ? NO_LIMIT : USUAL_LIMIT)
        : Ticks.toDuration(ceiling);
  }

  RunResult run(Duration limit) {
    long deadline = deadline(limit);
    Supplier<RunResult> atLimit =
        () -> outcomes.limit("The firmware did not end within " + format(limit));
    // Without any time it only asks for the result, which is no cause to stop in a debugger.
    drive(
        limit.isZero() ? () -> machine.waits.runTo(deadline) : () -> runToLimit(deadline, atLimit));
    requireBelowCeiling("the firmware to end");
    return outcomes.ended().orElseGet(atLimit);
  }

  /** A debugger that stops at the limit may go back from it, and make another future. */
  private void runToLimit(long deadline, Supplier<RunResult> atLimit) {
    do {
      machine.waits.runTo(deadline);
      if (!machine.ending().isOver()) {
        machine.debugger().ifPresent(debugger -> debugger.haltAtLimit(atLimit.get().message()));
      }
    } while (!machine.ending().isOver() && machine.cpu.time() < deadline);
  }

  void runFor(Duration time) {
    String goal = format(time) + " to pass";
    outcomes.requireNotEnded(goal);
    passUnlessItEnds(time);
    if (machine.ending().kind() != Ending.Kind.EXITED) {
      outcomes.requireNotEnded(goal);
    }
  }

  void passUnlessItEnds(Duration time) {
    long deadline = deadline(time);
    drive(() -> machine.waits.runTo(deadline));
    requireBelowCeiling(format(time) + " to pass");
  }

  /** Runs a wait, which is given its deadline and says whether it reached its goal. */
  void await(String goal, Duration limit, LongPredicate wait) {
    if (!tryUntil(goal, deadline(limit), wait)) {
      throw outcomes.gaveUp(goal, "after " + format(limit));
    }
  }

  /** As {@link #await}, to a tick, for a wait that may end in vain. It says whether it did not. */
  boolean tryUntil(String goal, long tick, LongPredicate wait) {
    boolean[] reached = new boolean[1];
    drive(() -> reached[0] = wait.test(Math.min(tick, ceiling)));
    if (!reached[0]) {
      outcomes.requireNotEnded(goal);
      requireBelowCeiling(goal);
    }
    return reached[0];
  }

  private void requireBelowCeiling(String goal) {
    if (machine.cpu.time() >= ceiling && !machine.ending().isOver()) {
      throw outcomes.gaveUp(goal, "at the campaign's limit, " + Narrator.moment(ceiling));
    }
  }

  CallResult call(int function, Duration limit, int[] arguments) {
    requireIdle();
    String goal = machine.narrator.place(function & ~1) + " to return";
    outcomes.requireNotEnded(goal);
    DebugAccess core = machine.cpu.debug();
    boolean isEarly = machine.narrator.isBeforeMain();
    int[] passed = arguments.clone();
    DebugAccess.Call[] begun = new DebugAccess.Call[1];
    machine.changes.make(() -> begun[0] = beginCall(function, passed));
    DebugAccess.Call call = begun[0];
    int stackBytes;
    try {
      await(goal, limit, machine.waits::runToReturn);
    } catch (RunException missed) {
      throw isEarly ? new RunException(missed.getMessage() + EARLY_CALL, missed.result()) : missed;
    } finally {
      stackBytes = call.endMeasuring();
    }
    long value = (long) core.register(1) << 32 | Integer.toUnsignedLong(core.register(0));
    CallResult result = new CallResult(value, call.cycles(), stackBytes);
    machine.changes.make(call::resumeCaller);
    return result;
  }

  private DebugAccess.Call beginCall(int function, int[] arguments) {
    DebugAccess core = machine.cpu.debug();
    try {
      return core.beginCall(function, arguments);
    } catch (BusError error) {
      throw new IllegalStateException(
          "SP is "
              + Words.hex(core.register(Instruction.SP))
              + ", which leaves no room for arguments",
          error);
    }
  }

  /** Changes the machine between two runs. */
  void between(Consumer<Machine> change) {
    drive(() -> machine.changes.make(() -> change.accept(machine)));
  }

  /** As {@link #between}, for a change that holds a whole state. */
  void restore(Consumer<Machine> change) {
    drive(() -> machine.changes.make(() -> change.accept(machine), SNAPSHOT_BYTES));
  }

  /** Does something during which nothing else may run the machine. */
  void drive(Runnable action) {
    requireIdle();
    running = true;
    try {
      action.run();
    } finally {
      running = false;
    }
  }

  void requireOpen() {
    if (closed) {
      throw new IllegalStateException("the chip is closed");
    }
  }

  boolean isRunning() {
    return running || machine.isInCallback();
  }

  void requireIdle() {
    requireOpen();
    machine.requireOutsidePeripherals();
    if (isRunning()) {
      throw new IllegalStateException("the chip is already running");
    }
  }

  void requireBoundary() {
    machine.requireOutsidePeripherals();
    if (machine.isInCallback()) {
      throw new IllegalStateException(
          "the core may be within an instruction here; stop the run with runUntil to look at it");
    }
  }

  /** Returns false if it was closed already. */
  boolean close() {
    if (closed) {
      return false;
    }
    requireIdle();
    closed = true;
    machine.close();
    return true;
  }

  private long deadline(Duration limit) {
    return Math.min(machine.cpu.time() + Ticks.of(Sec2410.requireNotNegative(limit)), ceiling);
  }

  private static String format(Duration time) {
    return Ticks.format(Ticks.of(time));
  }
}
