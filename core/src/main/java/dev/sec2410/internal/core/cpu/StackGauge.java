package dev.sec2410.internal.core.cpu;

import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import java.util.OptionalInt;

/** How deep the stacks go, for as long as somebody asks. */
public final class StackGauge implements Stateful {
  private static final int NO_LEVEL = -1;

  private final Registers registers;

  /** MSP as the last reset or MSR set it. */
  int mainTop;

  private boolean watchesMain;
  private int deepestMain;

  // The stack of one exception level, while a call is being measured.
  private int callLevel = NO_LEVEL;
  private int lowestInCall;

  StackGauge(Registers registers) {
    this.registers = registers;
  }

  /** Whether {@link #note} must hear of every write to SP. */
  public boolean isWatching() {
    return watchesMain || callLevel != NO_LEVEL;
  }

  public void note(int stackPointer) {
    if (registers.exception == callLevel
        && Integer.compareUnsigned(stackPointer, lowestInCall) < 0) {
      lowestInCall = stackPointer;
    }
    if (watchesMain && !registers.usesProcessStack()) {
      deepestMain = Math.max(deepestMain, mainTop - stackPointer);
    }
  }

  void mainStackWasSet() {
    mainTop = registers.stackPointer(false);
  }

  /** Measures the main stack from now on. */
  public void watchMain() {
    watchesMain = true;
    deepestMain = Math.max(mainTop - registers.stackPointer(false), 0);
  }

  /** The most bytes that it has held since {@link #watchMain}, if that was called. */
  public OptionalInt deepestMain() {
    return watchesMain ? OptionalInt.of(deepestMain) : OptionalInt.empty();
  }

  /** Returns what puts the measurements back as they are now, which no snapshot does. */
  public Runnable keep() {
    int main = deepestMain;
    int level = callLevel;
    int lowest = lowestInCall;
    return () -> {
      deepestMain = main;
      callLevel = level;
      lowestInCall = lowest;
    };
  }

  void watchCall() {
    callLevel = registers.exception;
    lowestInCall = registers.r[Instruction.SP];
  }

  /** Returns the lowest SP seen. */
  int unwatchCall() {
    callLevel = NO_LEVEL;
    return lowestInCall;
  }

  @Override
  public void exchange(State state) {
    mainTop = state.field("mainTop", mainTop);
  }
}
