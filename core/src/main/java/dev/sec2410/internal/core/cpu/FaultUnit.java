package dev.sec2410.internal.core.cpu;

import static dev.sec2410.internal.core.system.Exceptions.HARD_FAULT;

import dev.sec2410.internal.core.bus.Bus;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.system.Exceptions;
import dev.sec2410.internal.core.system.Fault;
import dev.sec2410.internal.core.system.Nvic;
import dev.sec2410.internal.core.system.SystemControl;
import dev.sec2410.internal.core.time.Clock;
import dev.sec2410.internal.core.timing.Pipeline;
import java.util.ArrayList;
import java.util.List;

/**
 * Turns a fault into a pending exception: sets its status, escalates it or locks up (ARMv7-M
 * B1.5.15), and remembers the story for a crash report.
 */
final class FaultUnit implements Stateful {
  private static final int MOST_RECORDS = 4;

  private final Bus bus;
  private final Clock clock;
  private final Pipeline pipeline;
  private final Registers registers;
  private final Preemption preemption;
  private final Nvic nvic;
  private final SystemControl control;
  private final List<FaultRecord> story = new ArrayList<>();
  private boolean lockedUp;

  /** How many of the latest records lack their dump. */
  private int undumped;

  FaultUnit(CoreParts parts) {
    bus = parts.bus();
    clock = parts.clock();
    pipeline = parts.pipeline();
    registers = parts.registers();
    preemption = parts.preemption();
    nvic = parts.system().nvic;
    control = parts.system().control;
  }

  /** A fault that must be taken before the next instruction. */
  void raise(Fault fault, String explanation) {
    preemption.release();
    control.faults.set(fault);
    beginRecord();
    String outcome = fault.statusBit() + " is set." + pendOrEscalate(fault.exception());
    boolean wild = fault.preventsExecution();
    int branch = wild && registers.branchedTo == registers.pc() ? registers.branchedFrom : 0;
    record(fault.exception(), explanation, outcome, registers.pc(), branch);
  }

  void supervisorCall() {
    preemption.release();
    if (nvic.canPreempt(Exceptions.SV_CALL)) {
      nvic.setPending(Exceptions.SV_CALL, true);
    } else {
      beginRecord();
      String outcome = "SVCall cannot wait." + pendOrEscalate(Exceptions.SV_CALL);
      record(
          Exceptions.SV_CALL,
          "an SVC instruction ran where it cannot be taken.",
          outcome,
          registers.pc() - 2,
          0);
    }
  }

  void breakpoint(int comment) {
    preemption.release();
    control.faults.setBreakpoint();
    if (nvic.isEnabled(Exceptions.DEBUG_MONITOR) && nvic.canPreempt(Exceptions.DEBUG_MONITOR)) {
      nvic.setPending(Exceptions.DEBUG_MONITOR, true);
    } else {
      raise(Fault.DEBUGEVT, "BKPT " + comment + " ran without a debugger or a debug monitor.");
    }
  }

  /** Returns normally only if the core ignores the error. */
  void preciseBusError(int address, String explanation) throws Trap {
    control.faults.setBusFaultAddress(address);
    if (!ignoresBusErrors()) {
      throw new Trap(Fault.PRECISERR, explanation);
    }
    control.faults.set(Fault.PRECISERR);
  }

  /** The error of a buffered store is asynchronous: it waits for its priority like an interrupt. */
  void impreciseBusError(String explanation) {
    control.faults.set(Fault.IMPRECISERR);
    if (ignoresBusErrors()) {
      return;
    }
    String outcome = "CFSR.IMPRECISERR is set, as the store was buffered.";
    beginRecord();
    if (nvic.isEnabled(Exceptions.BUS_FAULT)) {
      nvic.setPending(Exceptions.BUS_FAULT, true);
    } else {
      control.faults.setForced();
      nvic.setPending(HARD_FAULT, true);
      outcome += escalation(Exceptions.BUS_FAULT);
    }
    record(Exceptions.BUS_FAULT, explanation, outcome, registers.pc(), 0);
  }

  /** Without the vector of HardFault or NMI there is nothing left to try. */
  void vectorUnreadable(int exception, String explanation) {
    if (exception > HARD_FAULT) {
      raise(Fault.VECTTBL, explanation);
    } else {
      control.faults.set(Fault.VECTTBL);
      lockedUp = true;
      beginRecord();
      record(HARD_FAULT, explanation, "HFSR.VECTTBL is set.", registers.pc(), 0);
    }
  }

  private boolean ignoresBusErrors() {
    return control.ignoreBusFaults.isSet() && nvic.executionPriority() < 0;
  }

  /** Returns a sentence, with its leading space, unless the exception simply pends. */
  private String pendOrEscalate(int exception) {
    if (nvic.isEnabled(exception) && nvic.canPreempt(exception)) {
      nvic.setPending(exception, true);
      return "";
    }
    if (!nvic.canPreempt(HARD_FAULT)) {
      lockedUp = true;
      return nvic.faultmask()
          ? " No handler can take it while FAULTMASK is set."
          : " No handler can take it inside HardFault or NMI.";
    }
    control.faults.setForced();
    nvic.setPending(HARD_FAULT, true);
    return escalation(exception);
  }

  private String escalation(int exception) {
    String enable =
        switch (exception) {
          case Exceptions.MEM_MANAGE -> "MEMFAULTENA";
          case Exceptions.BUS_FAULT -> "BUSFAULTENA";
          default -> "USGFAULTENA";
        };
    return " It escalated to HardFault because "
        + (nvic.isEnabled(exception)
            ? "its priority is too low to preempt."
            : "SHCSR." + enable + " is clear.");
  }

  private boolean isHandlingFault() {
    for (int exception = HARD_FAULT; Exceptions.isFault(exception); exception++) {
      if (nvic.isActive(exception) || nvic.isPending(exception)) {
        return true;
      }
    }
    return false;
  }

  /** Comes before the new fault pends, to see whether it follows from an earlier one. */
  private void beginRecord() {
    if (!isHandlingFault()) {
      story.clear();
    } else if (story.size() == MOST_RECORDS) {
      story.remove(MOST_RECORDS - 1);
    }
  }

  private void record(int exception, String explanation, String outcome, int address, int branch) {
    long time = clock.timeOf(pipeline.cycle());
    story.add(
        new FaultRecord(
            time,
            Exceptions.name(exception),
            explanation,
            address,
            branch,
            CoreDump.NONE,
            outcome));
    undumped = Math.min(undumped + 1, story.size());
  }

  /** Completes the latest records. An engine may hold the registers at a fault, but not after. */
  void noteDump() {
    for (; undumped > 0; undumped--) {
      int index = story.size() - undumped;
      story.set(index, story.get(index).withDump(CoreDump.of(registers, bus)));
    }
  }

  /** Leaves them without one, since half-way into or out of a handler SP and PC do not agree. */
  void forgoDump() {
    undumped = 0;
  }

  /** The latest fault that came from ordinary code, and those that followed from it. */
  List<FaultRecord> story() {
    return List.copyOf(story);
  }

  boolean awaitsDump() {
    return undumped != 0;
  }

  boolean isLockedUp() {
    return lockedUp;
  }

  void reset() {
    story.clear();
    undumped = 0;
    lockedUp = false;
  }

  @Override
  public void exchange(State state) {
    lockedUp = state.field("lockedUp", lockedUp);
    undumped = (int) state.field("undumped", undumped, 0, Integer.MAX_VALUE);
    state.list("story", story, FaultRecord.BLANK, (fault, prefix) -> fault.exchange(state, prefix));
  }
}
