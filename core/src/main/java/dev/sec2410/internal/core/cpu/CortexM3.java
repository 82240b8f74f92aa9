package dev.sec2410.internal.core.cpu;

import dev.sec2410.internal.core.bus.Bus;
import dev.sec2410.internal.core.bus.BusError;
import dev.sec2410.internal.core.debug.StimulusListener;
import dev.sec2410.internal.core.diagnostic.Diagnostics;
import dev.sec2410.internal.core.diagnostic.Problem;
import dev.sec2410.internal.core.fault.Injector;
import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.core.register.StuckBits;
import dev.sec2410.internal.core.signal.Level;
import dev.sec2410.internal.core.signal.Signal;
import dev.sec2410.internal.core.state.ResetKind;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.system.CoreOptions;
import dev.sec2410.internal.core.system.CoreView;
import dev.sec2410.internal.core.system.Exceptions;
import dev.sec2410.internal.core.system.Fault;
import dev.sec2410.internal.core.system.Nvic;
import dev.sec2410.internal.core.system.SystemBlocks;
import dev.sec2410.internal.core.time.Clock;
import dev.sec2410.internal.core.time.Scheduler;
import dev.sec2410.internal.core.time.Ticks;
import dev.sec2410.internal.core.timing.CycleLedger;
import dev.sec2410.internal.core.timing.Pipeline;
import java.util.List;
import java.util.function.Function;

/** A Cortex-M3 on a bus: the loop that decides what the core does next. */
public final class CortexM3 implements Stateful, AutoCloseable {
  private final Scheduler scheduler;
  private final Clock clock;
  private final Diagnostics diagnostics;
  private final Registers registers = new Registers();
  private final Pipeline pipeline;
  private final Preemption preemption;
  private final Nvic nvic;
  private final SystemBlocks system;
  private final FaultUnit faults;
  private final Execution execution;
  private final LoadStoreUnit loadStore;
  private final ExceptionUnit exceptions;
  private final Sleep sleep;
  private final CoreInstructions instructions;
  private final SpinDetector spin;
  private final DebugAccess debug;
  private final Halts halts;
  private final Glitches glitches;
  private final Engine engine;
  private final Interpreter interpreter;

  private Level rescuePending = new Signal("never");
  private Level stopRequest = new Signal("never");
  private Runnable stopClock = () -> {};

  private int bootVectorTable;
  private long heldUntil;
  private long entries;
  private boolean coreResetRequested;
  private boolean pauseRequested;

  /** Creates a core, which must be {@link #reset} once its memories are loaded. */
  public CortexM3(
      Scheduler scheduler,
      Clock clock,
      Bus bus,
      CoreOptions options,
      Diagnostics diagnostics,
      Function<Execution, Engine> engines) {
    this.scheduler = scheduler;
    this.clock = clock;
    this.diagnostics = diagnostics;
    FetchPath fetchPath = new FetchPath(bus);
    pipeline = new Pipeline(fetchPath);
    system = new SystemBlocks(bus, clock, options, new View(), diagnostics);
    nvic = system.nvic;
    preemption = new Preemption(scheduler, clock, pipeline, nvic);
    CoreParts parts =
        new CoreParts(scheduler, clock, bus, registers, pipeline, system, preemption, diagnostics);
    faults = new FaultUnit(parts);
    execution = new Execution(parts, fetchPath, faults);
    loadStore = execution.loadStore;
    spin = new SpinDetector(registers, execution.data);
    sleep = new Sleep(nvic);
    exceptions = new ExceptionUnit(parts, execution, faults, loadStore, spin, sleep);
    halts = new Halts(execution);
    instructions = new CoreInstructions(parts, execution, faults, sleep, halts);
    debug = new DebugAccess(execution, new SpecialRegisters(registers, nvic), sleep);
    glitches = new Glitches(execution, debug, this::isHeldInReset);
    engine = engines.apply(execution);
    interpreter = new Interpreter(execution);
    system
        .control
        .coreReset()
        .onChange(
            high -> {
              coreResetRequested = true;
              execution.attention = true;
            });
  }

