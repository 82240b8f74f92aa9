package dev.sec2410.internal.core.cpu;

import static dev.sec2410.internal.core.isa.Instruction.LR;
import static dev.sec2410.internal.core.isa.Instruction.PC;
import static dev.sec2410.internal.core.isa.Instruction.SP;

import dev.sec2410.internal.core.bus.BusError;
import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.system.Exceptions;
import dev.sec2410.internal.core.system.Fault;
import dev.sec2410.internal.core.system.Nvic;
import dev.sec2410.internal.core.system.SystemControl;
import dev.sec2410.internal.core.time.Clock;
import dev.sec2410.internal.core.time.Scheduler;
import dev.sec2410.internal.core.timing.Pipeline;
import dev.sec2410.internal.core.timing.Port;
import dev.sec2410.internal.core.util.HeldFailure;
import org.jspecify.annotations.Nullable;

/** Exception entry, return and tail-chaining (ARMv7-M B1.5.6 to B1.5.12). */
final class ExceptionUnit {
  // docs/timing.md derives these from the 12 cycles of an entry and the 6 of a tail-chain.
  private static final int STACKING_CYCLES = 9;
  private static final int VECTOR_TO_FETCH_CYCLES = 2;

  /** What an entry loses if its frame and its handler both need the System bus. */
  private static final int SHARED_BUS_CYCLES = 5;

  private static final int TO_HANDLER = 0xFFFF_FFF1;
  private static final int TO_THREAD = 0xFFFF_FFF9;
  private static final int TO_THREAD_ON_PROCESS_STACK = 0xFFFF_FFFD;
  private static final int FRAME_WAS_PADDED = 1 << 9;
  private static final int[] FRAME_REGISTERS = {0, 1, 2, 3, 12, LR, PC};
  private static final int FRAME_BYTES = 32;

  private final Scheduler scheduler;
  private final Clock clock;
  private final Pipeline pipeline;
  private final Preemption preemption;
  private final Sleep sleep;
  private final Execution execution;
  private final Registers registers;
  private final DataPort data;
  private final Nvic nvic;
  private final SystemControl control;
  private final FaultUnit faults;
  private final LoadStoreUnit loadStore;
  private final SpinDetector spin;
  private final int[] frame = new int[FRAME_BYTES / 4];

  /** What an event threw. It waits, so that the core is never left half-way in or out. */
  private final HeldFailure thrown = new HeldFailure();

  ExceptionUnit(
      CoreParts parts,
      Execution execution,
      FaultUnit faults,
      LoadStoreUnit loadStore,
      SpinDetector spin,
      Sleep sleep) {
    this.execution = execution;
    this.faults = faults;
    this.loadStore = loadStore;
    this.spin = spin;
    this.sleep = sleep;
    scheduler = parts.scheduler();
    clock = parts.clock();
    pipeline = parts.pipeline();
    preemption = parts.preemption();
    registers = parts.registers();
    nvic = parts.system().nvic;
    control = parts.system().control;
    data = execution.data;
  }

  /** Takes the NVIC's foremost exception, which preempts. */
  void enter() {
    // We unstack before a sleep on exit, and so must stack again. Silicon does neither.
    boolean stacks = !sleep.keepsFrame();
    execution.observation.interrupted();
    sleep.wake();
    long start = pipeline.beginException(stacks);
    int returnValue = TO_HANDLER;
    if (registers.exception == 0) {
      returnValue = registers.usesProcessStack() ? TO_THREAD_ON_PROCESS_STACK : TO_THREAD;
    }
    int exception = nvic.foremost();
    registers.r[SP] = pushFrame(stacks);
    long stacked = stacks ? Math.max(pipeline.cycle(), start + STACKING_CYCLES) : start;
    boolean overSystemBus = stacks && Port.of(registers.r[SP]) == Port.SYSTEM;
    proceedToHandler(exception, returnValue, start, stacked, overSystemBus);
    tellOfEntry(false);
    thrown.rethrow();
  }

