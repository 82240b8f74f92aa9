package dev.sec2410.internal.core.waiting;

import dev.sec2410.internal.core.cpu.Decoded;
import dev.sec2410.internal.core.cpu.Engine;
import dev.sec2410.internal.core.cpu.Execution;
import dev.sec2410.internal.core.cpu.FastForward;
import dev.sec2410.internal.core.cpu.Interpreter;
import dev.sec2410.internal.core.cpu.Registers;
import dev.sec2410.internal.core.cpu.Trap;
import dev.sec2410.internal.core.isa.Op;

/**
 * Takes over from an engine now and then, and interprets in search of a wait. It stays for as long
 * as that pays, and comes back the more rarely the longer it has found none. Since a skip is exact,
 * none of this shows in the model.
 */
public final class WaitSkipper implements Engine {
  // In interpreted instructions: how long a search lasts, and the engine's turn between two.
  private static final int FIRST_CREDIT = 64;
  private static final int MOST_CREDIT = 512;
  private static final int SHORTEST_TURN = 256;
  private static final int LONGEST_TURN = 1 << 20;

  /** A long loop needs a lap to settle, and one more to be recorded. */
  private static final int OVERDRAFT = 2 * Lap.MOST_STEPS;

  /** What reading a device costs any engine, and proving a skip costs us, in the same unit. */
  private static final int POLL_COST = 4;

  private static final int SKIP_COST = 32;

  private final Execution execution;
  private final Registers registers;
  private final FastForward core;
  private final Engine engine;
  private final int speed;
  private final Interpreter interpreter;
  private final Lap lap;
  private final Outlook outlook;
  private long credit = FIRST_CREDIT;
  private int turn = SHORTEST_TURN;

  /**
   * Wraps an engine.
   *
   * @param speed about how many instructions it runs while the interpreter runs one
   */
  public WaitSkipper(Execution execution, Engine engine, int speed) {
    this.execution = execution;
    this.engine = engine;
    this.speed = speed;
    registers = execution.registers;
    core = execution.fastForward;
    interpreter = new Interpreter(execution);
    lap = new Lap(execution);
    outlook = new Outlook(execution, lap);
  }

  @Override
  public boolean run() throws Trap {
    if (core.mustHandOver()) {
      core.keepGoing();
      credit = FIRST_CREDIT;
    }
    if (credit <= 0 || core.isStepping()) {
      return engine.run();
    }
    try {
      search();
    } finally {
      if (credit <= 0) {
        core.handOverAfter(turn);
        turn = Math.min(2 * turn, LONGEST_TURN);
      }
    }
    return true;
  }

  @Override
  public void close() {
    engine.close();
  }

  /** Interprets, and records from each loop's head, until the core or the engine must take over. */
  private void search() throws Trap {
    boolean recording = false;
    boolean looped = false;
    int otherHead = 0;

    for (Decoded next = execution.next(); next != null; next = execution.next()) {
      int pc = registers.pc();
      if (looped && recording && pc == lap.head) {
        recording = lap.repeats() && skip();
        if (recording) {
          lap.beginAgain();
          looped = false;
          continue;
        }
      }
      if (credit <= (recording || looped ? -OVERDRAFT : 0)) {
        return;
      } else if (looped && (!recording || pc == otherHead)) {
        recording = lap.begin();
        otherHead = 0;
      } else if (looped) {
        otherHead = pc;
      }
      int itState = registers.itState();
      credit--;
      if (!interpreter.execute(next)) {
        return;
      }
      recording = recording && lap.note(next, pc, itState, interpreter);
      looped = next.op == Op.B && Integer.compareUnsigned(registers.pc(), pc) <= 0;
    }
  }

  /** Skips what can be, from the head of a lap. Returns whether it did, and is there again. */
  private boolean skip() throws Trap {
    int laps = outlook.furtherLaps();
    if (laps == 0) {
      return false;
    }
    int toRun = outlook.pass(laps) ? 0 : lap.length;
    for (int i = 0; i < toRun; i++) {
      Decoded next = execution.next();
      if (next == null || registers.pc() != lap.steps[i].pc || !interpreter.execute(next)) {
        throw new IllegalStateException("a skipped loop has gone another way");
      }
    }
    long saved = laps * (lap.length + (long) speed * POLL_COST * lap.polls) / speed - SKIP_COST;
    credit = Math.min(credit + saved / 2, MOST_CREDIT);
    if (saved > SHORTEST_TURN) {
      turn = SHORTEST_TURN;
    }
    return true;
  }
}