  private final class View implements CoreView {
    @Override
    public int exception() {
      return registers.exception;
    }

    @Override
    public boolean isAccessPrivileged() {
      return execution.data.isPrivileged();
    }

    @Override
    public CycleLedger cycles() {
      return pipeline.ledger();
    }
  }

  /** Offers the {@link CoreFaultTypes}. */
  public void offerFaults(Injector injector) {
    execution.data.tap.offerTo(injector);
    glitches.offerTo(injector);
    nvic.offerFaults(injector, this::isHeldInReset);
    StuckBits.offer(execution.bus, injector);
  }

  /** Connects the listener of the ITM's stimulus ports. */
  public void onStimulus(StimulusListener listener) {
    system.stimulusListener = listener;
  }

  public void serveDebugCalls(DebugCalls calls) {
    instructions.debugCalls = calls;
  }

  /** Connects an interrupt request, which may be a level or pulses. */
  public void connect(int interrupt, Level line) {
    nvic.connect(interrupt, line);
  }

  /**
   * Lets the clock's owner stop it, which must happen between two instructions.
   *
   * @param request high while it wants to
   * @param stop called at the next boundary, to bring the clock to 0 Hz and lower the request
   */
  public void stopClockOn(Level request, Runnable stop) {
    stopRequest = request;
    stopClock = stop;
    request.onChange(high -> execution.attention = true);
  }

  /** While a watchdog counts, an endless fault handler is on its way to a reset, and not stuck. */
  public void rescuedWhile(Level watchdogCounts) {
    rescuePending = watchdogCounts;
    watchdogCounts.onChange(
        high -> {
          spin.restart();
          execution.attention = true;
        });
  }

  /** Holds the core for some cycles, while it serves a debug call. */
  public void stall(long cycles) {
    pipeline.stallUntil(pipeline.cycle() + cycles);
  }

  /** Pulses when firmware sets AIRCR.SYSRESETREQ. */
  public Level resetRequest() {
    return system.control.systemReset();
  }

  public Observation observation() {
    return execution.observation;
  }

  public Halts halts() {
    return halts;
  }

  public DebugAccess debug() {
    return debug;
  }

  /**
   * Resets the core, between runs.
   *
   * @param vectorTable where it finds its first SP and PC, and the first value of VTOR
   * @param holdTicks how long the reset lasts
   */
  public void reset(int vectorTable, long holdTicks) {
    reset(vectorTable, holdTicks, ResetKind.HARD);
  }

  private void reset(int vectorTable, long holdTicks, ResetKind kind) {
    bootVectorTable = vectorTable;
    heldUntil = scheduler.now() + holdTicks;
    coreResetRequested = false;
    execution.returning = false;
    pipeline.stallUntil(clock.firstEdgeFrom(scheduler.now()));
    preemption.release();
    system.reset(kind);
    system.control.setVectorTable(vectorTable);
    registers.reset();
    faults.reset();
    glitches.reset();
    loadStore.clearExclusive();
    sleep.wake();
    try {
      registers.set(Instruction.SP, execution.bus.peek(vectorTable, 4));
      registers.jump(execution.bus.peek(vectorTable + 4, 4));
    } catch (BusError error) {
      throw new IllegalArgumentException(
          "no vector table: " + execution.bus.describe(vectorTable, false, error), error);
    }
    execution.stack.mainStackWasSet();
    pipeline.restart(registers.pc());
    execution.observation.wasReset();
  }

  /** Makes the reset that has just begun last until a tick, at least. */
  public void prolongResetTo(long tick) {
    heldUntil = Math.max(heldUntil, tick);
  }

  /** Makes {@link #run} return at the next boundary. Devices call it from inside a run. */
  public void requestPause() {
    pauseRequested = true;
    execution.attention = true;
  }

  /** Replaces the addresses before whose instructions a run stops, even if it starts there. */
  public void setBreakpoints(int... addresses) {
    halts.setAwaited(addresses);
  }

