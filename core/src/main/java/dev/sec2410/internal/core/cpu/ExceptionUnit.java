package dev.sec2410.internal.core.cpu;

import static dev.sec2410.internal.core.isa.Instruction.LR;
import static dev.sec2410.internal.core.isa.Instruction.PC;
import static dev.sec2410.internal.core.isa.Instruction.SP;

import dev.sec2410.internal.core.bus.BusError;
import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.system.Exceptions;
import dev.sec2410.internal.core.system.Fault;
import dev.sec2410.internal.core.system.Nvic;
import dev.sec2410.internal.core.system.SystemBlocks;
import dev.sec2410.internal.core.system.SystemControl;
import dev.sec2410.internal.core.time.Scheduler;
import org.jspecify.annotations.Nullable;

/** Exception entry, return and tail-chaining (ARMv7-M B1.5.6 to B1.5.12). */
final class ExceptionUnit {
  // From the end of one instruction until the next enters Execute. See docs/timing.md.
  private static final int ENTRY_CYCLES = 12;
  private static final int TAIL_CHAIN_CYCLES = 6;
  private static final int RETURN_CYCLES = 9;

  /**
   * The last cycles of an entry fetch the handler, so an exception that comes in them is too late.
   */
  private static final int HANDLER_FETCH_CYCLES = 3;

  private static final int TO_HANDLER = 0xFFFF_FFF1;
  private static final int TO_THREAD = 0xFFFF_FFF9;
  private static final int TO_THREAD_ON_PROCESS_STACK = 0xFFFF_FFFD;
  private static final int FRAME_WAS_PADDED = 1 << 9;
  private static final int[] FRAME_REGISTERS = {0, 1, 2, 3, 12, LR, PC};
  private static final int FRAME_BYTES = 32;

  private final Scheduler scheduler;
  private final Execution execution;
  private final Registers registers;
  private final DataPort data;
  private final Nvic nvic;
  private final SystemControl control;
  private final FaultUnit faults;
  private final LoadStoreUnit loadStore;
  private final SpinDetector spin;
  private final int[] frame = new int[FRAME_BYTES / 4];

  ExceptionUnit(
      Scheduler scheduler,
      Execution execution,
      SystemBlocks system,
      FaultUnit faults,
      LoadStoreUnit loadStore,
      SpinDetector spin) {
    this.spin = spin;
    this.scheduler = scheduler;
    this.execution = execution;
    this.faults = faults;
    this.loadStore = loadStore;
    registers = execution.registers;
    data = execution.data;
    nvic = system.nvic;
    control = system.control;
  }

  /** Takes the NVIC's foremost exception, which preempts. */
  void enter() {
    long start = execution.pipeline.cycle();
    int returnValue = TO_HANDLER;
    if (registers.exception == 0) {
      returnValue = registers.usesProcessStack() ? TO_THREAD_ON_PROCESS_STACK : TO_THREAD;
    }
    registers.r[SP] = pushFrame();
    proceedToHandler(returnValue, start + ENTRY_CYCLES);
  }

  private int pushFrame() {
    boolean padded = control.alignStack.isSet() && (registers.r[SP] & 4) != 0;
    int base = registers.r[SP] - FRAME_BYTES - (padded ? 4 : 0);
    data.beginSequence(registers.isPrivileged());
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
    }
    return base;
  }

  /** Lets late arrivals come. Even if an event throws, the core is not left half-way in. */
  private void proceedToHandler(int returnValue, long handlerCycle) {
    execution.pipeline.stall(handlerCycle - HANDLER_FETCH_CYCLES - execution.pipeline.cycle());
    try {
      scheduler.advanceTo(execution.time());
    } finally {
      startHandler(returnValue, handlerCycle);
    }
  }

  private void startHandler(int returnValue, long handlerCycle) {
    faults.noteLink();
    while (!faults.isLockedUp()) {
      int exception = nvic.foremost();
      int vector = control.vectorTable() + 4 * exception;
      try {
        data.beginSequence(true);
        registers.jump(data.readBeat(vector, 4));
      } catch (BusError error) {
        faults.vectorUnreadable(
            exception,
            "fetching the "
                + Exceptions.name(exception)
                + " vector: "
                + data.report(vector, false, error));
        faults.noteLink();
        continue;
      }
      nvic.acknowledge(exception);
      registers.selectStack(false);
      registers.exception = exception;
      registers.itState = 0;
      registers.r[LR] = returnValue;
      if (Exceptions.isFault(exception)) {
        spin.restart();
      }
      resume(handlerCycle);
      return;
    }
  }

  private void resume(long cycle) {
    loadStore.clearExclusive();
    nvic.sendEvent();
    execution.pipeline.restart(registers.pc(), cycle);
  }

  /**
   * Completes the return that the last instruction began.
   *
   * @return whether the core is back in Thread mode with no exception active
   */
  boolean leave() {
    long start = execution.pipeline.cycle();
    scheduler.advanceTo(execution.time());
    execution.returning = false;
    int value = registers.pc() | (registers.thumb ? 1 : 0);
    // Faults of the return itself are reported at the instruction that began it.
    registers.r[PC] = registers.branchedFrom;
    String objection = objectionTo(value);
    nvic.setActive(registers.exception, false);
    if (registers.exception != Exceptions.NMI) {
      nvic.setFaultmask(false);
    }
    if (objection != null) {
      badReturn(value, objection);
    } else if (!nvic.isPreempting() && popFrame(value)) {
      resume(start + RETURN_CYCLES);
      return registers.exception == 0 && nvic.activeCount() == 0;
    }
    proceedToHandler(value, start + TAIL_CHAIN_CYCLES);
    return false;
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

  /** Restores the frame, or raises a fault and leaves it where it is. */
  private boolean popFrame(int value) {
    boolean toThread = (value | ~0xF) != TO_HANDLER;
    boolean process = (value | ~0xF) == TO_THREAD_ON_PROCESS_STACK;
    int base = registers.stackPointer(process);
    data.beginSequence(!toThread || !registers.unprivilegedThread);
    for (int word = 0; word < frame.length; word++) {
      try {
        frame[word] = data.readBeat(base + 4 * word, 4);
      } catch (BusError error) {
        faults.raise(
            Fault.UNSTKERR,
            "unstacking an exception frame: " + data.report(base + 4 * word, false, error));
        return false;
      }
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