  private void tellOfEntry(boolean chained) {
    if (!faults.isLockedUp()) {
      execution.observation.entered(chained);
    }
  }

  private int pushFrame(boolean timed) {
    boolean padded = control.alignStack.isSet() && (registers.r[SP] & 4) != 0;
    int base = registers.r[SP] - FRAME_BYTES - (padded ? 4 : 0);
    beginFrame(base, registers.isPrivileged(), timed);
    int word = 0;
    try {
      for (; word < FRAME_REGISTERS.length; word++) {
        data.writeBeat(base + 4 * word, 4, registers.r[FRAME_REGISTERS[word]]);
      }
      data.writeBeat(base + 4 * word, 4, registers.xpsr() | (padded ? FRAME_WAS_PADDED : 0));
    } catch (BusError error) {
      faults.raise(
          Fault.STKERR,
          "stacking an exception frame: "
              + data.report(base + 4 * word, true, error)
              + "\nThe stack has overflowed, or SP is wrong.");
      faults.noteDump();
    }
    return base;
  }

  private void beginFrame(int base, boolean privileged, boolean timed) {
    if (timed) {
      data.beginFrame(base, privileged);
    } else {
      data.beginUntimed(privileged);
    }
  }

  /**
   * Fetches a vector, while the frame is being stacked, and then its handler. Until the latter, an
   * exception that goes first takes over, and needs its own vector.
   */
  private void proceedToHandler(
      int chosen, int returnValue, long start, long stacked, boolean overSystemBus) {
    faults.forgoDump();
    long request = start;
    int exception = chosen;
    while (!faults.isLockedUp()) {
      if (isOvertaken(exception)) {
        exception = nvic.foremost();
      }
      int vector = control.vectorTable() + 4 * exception;
      long known = pipeline.fetchVector(vector, request) + VECTOR_TO_FETCH_CYCLES;
      long fetch = Math.max(known, stacked);
      while (scheduler.nextTime() <= clock.timeOf(fetch) && !isOvertaken(exception)) {
        fireNextEvents();
      }
      if (isOvertaken(exception)) {
        request = Math.max(request, clock.firstEdgeFrom(scheduler.now()));
      } else if (jumpThrough(vector, exception)) {
        fetch = Math.max(fetch, known + data.vectorWait());
        if (overSystemBus && Port.of(registers.pc()) == Port.SYSTEM) {
          fetch = Math.max(fetch, stacked + SHARED_BUS_CYCLES);
        }
        startHandler(exception, returnValue, fetch);
        return;
      } else {
        request = fetch + data.vectorWait();
      }
    }
  }

  private boolean isOvertaken(int exception) {
    return nvic.isPreempting() && nvic.foremost() != exception;
  }

  private boolean jumpThrough(int vector, int exception) {
    try {
      registers.jump(data.readVector(vector));
      return true;
    } catch (BusError error) {
      faults.vectorUnreadable(
          exception,
          "fetching the "
              + Exceptions.name(exception)
              + " vector: "
              + data.report(vector, false, error));
      faults.forgoDump();
      return false;
    }
  }

  private void startHandler(int exception, int returnValue, long fetch) {
    nvic.acknowledge(exception);
    registers.selectStack(false);
    registers.exception = exception;
    registers.itState = 0;
    registers.r[LR] = returnValue;
    if (Exceptions.isFault(exception)) {
      spin.restart();
    }
    resume(fetch);
  }

  private void resume(long fetch) {
    data.assumeEffects();
    loadStore.clearExclusive();
    nvic.sendEvent();
    preemption.release();
    pipeline.endException(registers.pc(), fetch);
  }