  /** Runs until the first boundary at or after a tick, or until something else stops it. */
  public Pause run(long deadline) {
    return run(deadline, Long.MAX_VALUE);
  }

  /** As {@link #run}, but for at most one instruction, exception entry, or event during sleep. */
  public Pause step(long deadline) {
    return run(deadline, execution.instructions() + 1);
  }

  private Pause run(long deadline, long lastInstruction) {
    execution.deadline = deadline;
    boolean stepping = lastInstruction != Long.MAX_VALUE;
    boolean slept = false;
    long firstStep = steps();
    halts.clear();
    while (true) {
      boolean fetched = settle();
      if (pauseRequested) {
        pauseRequested = false;
        return Pause.REQUESTED;
      } else if (faults.isLockedUp()) {
        return Pause.LOCKED_UP;
      } else if (fetched && halts.arriveAt(registers.pc())) {
        return Pause.BREAKPOINT;
      } else if (stepping && (slept || steps() != firstStep)) {
        return Pause.STEPPED;
      } else if (sleep.isAsleep() && neverWakesFromFault()) {
        return Pause.STUCK_IN_FAULT_HANDLER;
      } else if (time() >= deadline) {
        return Pause.DEADLINE;
      } else if (halts.isDue(steps())) {
        return Pause.HALTED;
      } else if (clock.isStopped()) {
        execution.observation.suspended();
        scheduler.advanceTo(execution.horizon());
        slept = true;
      } else if (isHeldInReset()) {
        pipeline.stallUntil(clock.firstEdgeFrom(Math.min(execution.horizon(), heldUntil)));
        pipeline.restart(registers.pc());
        execution.observation.wasReset();
      } else if (sleep.isAsleep()) {
        sleep.pass(execution, stepping || Exceptions.isFault(registers.exception));
        slept = true;
      } else if (preemption.isDue()) {
        execution.tripwires.interrupt(registers, execution.instructions());
        exceptions.enter();
        entries++;
      } else if (!execute(Math.min(lastInstruction, halts.lastStep() - entries))) {
        return Pause.STUCK_IN_FAULT_HANDLER;
      }
    }
  }

  /**
   * Finishes what the last instruction began, lets the next be fetched, and brings the rest of the
   * chip to the core's time. Returns whether that instruction is there, and is what comes next.
   */
  private boolean settle() {
    faults.noteDump();
    if (execution.returning) {
      exceptions.leave();
      execution.tripwires.resume(registers, execution.instructions());
    }
    while (true) {
      if (!catchUp()) {
        return false;
      }
      if (coreResetRequested) {
        reset(bootVectorTable, 0, ResetKind.SOFT);
      }
      sleep.wakeIfDue();
      execution.attention = false;
      if (pauseRequested
          || faults.isLockedUp()
          || sleep.isAsleep()
          || isHeldInReset()
          || preemption.isDue()) {
        return false;
      }
      long before = pipeline.cycle();
      boolean fetched = execution.awaitInstruction();
      if (pipeline.cycle() == before) {
        return fetched;
      }
    }
  }

  /** Brings the chip to the core's time, and returns whether the clock still runs. */
  private boolean catchUp() {
    if (clock.isStopped()) {
      return false;
    }
    clock.advanceTo(pipeline.cycle());
    if (stopRequest.isHigh()) {
      // A buffered store may have taken the chip further.
      pipeline.stallUntil(clock.firstEdgeFrom(scheduler.now()));
      clock.advanceTo(pipeline.cycle());
      if (stopRequest.isHigh()) {
        stopClock.run();
      }
    }
    return !clock.isStopped();
  }

  public boolean isHeldInReset() {
    return scheduler.now() < heldUntil;
  }

  private boolean neverWakesFromFault() {
    return Exceptions.isFault(registers.exception)
        && !rescuePending.isHigh()
        && ((!mayBePreempted() && !sleep.awaitsEvent()) || scheduler.nextTime() == Ticks.NEVER);
  }

