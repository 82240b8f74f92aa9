package dev.sec2410.internal.core.cpu;

import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.core.system.Nvic;
import dev.sec2410.internal.core.time.Clock;
import dev.sec2410.internal.core.timing.Pipeline;
import java.util.stream.Stream;

/** The core's {@link CoreObserver}s, and what they may see of it. It is no part of the state. */
public final class Observation {
  private final Registers registers;
  private final Pipeline pipeline;
  private final Clock clock;
  private final Nvic nvic;
  private final StackGauge stack;
  private final Executed latest = new Executed();
  private CoreObserver[] observers = {};

  /** Whether any observer {@link CoreObserver#hearsInstructions}. */
  boolean isDetailed;

  Observation(CoreParts parts, StackGauge stack) {
    registers = parts.registers();
    pipeline = parts.pipeline();
    clock = parts.clock();
    nvic = parts.system().nvic;
    this.stack = stack;
  }

  /** Adds one, between two runs. */
  public void add(CoreObserver observer) {
    replace(Stream.concat(Stream.of(observers), Stream.of(observer)));
  }

  /** Removes one, between two runs. */
  public void remove(CoreObserver observer) {
    replace(Stream.of(observers).filter(other -> other != observer));
  }

  private void replace(Stream<CoreObserver> all) {
    observers = all.toArray(CoreObserver[]::new);
    isDetailed = Stream.of(observers).anyMatch(CoreObserver::hearsInstructions);
    nvic.onArbitration(observers.length == 0 ? null : this::requestsChanged);
  }

  /** The core's cycle: the first in which, as far as is known, an instruction can enter. */
  public long cycle() {
    return pipeline.cycle();
  }

  /** The tick of a cycle that is not before the clock's last change. */
  public long timeOf(long cycle) {
    return clock.timeOf(cycle);
  }

  /** The core's cycle at the scheduler's time, which is that of an event while it fires. */
  public long cycleOfChip() {
    return clock.edges();
  }

  /** The address cycle of the fetch or transfer that a device is hearing begin. */
  public long transferBeginsAt() {
    return pipeline.transferBeginsAt();
  }

  /** One of r0 to r15. Only PC is sure to be current, unless instructions are heard. */
  public int register(int number) {
    return registers.r[number];
  }

  /** IPSR: 0 in Thread mode. */
  public int exception() {
    return registers.exception;
  }

  public boolean usesProcessStack() {
    return registers.usesProcessStack();
  }

  public int stackPointer(boolean process) {
    return registers.stackPointer(process);
  }

  /** MSP as the last reset or MSR set it. */
  public int mainStackTop() {
    return stack.mainTop;
  }

  /** The number of exceptions, interrupts included. */
  public int exceptions() {
    return nvic.exceptions();
  }

  /** The exceptions that are pending and enabled, from 32 times the word on, a bit each. */
  public int requests(int word) {
    return nvic.requests(word);
  }

  /** Whether an exception is pending, be it enabled or not. */
  public boolean isPending(int exception) {
    return nvic.isPending(exception);
  }

  public boolean isActive(int exception) {
    return nvic.isActive(exception);
  }

  /** Whether an exception is pending and enabled. */
  public boolean isRequested(int exception) {
    return (requests(exception / 32) >>> exception & 1) != 0;
  }

  /** The instruction at PC has been fetched, and is about to be executed. */
  void begin() {
    if (isDetailed) {
      latest.address = registers.pc();
      latest.itState = registers.itState;
      latest.stackPointer = registers.r[Instruction.SP];
      latest.link = registers.r[Instruction.LR];
      latest.fetchedAt = pipeline.cycle();
      latest.time = clock.timeOf(latest.fetchedAt);
    }
  }

  void executed(Decoded done, Executed.Way way) {
    latest.decoded = done;
    latest.way = way;
    latest.enteredAt = pipeline.enteredAt();
    for (CoreObserver observer : observers) {
      observer.executed(latest);
    }
  }

  void faulted(Decoded refused) {
    latest.decoded = refused;
    latest.way = Executed.Way.STRAIGHT;
    for (CoreObserver observer : observers) {
      observer.faulted(latest);
    }
  }

  void repeated(long times, long cyclesEach) {
    for (CoreObserver observer : observers) {
      observer.repeated(registers.pc(), times, cyclesEach);
    }
  }

  void accessed(int address, int size, boolean write, int value) {
    for (CoreObserver observer : observers) {
      observer.accessed(address, size, write, value);
    }
  }

  void refused(int address, int size, boolean write, int value) {
    for (CoreObserver observer : observers) {
      observer.refused(address, size, write, value);
    }
  }

  void interrupted() {
    for (CoreObserver observer : observers) {
      observer.interrupted();
    }
  }

  void entered(boolean chained) {
    for (CoreObserver observer : observers) {
      observer.entered(registers.exception, chained);
    }
  }

  void returned() {
    for (CoreObserver observer : observers) {
      observer.returned();
    }
  }

  private void requestsChanged() {
    for (CoreObserver observer : observers) {
      observer.requestsChanged();
    }
  }

  void slept() {
    for (CoreObserver observer : observers) {
      observer.slept();
    }
  }

  void suspended() {
    for (CoreObserver observer : observers) {
      observer.suspended();
    }
  }

  void wasReset() {
    for (CoreObserver observer : observers) {
      observer.wasReset();
    }
  }
}