  /** Completes the return that the last instruction began. */
  void leave() {
    execution.observation.interrupted();
    long start = pipeline.beginException(false);
    advanceTo(start);
    execution.returning = false;
    int value = registers.pc() | (registers.thumb ? 1 : 0);
    // Faults of the return itself are reported at the instruction that began it.
    registers.r[PC] = registers.branchedFrom;
    String objection = objectionTo(value);
    nvic.setActive(registers.exception, false);
    if (registers.exception != Exceptions.NMI) {
      nvic.setFaultmask(false);
    }
    boolean sleeps =
        control.sleepOnExit.isSet() && (value | ~0xF) != TO_HANDLER && nvic.activeCount() == 0;
    if (objection != null) {
      badReturn(value, objection);
    }
    if (objection != null || !popFrame(value, !sleeps)) {
      long chained = Math.max(start, clock.firstEdgeFrom(scheduler.now()));
      proceedToHandler(nvic.foremost(), value, chained, chained, false);
      tellOfEntry(true);
    } else {
      resume(sleeps ? start : pipeline.cycle() - Pipeline.REFILL);
      if (sleeps) {
        sleep.onExit();
      }
      execution.observation.returned();
    }
    thrown.rethrow();
  }

  private void advanceTo(long cycle) {
    while (scheduler.nextTime() <= clock.timeOf(cycle)) {
      fireNextEvents();
    }
    clock.advanceTo(cycle);
  }

  private void fireNextEvents() {
    try {
      scheduler.advanceTo(scheduler.nextTime());
    } catch (RuntimeException | Error failure) {
      thrown.hold(failure);
    }
  }

  private @Nullable String objectionTo(int value) {
    int mode = value | ~0xF;
    if (!nvic.isActive(registers.exception)) {
      return Exceptions.name(registers.exception) + " is not active";
    }
    if (mode == TO_HANDLER) {
      return null;
    }
    if (mode != TO_THREAD && mode != TO_THREAD_ON_PROCESS_STACK) {
      return "that is no valid EXC_RETURN";
    }
    boolean allowed = nvic.activeCount() == 1 || control.threadAtAnyLevel.isSet();
    return allowed ? null : "another exception is active, and CCR.NONBASETHRDENA is clear";
  }

  private void badReturn(int value, String objection) {
    faults.raise(
        Fault.INVPC, "exception return by " + Words.hex(value) + ", but " + objection + ".");
  }

  /** Restores the frame, or leaves it where it is for a fault or for an exception that preempts. */
  private boolean popFrame(int value, boolean timed) {
    boolean toThread = (value | ~0xF) != TO_HANDLER;
    boolean process = (value | ~0xF) == TO_THREAD_ON_PROCESS_STACK;
    int base = registers.stackPointer(process);
    beginFrame(base, !toThread || !registers.unprivilegedThread, timed);
    for (int word = 0; word < frame.length && !nvic.isPreempting(); word++) {
      try {
        frame[word] = data.readBeat(base + 4 * word, 4);
      } catch (BusError error) {
        faults.raise(
            Fault.UNSTKERR,
            "unstacking an exception frame: " + data.report(base + 4 * word, false, error));
        return false;
      }
      if (timed) {
        advanceTo(pipeline.nextTransferAt());
      }
    }
    if (nvic.isPreempting()) {
      return false;
    }
    int xpsr = frame[FRAME_REGISTERS.length];
    if (toThread != ((xpsr & Registers.EXCEPTION) == 0)) {
      badReturn(value, "the stacked xPSR, " + Words.hex(xpsr) + ", is of the other mode");
      return false;
    }
    for (int word = 0; word < FRAME_REGISTERS.length; word++) {
      registers.r[FRAME_REGISTERS[word]] = frame[word];
    }
    registers.r[PC] &= ~1;
    boolean padded = control.alignStack.isSet() && (xpsr & FRAME_WAS_PADDED) != 0;
    registers.selectStack(process);
    registers.r[SP] = (base + FRAME_BYTES) | (padded ? 4 : 0);
    registers.setStatus(xpsr);
    registers.exception = xpsr & Registers.EXCEPTION;
    return true;
  }
}
