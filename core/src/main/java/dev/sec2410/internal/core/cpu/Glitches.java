package dev.sec2410.internal.core.cpu;

import static dev.sec2410.internal.core.cpu.CoreFaultTypes.ADDRESS;
import static dev.sec2410.internal.core.cpu.CoreFaultTypes.COUNT;
import static dev.sec2410.internal.core.cpu.CoreFaultTypes.LENGTH;
import static dev.sec2410.internal.core.cpu.CoreFaultTypes.MEMORY_BIT;
import static dev.sec2410.internal.core.cpu.CoreFaultTypes.REGISTER;
import static dev.sec2410.internal.core.cpu.CoreFaultTypes.REGISTER_BIT;

import dev.sec2410.internal.core.bus.BusError;
import dev.sec2410.internal.core.bus.Region;
import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.fault.Action;
import dev.sec2410.internal.core.fault.Injection;
import dev.sec2410.internal.core.fault.Injector;
import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import java.util.function.BooleanSupplier;

/** What injected faults do to the core between two instructions. */
final class Glitches implements Stateful {
  private static final int GENERAL_REGISTERS = 13;
  private static final int XPSR = 16;

  private final Execution execution;
  private final DebugAccess core;
  private final BooleanSupplier heldInReset;
  private Runnable beforeInstruction = () -> {};
  private int skips;

  Glitches(Execution execution, DebugAccess core, BooleanSupplier heldInReset) {
    this.heldInReset = heldInReset;
    this.execution = execution;
    this.core = core;
  }

  void offerTo(Injector faults) {
    Action memory = Action.betweenInstructions(CoreFaultTypes.MEMORY_FLIP, this::flipMemory);
    memory.checkWith(this::requireMemory);
    faults.offer(
        memory,
        Action.betweenInstructions(CoreFaultTypes.REGISTER_FLIP, this::flipRegister),
        Action.onNextInstruction(CoreFaultTypes.SKIP, this::planSkip));
    beforeInstruction = faults::actOnNextInstruction;
    // The engine may be in a block that has just got a tripwire.
    faults.observe(() -> execution.attention = true);
  }

  /** Serves a tripwire or a skip at PC, and returns whether there was one. */
  boolean intercept() throws Trap {
    Registers registers = execution.registers;
    if (registers.continuation() != 0) {
      return false;
    } else if (execution.tripwires.isAhead(registers.pc(), execution.instructions())) {
      execution.tripwires.pass(registers.pc(), execution.instructions());
      return true;
    } else if (!registers.thumb) {
      return false;
    }
    beforeInstruction.run();
    if (skips > 0) {
      skips--;
      execution.skip(execution.code.fetch(registers.pc()));
      return true;
    }
    return false;
  }

  void reset() {
    skips = 0;
    execution.tripwires.reset();
  }

  private boolean planSkip(Injection fault) {
    skips = Math.max(skips, fault.integer(COUNT));
    return true;
  }

  private boolean flipRegister(Injection fault) {
    if (heldInReset.getAsBoolean()) {
      return false;
    }
    int number =
        fault.has(REGISTER)
            ? fault.integer(REGISTER)
            : (int) fault.noise().below(GENERAL_REGISTERS);
    long bit = fault.has(REGISTER_BIT) ? fault.number(REGISTER_BIT) : fault.noise().below(32);
    int before = register(number);
    int flipped = before ^ (1 << bit);
    if (number == XPSR) {
      core.setXpsr(flipped);
    } else if (number != Instruction.PC) {
      core.setRegister(number, flipped);
    } else if (bit != 0) {
      // Unlike a debugger's write, it leaves sleep, ITSTATE and the Thumb bit alone.
      execution.registers.r[number] = flipped;
      execution.pipeline.restart(flipped);
    }
    return register(number) != before;
  }

  private int register(int number) {
    return number == XPSR ? core.xpsr() : core.register(number);
  }

  private void requireMemory(Injection fault) {
    int first = fault.integer(ADDRESS);
    int last =
        first + (fault.has(MEMORY_BIT) ? fault.integer(MEMORY_BIT) / 8 : fault.integer(LENGTH) - 1);
    Region region = execution.bus.regionAt(first);
    if (region == null || region.device().contents() == null) {
      throw new IllegalArgumentException(
          execution.bus.describe(first, false) + " is no RAM, ROM or flash");
    } else if (!region.contains(last)) {
      throw new IllegalArgumentException(
          Words.hex(last) + " is beyond the end of " + region.name());
    }
  }

  private boolean flipMemory(Injection fault) {
    long bit =
        fault.has(MEMORY_BIT)
            ? fault.number(MEMORY_BIT)
            : fault.noise().below(8 * fault.number(LENGTH));
    int address = fault.integer(ADDRESS) + (int) (bit / 8);
    try {
      int flipped = execution.bus.peek(address, 1) ^ (1 << (bit % 8));
      execution.bus.poke(address, 1, flipped);
      return execution.bus.peek(address, 1) == flipped;
    } catch (BusError unreachable) {
      return false;
    }
  }

  @Override
  public void exchange(State state) {
    skips = state.field("skips", skips);
  }
}
