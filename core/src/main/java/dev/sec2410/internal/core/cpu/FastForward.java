package dev.sec2410.internal.core.cpu;

import static dev.sec2410.internal.core.isa.Instruction.PC;

import dev.sec2410.internal.core.system.SystemBlocks;
import dev.sec2410.internal.core.time.Clock;
import dev.sec2410.internal.core.time.Forecast;
import dev.sec2410.internal.core.timing.Port;
import dev.sec2410.internal.core.timing.Shape;
import dev.sec2410.internal.core.timing.Tally;

/**
 * Accounts for many instructions at once, whose timing is known from an earlier time that they ran.
 * That holds from the same {@link Shape}, under the same {@link #settings}, before {@link
 * #quietUntil}. All of it is for a boundary at which {@link Execution#next} gave an instruction.
 */
public final class FastForward {
  /** So many of the last instructions must be {@link #recall recalled}. */
  public static final int HISTORY = History.LENGTH;

  public static final int SETTING_BITS = 5;

  /** {@link StackGauge#note} must hear of each write to SP. */
  public static final int WATCHES_STACK = 1;

  public static final int TRAPS_UNALIGNED = 2;
  public static final int TRAPS_DIVIDE = 4;
  static final int NEVER_FOLDS = 8;
  static final int NEVER_BUFFERS = 16;

  /** More than can follow one another without a cycle: a hidden NOP and a folded IT. */
  private static final int FREE_INSTRUCTIONS = 4;

  /**
   * An instruction that is not interpreted is so much less {@link Execution#effort}, as a shift.
   */
  private static final int EASE = 5;

  private final Execution execution;
  private final Registers registers;
  private final SystemBlocks system;

  private final CoreParts parts;
  private final FetchPath fetchPath;
  private long passed;

  FastForward(Execution execution, CoreParts parts, FetchPath fetchPath) {
    this.execution = execution;
    this.parts = parts;
    this.fetchPath = fetchPath;
    system = parts.system();
    registers = execution.registers;
  }

  public long cycle() {
    return execution.pipeline.cycle();
  }

  /** About how many instructions the host has run or passed. No restore takes it back. */
  public long progress() {
    return execution.effort + passed;
  }

  /** See {@link CortexM3#effort}. */
  public long effort() {
    return execution.effort;
  }

  public Clock clock() {
    return parts.clock();
  }

  public long timeOf(long cycle) {
    return parts.clock().timeOf(cycle);
  }

  public Forecast newForecast() {
    return new Forecast(parts.scheduler());
  }

  /** The fetches so far that a device has had to work for, which are not to be passed. */
  public long deviceFetches() {
    return fetchPath.deviceFetches;
  }

  /** Whether a load has the privilege for an address, whatever is there. */
  public boolean mayRead(Decoded load, int address) {
    return Port.of(address) != Port.PRIVATE
        || (registers.isPrivileged() && !load.instruction.unprivileged());
  }

  /** Whether the core wants to see the very next boundary. */
  public boolean isStepping() {
    return execution.instructionLimit - execution.instructions() <= 1;
  }

  /** Makes {@link Execution#next} stop the engine after the work of so many interpreted steps. */
  public void handOverAfter(int effort) {
    execution.effortLimit = execution.effort + effort;
  }

  public boolean mustHandOver() {
    return execution.effort >= execution.effortLimit;
  }

  public void keepGoing() {
    execution.effortLimit = Execution.NO_EFFORT_LIMIT;
  }

  /** The running totals, as a {@link Tally}. */
  public long tally() {
    return execution.pipeline.tally(execution.instructions());
  }

  /** The first cycle at which the core may have to do something other than execute. */
  public long quietUntil() {
    return execution.quietUntil();
  }

  /** The cycles that may pass unobserved, up to {@link Tally#MOST_CYCLES}. It may be negative. */
  public int room() {
    long cycles = Math.min(quietCycles(), (execution.effortLimit - execution.effort) << EASE);
    return (int) Math.min(cycles, Tally.MOST_CYCLES);
  }

  /** The cycles in which only instructions can happen, and in which nobody looks at a store. */
  public long quietCycles() {
    long instructions = execution.instructionLimit - execution.instructions() - FREE_INSTRUCTIONS;
    return execution.data.hadEffects()
        ? Math.min(quietUntil() - 1 - cycle(), instructions >> 1)
        : -1;
  }

  /** The switches that change what an instruction does or how long it takes, a bit each. */
  public int settings() {
    return (execution.stack.isWatching() ? WATCHES_STACK : 0)
        | (system.control.trapUnaligned.isSet() ? TRAPS_UNALIGNED : 0)
        | (system.control.trapDivideByZero.isSet() ? TRAPS_DIVIDE : 0)
        | (system.foldingDisabled.isSet() ? NEVER_FOLDS : 0)
        | (system.writeBufferDisabled.isSet() ? NEVER_BUFFERS : 0);
  }

  /** Whether a breakpoint or a tripwire forbids passing an address. */
  public boolean stopsAt(int address) {
    return stopsIn(address, 2);
  }

  public boolean stopsIn(int start, int bytes) {
    return execution.hasBreakpointIn(start, bytes) || execution.tripwires.anyIn(start, bytes);
  }

  /** A number that changes whenever {@link #stopsAt} may have. */
  public int stopsVersion() {
    return execution.breakpointsVersion + execution.tripwires.version();
  }

  /** Returns false if the pipeline is in no state that repeats. */
  public boolean capture(Shape into) {
    return execution.pipeline.capture(into, registers.pc());
  }

  /** Passes instructions that add up to a tally, so many times, and ends before another. */
  public void pass(long tally, long times, int pc, int itState, Shape shape) {
    execution.pipeline.resume(shape, pc, tally, times);
    execution.count(times * Tally.instructions(tally));
    passed += Tally.instructions(tally);
    execution.effort += Tally.instructions(tally) >> EASE;
    registers.r[PC] = pc;
    registers.itState = itState;
    registers.branchedFrom = 0;
    registers.branchedTo = -1;
  }

  /** Says where a passed instruction was. The last one is 1 back. */
  public void recall(int back, int address) {
    execution.history.note(execution.instructions() - back, address);
  }

  /** Says that the last passed instruction, at an address, was a taken branch. */
  public void recallBranch(int address) {
    registers.branchedFrom = address;
    registers.branchedTo = registers.pc();
  }
}
