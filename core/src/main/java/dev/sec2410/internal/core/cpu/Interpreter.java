package dev.sec2410.internal.core.cpu;

import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.core.semantics.Accesses;
import dev.sec2410.internal.core.semantics.Semantics;
import dev.sec2410.internal.core.timing.Costs;

/**
 * Executes one ordinary instruction at a time, through the whole timing model, and keeps which way
 * it went.
 */
public final class Interpreter {
  private final Execution execution;
  private final Registers registers;
  private final Semantics semantics;
  private final Accesses accesses;
  private boolean conditionHeld;
  private int address;

  public Interpreter(Execution execution) {
    this.execution = execution;
    registers = execution.registers;
    semantics = new Semantics(registers.values);
    accesses = new Accesses(registers.values);
  }

  /**
   * Executes what {@link Execution#next} gave.
   *
   * @return false if an exception must come before the instruction can end
   */
  public boolean execute(Decoded next) throws Trap {
    Instruction instruction = next.instruction;
    int itState = registers.itState;
    conditionHeld =
        (itState == 0 && !next.traits.branches()) || semantics.condition(instruction, itState) != 0;
    if (!conditionHeld && itState != 0) {
      execution.skip(next);
    } else if (!conditionHeld) {
      execution.retire(next, next.cycles);
    } else if (!(next.transfers == 0 ? compute(next) : access(next))) {
      return false;
    } else if (next.traits.writes(Instruction.SP)) {
      execution.stack.note(registers.r[Instruction.SP]);
    }
    return true;
  }

  /** Takes an engine's place for as long as observers hear instructions. */
  void runObserved() throws Trap {
    // Not Execution.next: an engine's turn may have been running out when the observer came.
    for (Decoded next = execution.arrival();
        next != null && !next.needsCore(registers.itState);
        next = execution.arrival()) {
      execution.observation.begin();
      if (!execute(next)) {
        return;
      }
    }
  }

  private boolean access(Decoded next) throws Trap {
    long before = execution.instructions();
    address = accesses.address(next.instruction, registers.pc());
    execution.loadStore.execute(next);
    return execution.instructions() != before;
  }

  private boolean compute(Decoded next) throws Trap {
    Instruction instruction = next.instruction;
    int pc = registers.pc();
    if (next.traits.branches()) {
      int target = semantics.target(instruction, pc);
      semantics.execute(instruction, pc, registers.itState);
      execution.retireBranch(next, target);
      return true;
    }
    int cycles = next.cycles;
    if (Costs.dependsOnOperands(next.op)) {
      cycles =
          execution.cyclesOf(next, registers.r[instruction.rn()], registers.r[instruction.rm()]);
      if (cycles == Execution.ABANDONED) {
        return false;
      }
    }
    semantics.execute(instruction, pc, registers.itState);
    execution.retire(next, cycles);
    return true;
  }

  /** Whether the last instruction's condition held: that of its IT block, or a branch's own. */
  public boolean conditionHeld() {
    return conditionHeld;
  }

  /** If so, the lowest address of a load or store. */
  public int address() {
    return address;
  }
}
