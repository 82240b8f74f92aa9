package dev.sec2410.internal.core.cpu;

import static dev.sec2410.internal.core.isa.Instruction.PC;

import dev.sec2410.internal.core.bus.Bus;
import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.core.isa.Op;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.system.Fault;
import dev.sec2410.internal.core.system.SystemBlocks;
import dev.sec2410.internal.core.time.Clock;
import dev.sec2410.internal.core.time.Scheduler;
import dev.sec2410.internal.core.timing.Costs;
import dev.sec2410.internal.core.timing.Pipeline;
import org.jspecify.annotations.Nullable;

/**
 * The stream of instructions: whoever executes one reports it here, and here it moves the PC,
 * ITSTATE and time. This is all that an {@link Engine} sees of the core.
 */
public final class Execution implements Stateful {
  private static final int[] NO_BREAKPOINTS = {};

  public final Registers registers;
  public final CodeCache code;
  public final DataPort data;
  public final Bus bus;
  final Pipeline pipeline;

  private final Scheduler scheduler;
  private final Clock clock;
  private final SystemBlocks system;
  private long instructions;

  /** A handler has branched to the EXC_RETURN value that is now in PC and the Thumb bit. */
  boolean returning;

  // What the present run stops for.
  long deadline;
  long instructionLimit;
  boolean attention;
  private int[] breakpoints = NO_BREAKPOINTS;

  // The deepest stack of one exception level, while a call is being measured.
  private int watchedLevel = -1;
  private int lowestStack;

  Execution(
      Scheduler scheduler,
      Clock clock,
      Bus bus,
      Registers registers,
      Pipeline pipeline,
      SystemBlocks system,
      DataPort data) {
    this.scheduler = scheduler;
    this.clock = clock;
    this.bus = bus;
    this.registers = registers;
    this.pipeline = pipeline;
    this.system = system;
    this.data = data;
    code = new CodeCache(bus);
  }

  /**
   * At a boundary: fires the events that are due, and gives the next instruction, or null to stop.
   */
  public @Nullable Decoded next() {
    if (mustPause()) {
      return null;
    }
    Decoded next = code.find(registers.pc());
    return next == null || next.needsCore(registers.itState) ? null : next;
  }

  boolean mustPause() {
    if (returning || !registers.thumb) {
      return true;
    }
    long time = time();
    if (time >= scheduler.nextTime()) {
      scheduler.advanceTo(time);
    }
    return time >= deadline || isWanted() || hasBreakpointIn(registers.pc(), 2);
  }

  /**
   * Whether some code at PC can run without asking {@link #next} at each boundary, as long as it
   * touches only plain memory.
   */
  public boolean hasRoomFor(int bytes, int count, int mostCycles) {
    return clock.timeOf(pipeline.cycle() + mostCycles) < horizon()
        && instructions + count < instructionLimit
        && !watchesStack()
        && !isWanted()
        && !hasBreakpointIn(registers.pc(), bytes);
  }

  private boolean isWanted() {
    return attention
        || data.hasFaulted()
        || system.nvic.isPreempting()
        || instructions >= instructionLimit;
  }

  /** The first tick at which something other than the core may happen. */
  long horizon() {
    return Math.min(deadline, scheduler.nextTime());
  }

  /** The core's time, in ticks. */
  long time() {
    return clock.timeOf(pipeline.cycle());
  }

  /** The instruction at PC failed its IT condition. */
  public void skip(Decoded done) {
    pipeline.skip(done.traits);
    complete(registers.pc() + done.size);
  }

  /** The instruction at PC ran and did not branch away. A load or store has been timed already. */
  public void retire(Decoded done, int cycles) {
    if (done.transfers == 0) {
      pipeline.execute(
          done.traits, cycles, registers.itState != 0 || system.foldingDisabled.isSet());
    }
    complete(registers.pc() + done.size);
    if (done.op == Op.IT) {
      registers.itState = done.instruction.imm();
    }
  }

  /** The instruction at PC branched. Bit 0 of the target is the new Thumb bit. */
  public void retireBranch(Decoded done, int target) {
    returning =
        registers.exception != 0 && target >>> 28 == 0xF && done.interworks && done.op != Op.BLX;
    registers.branchedFrom = registers.pc();
    registers.branchedTo = target & ~1;
    if (done.transfers != 0) {
      pipeline.branchAfterLoad(done.traits, target);
    } else {
      pipeline.branch(done.traits, target);
    }
    complete(target & ~1);
    registers.thumb = (target & 1) != 0;
  }

  private void complete(int nextAddress) {
    registers.r[PC] = nextAddress;
    registers.itState = Conditions.advance(registers.itState);
    instructions++;
  }

  /** The cycles of a divide or long multiply that is about to run, given its Rn and Rm. */
  public int cyclesOf(Decoded next, int n, int m) throws Trap {
    if (m == 0
        && (next.op == Op.UDIV || next.op == Op.SDIV)
        && system.control.trapDivideByZero.isSet()) {
      throw new Trap(Fault.DIVBYZERO, "division by zero, with CCR.DIV_0_TRP set.");
    }
    return Costs.cycles(next.op, n, m);
  }

  /** Whether {@link #noteStackPointer} must hear of every write to SP. */
  public boolean watchesStack() {
    return watchedLevel >= 0;
  }

  public void noteStackPointer(int value) {
    if (registers.exception == watchedLevel && Integer.compareUnsigned(value, lowestStack) < 0) {
      lowestStack = value;
    }
  }

  void watchStack() {
    watchedLevel = registers.exception;
    lowestStack = registers.r[Instruction.SP];
  }

  /** Ends the watch, and returns the lowest SP seen. */
  int unwatchStack() {
    watchedLevel = -1;
    return lowestStack;
  }

  /** Accounts for further iterations of a branch to itself. */
  void repeat(long iterations, long cyclesEach) {
    pipeline.stall(iterations * cyclesEach);
    instructions += iterations;
  }

  long instructions() {
    return instructions;
  }

  void setBreakpoints(int[] addresses) {
    breakpoints = addresses.clone();
  }

  boolean hasBreakpointIn(int start, int bytes) {
    for (int address : breakpoints) {
      if (Integer.compareUnsigned(address - start, bytes) < 0) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void exchange(State state) {
    instructions = state.field("instructions", instructions);
    returning = state.field("returning", returning);
  }
}
