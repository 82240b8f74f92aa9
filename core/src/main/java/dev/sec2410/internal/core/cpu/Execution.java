package dev.sec2410.internal.core.cpu;

import static dev.sec2410.internal.core.isa.Instruction.PC;

import dev.sec2410.internal.core.bus.Bus;
import dev.sec2410.internal.core.isa.Op;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.system.Fault;
import dev.sec2410.internal.core.system.SystemBlocks;
import dev.sec2410.internal.core.time.Clock;
import dev.sec2410.internal.core.time.Scheduler;
import dev.sec2410.internal.core.time.Ticks;
import dev.sec2410.internal.core.timing.Costs;
import dev.sec2410.internal.core.timing.Pipeline;
import dev.sec2410.internal.core.timing.Port;
import org.jspecify.annotations.Nullable;

/**
 * The stream of instructions: whoever executes one reports it here, and here it moves the PC,
 * ITSTATE and time. This is all that an {@link Engine} sees of the core.
 */
public final class Execution implements Stateful {
  /** What {@link #cyclesOf} gives for an instruction that must start again after an exception. */
  public static final int ABANDONED = -1;

  static final long NO_EFFORT_LIMIT = Long.MAX_VALUE >> 8;

  private static final int[] NO_BREAKPOINTS = {};

  /** The prefetch buffer's three, and one that a branch makes useless. */
  private static final int WORDS_FETCHED_AHEAD = 4;

  public final Registers registers;
  public final CodeCache code;
  public final DataPort data;
  public final Bus bus;
  public final StackGauge stack;
  public final FastForward fastForward;
  final Pipeline pipeline;
  final LoadStoreUnit loadStore;
  final Tripwires tripwires;
  final Observation observation;
  final History history = new History();

  private final Scheduler scheduler;
  final Clock clock;
  private final SystemBlocks system;
  private final Preemption preemption;
  private final FetchPath fetchPath;
  private long instructions;

  /** A handler has branched to the EXC_RETURN value that is now in PC and the Thumb bit. */
  boolean returning;

  // What the present run stops for.
  long deadline;
  long instructionLimit;
  boolean attention;
  private int[] breakpoints = NO_BREAKPOINTS;
  int breakpointsVersion;

  /** The host's work so far, in interpreted instructions. It decides nothing in the model. */
  long effort;

  /** An engine hands over when the effort has reached this. */
  long effortLimit = NO_EFFORT_LIMIT;

  Execution(CoreParts parts, FetchPath fetchPath, FaultUnit faults) {
    scheduler = parts.scheduler();
    clock = parts.clock();
    bus = parts.bus();
    registers = parts.registers();
    pipeline = parts.pipeline();
    system = parts.system();
    preemption = parts.preemption();
    this.fetchPath = fetchPath;
    code = new CodeCache(bus);
    stack = new StackGauge(registers);
    observation = new Observation(parts, stack);
    data = new DataPort(parts, faults, observation);
    tripwires = new Tripwires(data.tap);
    loadStore = new LoadStoreUnit(this);
    fastForward = new FastForward(this, parts, fetchPath);
  }

  /**
   * At a boundary: fires the events that are due, and gives the next instruction, or null to stop.
   */
  public @Nullable Decoded next() {
    Decoded next = effort < effortLimit ? arrival() : null;
    return next == null || next.needsCore(registers.itState) ? null : next;
  }

  /** As {@link #next}, but whoever executes the instruction. */
  @Nullable Decoded arrival() {
    if (returning || !registers.thumb) {
      return null;
    }
    while (true) {
      long time = time();
      if (time >= scheduler.nextTime()) {
        clock.advanceTo(pipeline.cycle());
        time = time();
      }
      if (time >= deadline
          || isWanted()
          || hasBreakpointIn(registers.pc(), 2)
          || tripwires.isAhead(registers.pc(), instructions)) {
        return null;
      }
      Decoded next = code.find(registers.pc());
      long quietUntil = quietUntil();
      if (next == null || (awaitFetchOf(next, quietUntil) && pipeline.cycle() < quietUntil)) {
        // What a device holds may change as it is fetched.
        return Port.of(registers.pc()) == Port.SYSTEM ? code.find(registers.pc()) : next;
      }
    }
  }

  /**
   * Lets time pass while the instruction at PC is being fetched, until anything else may happen.
   * Returns whether it is there.
   */
  boolean awaitInstruction() {
    Decoded next = code.find(registers.pc());
    return next == null
        ? pipeline.awaitInstruction(2, quietUntil())
        : awaitFetchOf(next, quietUntil());
  }

  /** A device may answer the first word with a shorter instruction, which needs no second one. */
  private boolean awaitFetchOf(Decoded expected, long limit) {
    int pc = registers.pc();
    if ((pc & 2) != 0 && Port.of(pc) == Port.SYSTEM) {
      if (!pipeline.awaitInstruction(2, limit)) {
        return false;
      }
      Decoded arrived = code.find(pc);
      return arrived == null || pipeline.awaitInstruction(arrived.size, limit);
    }
    return pipeline.awaitInstruction(expected.size, limit);
  }

