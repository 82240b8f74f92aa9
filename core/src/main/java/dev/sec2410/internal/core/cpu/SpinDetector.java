package dev.sec2410.internal.core.cpu;

import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.core.isa.Op;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import java.util.Arrays;

/**
 * Finds out whether a fault handler is in an endless loop. Now and then it watches a few
 * instructions, and says yes only if they return to where they began and either cannot decide
 * anything or have changed nothing that they, or an interrupt, could decide by. It goes by
 * instruction counts, so cuts do not affect it.
 */
final class SpinDetector implements Stateful {
  private static final int LONGEST_LOOP = 64;
  private static final int LONGEST_GAP = 8192;

  private final Registers registers;
  private final DataPort data;
  private final int[] start = new int[16];
  private int startStatus;
  private boolean decides;
  private int remaining;
  private int gap;
  private long due;

  SpinDetector(Registers registers, DataPort data) {
    this.registers = registers;
    this.data = data;
  }

  /** A fault handler begins. */
  void restart() {
    data.assumeEffects();
    remaining = 0;
    gap = 0;
    due = 0;
  }

  /** The count of instructions at which it wants to {@link #observe}. */
  long due() {
    return due;
  }

  /** Looks at a fault handler before its next instruction, and returns whether it spins. */
  boolean observe(Decoded next, long instructions, boolean mayBePreempted) {
    if (remaining == 0) {
      System.arraycopy(registers.r, 0, start, 0, start.length);
      startStatus = registers.xpsr();
      data.forgetEffects();
      decides = registers.itState != 0;
      remaining = LONGEST_LOOP;
    } else if (registers.pc() == start[Instruction.PC]
        && (!decides || (!mayBePreempted && isUnchanged()))) {
      return true;
    }
    decides |= mayLeaveLoop(next);
    if (next.op == Op.BKPT) {
      remaining = 1; // The host's answer may differ next time.
    }
    due = instructions + 1;
    if (--remaining == 0) {
      data.assumeEffects();
      due += gap;
      gap = Math.min(2 * gap + LONGEST_LOOP, LONGEST_GAP);
    }
    return false;
  }

  private boolean isUnchanged() {
    return !data.hadEffects()
        && registers.xpsr() == startStatus
        && Arrays.equals(registers.r, 0, start.length, start, 0, start.length);
  }

  private boolean mayLeaveLoop(Decoded next) {
    boolean jumps = next.op == Op.B && next.instruction.condition() == Instruction.ALWAYS;
    return next.op == Op.IT
        || next.op == Op.SVC
        || (next.traits.branches() && !jumps && next.op != Op.ISB);
  }

  @Override
  public void exchange(State state) {
    state.elements("start", start);
    startStatus = state.field("startStatus", startStatus);
    decides = state.field("decides", decides);
    remaining = state.field("remaining", remaining);
    gap = state.field("gap", gap);
    due = state.field("due", due);
  }
}
