package dev.sec2410.internal.core.cpu;

import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.core.isa.Op;
import dev.sec2410.internal.core.semantics.Semantics;
import dev.sec2410.internal.core.system.Fault;
import dev.sec2410.internal.core.system.Nvic;

/** Executes the instructions that {@link Decoded#needsCore}. */
final class CoreInstructions {
  private static final int SEMIHOSTING = 0xAB;
  private static final int CYCLES_BETWEEN_TRIES = 600;

  // A branch to itself is steady once this many iterations have been equally long.
  private static final int EQUAL_ITERATIONS = 3;
  private static final int MOST_ITERATIONS = 16;

  private final Preemption preemption;
  private final Execution execution;
  private final Registers registers;
  private final Nvic nvic;
  private final SpecialRegisters special;
  private final Semantics semantics;
  private final LoadStoreUnit loadStore;
  private final FaultUnit faults;
  private final Sleep sleep;
  private final Halts halts;
  DebugCalls debugCalls = (operation, parameter) -> -1;

  CoreInstructions(
      CoreParts parts, Execution execution, FaultUnit faults, Sleep sleep, Halts halts) {
    preemption = parts.preemption();
    this.execution = execution;
    nvic = parts.system().nvic;
    loadStore = execution.loadStore;
    this.halts = halts;
    this.faults = faults;
    this.sleep = sleep;
    registers = execution.registers;
    special = new SpecialRegisters(registers, nvic);
    semantics = new Semantics(registers.values);
  }

  void execute(Decoded next) throws Trap {
    int itState = registers.itState;
    if (itState != 0 && next.op != Op.BKPT) {
      if (!Conditions.holds(itState >> 4, registers.flags())) {
        execution.skip(next);
        return;
      }
      if (next.isUnpredictableIn(itState)) {
        throw new Trap(Fault.UNDEFINSTR, "an instruction that may not stand here in an IT block.");
      }
    }
    if (next.transfers != 0) {
      loadStore.execute(next);
    } else if (next.op == Op.B) {
      spin(next);
    } else if (next.op == Op.ISB) {
      execution.retireBranch(next, (registers.pc() + next.size) | 1);
    } else if (next.op == Op.BKPT) {
      breakpoint(next);
    } else {
      execution.retire(next, perform(next));
      if (next.op == Op.SVC) {
        faults.supervisorCall();
      }
    }
  }

  /** Returns the instruction's cycles. */
  private int perform(Decoded next) throws Trap {
    Instruction instruction = next.instruction;
    boolean privileged = registers.isPrivileged();
    switch (next.op) {
      case MRS -> registers.set(instruction.rd(), special.read(instruction.imm(), privileged));
      case MSR -> {
        int cycles = special.write(instruction.imm(), registers.r[instruction.rn()], privileged);
        if (privileged && instruction.imm() == SpecialRegisters.MSP) {
          execution.stack.mainStackWasSet();
        }
        return cycles;
      }
      case CPSIE, CPSID -> {
        return changeMasks(instruction.imm(), next.op == Op.CPSID ? 1 : 0, privileged);
      }
      case WFI -> {
        preemption.release();
        sleep.untilInterrupt();
      }
      case WFE -> {
        preemption.release();
        sleep.untilEvent();
      }
      case SEV -> nvic.sendEvent();
      case CLREX -> loadStore.clearExclusive();
      case MOV -> testR0(instruction);
      case UNDEFINED, UNPREDICTABLE, COPROCESSOR -> throw refusal(instruction);
      default -> {}
    }
    return 1;
  }

  private int changeMasks(int which, int value, boolean privileged) {
    int forPrimask =
        (which & 2) == 0 ? 1 : special.write(SpecialRegisters.PRIMASK, value, privileged);
    int forFaultmask =
        (which & 1) == 0 ? 1 : special.write(SpecialRegisters.FAULTMASK, value, privileged);
    return Math.max(forPrimask, forFaultmask);
  }

  /** All that {@link Decoded#isZero} does. */
  private void testR0(Instruction zero) throws Trap {
    if (registers.pc() == registers.branchedTo) {
      // A default slave says so when it is read, and a fetch from it should not go unnoticed.
      execution.data.beginUntimed(true);
      execution.data.read(registers.pc(), 2);
    }
    semantics.execute(zero, registers.pc(), registers.itState);
  }

  private static Trap refusal(Instruction instruction) {
    String encoding =
        "0x" + Words.hex(instruction.encoding()).substring(10 - 2 * instruction.size());
    return switch (instruction.op()) {
      case COPROCESSOR ->
          new Trap(
              Fault.NOCP,
              "floating-point or coprocessor instruction "
                  + encoding
                  + ".\nA Cortex-M3 has no FPU: build with -mcpu=cortex-m3 -mfloat-abi=soft.");
      case UNPREDICTABLE ->
          new Trap(
              Fault.UNDEFINSTR,
              "instruction "
                  + encoding
                  + ", whose effect Arm leaves unpredictable.\n"
                  + "Silicon may do something else with it.");
      default ->
          new Trap(
              Fault.UNDEFINSTR,
              "undefined instruction "
                  + encoding
                  + (mayBeOfAnotherCore(instruction)
                      ? ".\nIf it is meant as code, build with -mcpu=cortex-m3."
                      : "."));
    };
  }

  /** The ranges in which a Cortex-M4 has its DSP instructions. */
  private static boolean mayBeOfAnotherCore(Instruction instruction) {
    int top = instruction.encoding() >>> 24;
    return top == 0xFA || top == 0xFB || top == 0xEA || top == 0xF3;
  }

  private void breakpoint(Decoded next) {
    if (next.instruction.imm() != SEMIHOSTING) {
      if (!halts.catchesBkpt()) {
        execution.tellOfFault();
        faults.breakpoint(next.instruction.imm());
      } else if (!halts.haltsAtBkpt()) {
        execution.retire(next, 1);
      }
      return;
    }
    if (nvic.isPreempting()) {
      // The call may end the run, which must not hide the fault of the store before it.
      preemption.release();
      return;
    }
    long result = debugCalls.call(registers.r[0], registers.r[1]);
    if (result == DebugCalls.NOT_READY) {
      execution.pipeline.stallUntil(execution.pipeline.cycle() + CYCLES_BETWEEN_TRIES);
    } else {
      registers.r[0] = (int) result;
      execution.retire(next, 1);
    }
  }

  /**
   * Runs {@code b .} until it is steady, then counts the iterations in which nothing can happen.
   */
  private void spin(Decoded branch) {
    long period = 0;
    int equal = 0;
    for (int i = 0; equal < EQUAL_ITERATIONS; i++) {
      long before = execution.pipeline.cycle();
      execution.observation.begin();
      execution.retireBranch(branch, registers.pc() | 1);
      if (i == MOST_ITERATIONS || execution.arrival() != branch) {
        return;
      }
      long taken = execution.pipeline.cycle() - before;
      equal = taken == period ? equal + 1 : 1;
      period = taken;
    }
    long quietCycles = execution.quietUntil() - 1 - execution.pipeline.cycle();
    execution.repeat(
        Math.min(quietCycles / period, execution.instructionLimit - execution.instructions()),
        period);
  }
}