  /** The first cycle at which the core may have to do something other than execute. */
  long quietUntil() {
    return Math.min(clock.firstEdgeFrom(horizon()), preemption.dueAt());
  }

  /**
   * Whether some code at PC can run without asking {@link #next} at each boundary, as long as it
   * touches only plain memory.
   *
   * @param mostCycles more than it takes without wait states
   * @param mostBeats as many bus transfers as its data may need
   */
  public boolean hasRoomFor(int bytes, int count, int mostCycles, int mostBeats) {
    return latestEndOf(bytes / 4, mostCycles, mostBeats) < quietUntil()
        && instructions + count < instructionLimit
        && !tripwires.anyIn(registers.pc(), bytes)
        && !isWanted()
        && !hasBreakpointIn(registers.pc(), bytes);
  }

  /** The latest end of some cycles at PC, if each word fetched and each beat waits its longest. */
  private long latestEndOf(int words, int cycles, int beats) {
    return pipeline.cycle()
        + pipeline.backlog()
        + cycles
        + (long) beats * bus.slowestBridge()
        + (long) (words + WORDS_FETCHED_AHEAD) * fetchPath.mostDelayAt(registers.pc());
  }

  /** Whether an interrupt may suspend this access to plain memory, which only the core can do. */
  public boolean maySuspend(Decoded access) {
    return access.isContinuable()
        && preemption.mayComeBy(
            latestEndOf(0, Costs.MOST_STALL_CYCLES + access.transfers, access.transfers));
  }

  /** Whether an exception is recognised by a cycle within a multi-cycle instruction, and when. */
  long interruptionBy(long cycle) {
    return system.multiCycleIsAtomic.isSet() ? Preemption.NEVER : preemption.awaitUntil(cycle);
  }

  private boolean isWanted() {
    return attention || data.hasFaulted() || preemption.isDue() || instructions >= instructionLimit;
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
    tell(done, Executed.Way.SKIPPED);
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
    tell(done, Executed.Way.STRAIGHT);
  }

  /** The instruction at PC branched. Bit 0 of the target is the new Thumb bit. */
  public void retireBranch(Decoded done, int target) {
    returning =
        registers.exception != 0 && target >>> 28 == 0xF && done.interworks && done.op != Op.BLX;
    int from = registers.pc();
    if (done.transfers != 0) {
      pipeline.branchAfterLoad(done.traits, target);
    } else {
      pipeline.branch(done.traits, target);
    }
    complete(target & ~1);
    registers.branchedFrom = from;
    registers.branchedTo = target & ~1;
    registers.thumb = (target & 1) != 0;
    tell(done, Executed.Way.BRANCHED);
  }

  private void tell(Decoded done, Executed.Way way) {
    if (observation.isDetailed) {
      observation.executed(done, way);
    }
  }

  /** The instruction at PC has been fetched, and faults. */
  void tellOfFault() {
    Decoded refused = observation.isDetailed ? code.find(registers.pc()) : null;
    if (refused != null) {
      observation.faulted(refused);
    }
  }

  private void complete(int nextAddress) {
    history.note(instructions, registers.r[PC]);
    registers.r[PC] = nextAddress;
    registers.branchedFrom = 0;
    registers.branchedTo = -1;
    registers.itState = Conditions.advance(registers.itState);
    instructions++;
    effort++;
  }

  void count(long passed) {
    instructions += passed;
  }

  /**
   * The cycles of a divide or long multiply that is about to run, given its Rn and Rm; or {@link
   * #ABANDONED} if an exception comes first. The engine must then stop before it.
   */
  public int cyclesOf(Decoded next, int n, int m) throws Trap {
    pipeline.awaitInstruction(next.size, Preemption.NEVER);
    if (m == 0
        && (next.op == Op.UDIV || next.op == Op.SDIV)
        && system.control.trapDivideByZero.isSet()) {
      throw new Trap(Fault.DIVBYZERO, "division by zero, with CCR.DIV_0_TRP set.");
    }
    int cycles = Costs.cycles(next.op, n, m);
    long interrupted = interruptionBy(pipeline.cycle() + cycles - 1);
    if (interrupted == Preemption.NEVER) {
      return cycles;
    }
    pipeline.stallUntil(interrupted);
    return ABANDONED;
  }

  /** Accounts for further iterations of a branch to itself. */
  void repeat(long iterations, long cyclesEach) {
    pipeline.repeat(iterations, cyclesEach);
    for (int i = 0; i < Math.min(iterations, History.LENGTH); i++) {
      history.note(instructions + i, registers.pc());
    }
    instructions += iterations;
    if (iterations > 0) {
      observation.repeated(iterations, cyclesEach);
    }
  }

  long instructions() {
    return instructions;
  }

  void setBreakpoints(int[] addresses) {
    breakpoints = addresses.clone();
    breakpointsVersion++;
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
    instructions = state.field("instructions", instructions, 0, 2 * Ticks.NEVER);
    returning = state.field("returning", returning);
    state.part("stack", stack);
    state.part("tripwires", tripwires);
    state.part("history", history);
  }
}