  /** Whether any interrupt, at any priority, could still come before the present code. */
  private boolean mayBePreempted() {
    return nvic.activePriority() > 0 && scheduler.nextTime() != Ticks.NEVER;
  }

  /**
   * Executes from PC for as long as nothing else is due. Returns false if a fault handler spins.
   */
  private boolean execute(long lastInstruction) {
    execution.instructionLimit = lastInstruction;
    execution.observation.begin();
    try {
      if (glitches.intercept()) {
        return true;
      }
      Decoded next = execution.code.fetch(registers.pc());
      checkExecutionState(next);
      if (Exceptions.isFault(registers.exception) && !rescuePending.isHigh()) {
        if (execution.instructions() >= spin.due()
            && spin.observe(next, execution.instructions(), mayBePreempted())) {
          return false;
        }
        execution.instructionLimit = Math.min(lastInstruction, spin.due());
      }
      if (registers.continuation() != 0) {
        loadStore.execute(next);
      } else if (next.needsCore(registers.itState)) {
        instructions.execute(next);
      } else if (execution.observation.isDetailed) {
        interpreter.runObserved();
      } else if (!engine.run()) {
        loadStore.execute(execution.code.fetch(registers.pc()));
      }
      execution.stack.note(registers.r[Instruction.SP]);
    } catch (Trap trap) {
      Problem problem = trap.problem();
      if (problem != null) {
        diagnostics.report(problem, trap.explanation());
      }
      if (!trap.fault().preventsExecution()) {
        execution.tellOfFault();
      }
      faults.raise(trap.fault(), trap.explanation());
    }
    return true;
  }

  private void checkExecutionState(Decoded next) throws Trap {
    if (!registers.thumb) {
      throw new Trap(
          Fault.INVSTATE,
          registers.pc() == 0
              ? "a jump to address 0.\nA function pointer or a vector is null."
              : "execution without the Thumb bit.\n"
                  + "A vector, function pointer or stacked xPSR lacks it, or the code was built"
                  + " without -mthumb.");
    }
    int continuation = registers.continuation();
    if (continuation != 0
        && !(next.isContinuable() && next.instruction.registers() >> continuation != 0)) {
      throw new Trap(
          Fault.INVSTATE,
          "the stacked xPSR continues an LDM or STM at r"
              + continuation
              + ", and this is no such instruction.");
    }
  }

  /** The core's time, in ticks. */
  public long time() {
    return clock.isStopped() ? scheduler.now() : execution.time();
  }

  /** The instructions completed, those that failed their IT condition included. */
  public long instructions() {
    return execution.instructions();
  }

  /** The instructions and the exception entries so far. */
  public long steps() {
    return execution.instructions() + entries;
  }

  /** The host's work so far, in interpreted instructions. Skipping a wait adds next to none. */
  public long effort() {
    return execution.effort;
  }

  /** The frequency of its clock: 0 while that is stopped. */
  public long hertz() {
    return clock.hertz();
  }

  /** The number of its interrupt lines. */
  public int interrupts() {
    return nvic.interrupts();
  }

  public boolean isAsleep() {
    return sleep.isAsleep();
  }

  /** The latest fault that came from ordinary code, and those that followed from it. */
  public List<FaultRecord> faults() {
    return faults.story();
  }

  @Override
  public void exchange(State state) {
    state.part("registers", registers);
    state.part("pipeline", pipeline);
    state.part("system", system);
    state.part("preemption", preemption);
    state.part("faults", faults);
    state.part("execution", execution);
    state.part("data", execution.data);
    state.part("monitor", loadStore);
    state.part("sleep", sleep);
    state.part("spin", spin);
    state.part("glitches", glitches);
    bootVectorTable = state.field("bootVectorTable", bootVectorTable);
    entries = state.field("entries", entries, 0, Ticks.NEVER);
    heldUntil = state.field("heldUntil", heldUntil);
    coreResetRequested = state.field("coreResetRequested", coreResetRequested);
    pauseRequested = state.field("pauseRequested", pauseRequested);
  }

  @Override
  public void close() {
    engine.close();
  }
}
