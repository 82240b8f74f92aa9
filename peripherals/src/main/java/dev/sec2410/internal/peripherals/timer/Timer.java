package dev.sec2410.internal.peripherals.timer;

import dev.sec2410.internal.core.diagnostic.Diagnostics;
import dev.sec2410.internal.core.register.Peripheral;
import dev.sec2410.internal.core.register.RegisterBank;
import dev.sec2410.internal.core.signal.Level;
import dev.sec2410.internal.core.signal.Signal;
import dev.sec2410.internal.core.state.ResetKind;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.time.Alarm;
import dev.sec2410.internal.core.time.Clock;

/**
 * One of the four 16-bit timers (datasheet chapter 11).
 *
 * <p>Whatever reaches it, be that a write, an input or its alarm, it first catches up with the
 * clock, then makes the change, and then settles. So the order of events within a tick is of no
 * consequence, and a listener to its outputs finds it in a consistent state.
 */
public final class Timer implements Peripheral {
  public static final int INSTANCES = 4;

  /** The bytes from one timer's registers to the next one's. */
  public static final int WINDOW = 0x80;

  /** The progress of a one-shot or a measurement, which ENABLE alone does not tell. */
  private enum Phase {
    IDLE,
    /** A one-shot before its first tick, which clears ENABLE. */
    STARTING,
    RUNNING
  }

  private final TimerRegisters registers;
  private final Misuse misuse;
  private final Clock clock;
  private final Prescaler timerClock;
  private final Counter counter;
  private final NoiseFilter filter;
  private final Alarm nextChange;
  private final int resetTicks;
  private final Signal interrupt;
  private final Signal overflow;
  private final Signal output;

  private Phase phase = Phase.IDLE;
  private boolean unusedSinceReset = true;
  private boolean outputActive;
  private boolean watchingPin;
  private int settledControl;
  private long resetEdge = Prescaler.NEVER;
  private long clockRequiredUntil;

  // Pulses that wait for the timer to settle. None outlives the call that caused it.
  private boolean overflowDue;
  private boolean interruptDue;

  /**
   * Creates timer 0 to 3.
   *
   * @param clock the block's gated clock, which saves the timer's alarm
   * @param pin TIN
   * @param previousOverflow the previous timer's {@link #overflow}; for timer 0, a level that never
   *     changes
   * @param resetTicks the ticks of the timer clock until CTL.RESET takes effect
   */
  public Timer(
      int number,
      Clock clock,
      Level pin,
      Level previousOverflow,
      int resetTicks,
      Diagnostics diagnostics) {
    String name = "TIMER" + number;
    this.clock = clock;
    this.resetTicks = resetTicks;
    registers = new TimerRegisters(name);
    misuse = new Misuse(registers, number > 0, diagnostics);
    timerClock = new Prescaler(clock);
    counter = new Counter(timerClock);
    filter = new NoiseFilter(clock, pin.isHigh());
    nextChange = clock.alarm(name + ".nextChange", this::wake);
    interrupt = new Signal(name + ".interrupt");
    overflow = new Signal(name + ".overflow");
    output = new Signal(name + ".TOUT");

    registers.control.onWrite((value, lanes) -> controlWritten(value));
    registers.reset.follows(this::isResetPending);
    registers.clockRequired.follows(this::requiresClock);
    registers.clockControl.onWrite((value, lanes) -> wake());
    registers.timerClock.onChange(() -> misuse.checkClock(registers.timerClock));
    registers.filterClock.onChange(() -> misuse.checkClock(registers.filterClock));
    registers.reload.guardedBy((value, lanes) -> writableReloadLanes(lanes));
    registers.reload.onWrite((value, lanes) -> misuse.checkReload());
    registers.count.readsFrom(counter::value).counts(counter::describe);
    pin.onChange(this::pinChanged);
    previousOverflow.onChange(this::previousOverflowChanged);
    settledControl = registers.control.get();
  }

  /** Pulses at each overflow, underflow and measurement. */
  public Level interrupt() {
    return interrupt;
  }

  /** Pulses at each overflow and underflow. */
  public Level overflow() {
    return overflow;
  }

  /** TOUT, which reaches no pin on this chip (figure 8.1). */
  public Level output() {
    return output;
  }

  private void wake() {
    catchUp();
    settle();
  }

  private void pinChanged(boolean high) {
    catchUp();
    filter.setInput(high);
    settle();
  }

  private void previousOverflowChanged(boolean high) {
    if (registers.usesPreviousTimer()) {
      catchUp();
      takeEdge(high);
      settle();
    }
  }

  private void controlWritten(int value) {
    catchUp();
    int changed = registers.control.get() ^ settledControl;
    boolean enabled = registers.enable.isSet();
    boolean enableChanged = registers.enable.from(changed) != 0;
    boolean modeChanged = registers.mode.from(changed) != 0;
    boolean asksForReset = registers.reset.from(value) != 0;

    if (enabled && (isResetPending() || (asksForReset && enableChanged))) {
      misuse.enabledDuringReset();
    }
    if (asksForReset && !isResetPending()) {
      resetEdge = timerClock.edgeAfter(resetTicks);
    }
    if (registers.poweredDown.from(changed) != 0 && wasBusy()) {
      clockRequiredUntil = timerClock.edgeAfter(1);
    }
    if (modeChanged) {
      stop();
    }
    if (enabled && (enableChanged || modeChanged)) {
      enable();
    } else if (enableChanged) {
      disable();
    }
    settle();
  }

  private int writableReloadLanes(int lanes) {
    if (registers.mode() == Mode.MEASUREMENT) {
      misuse.reloadWrittenWhileMeasuring();
      return 0;
    }
    return lanes;
  }

  private void enable() {
    misuse.checkStart();
    switch (registers.mode()) {
      case TIMER, EVENT -> {
        // Only the first start after a reset loads the counter; a later one resumes (11.6.2.1).
        if (unusedSinceReset) {
          counter.load(registers.countsEventsUp() ? 0 : registers.reload.get());
        }
      }
      case ONE_SHOT -> {
        if (phase == Phase.IDLE) {
          counter.load(registers.reload.get());
        }
      }
      case MEASUREMENT -> counter.load(0);
    }
    unusedSinceReset = false;
  }

  private void disable() {
    if (registers.mode() != Mode.ONE_SHOT) {
      stop();
    } else if (phase == Phase.STARTING) {
      // ENABLE cannot stop a one-shot (11.5.1).
      phase = Phase.RUNNING;
    }
  }

  private void stop() {
    phase = Phase.IDLE;
    outputActive = false;
  }

  private void catchUp() {
    long steps = counter.takeSteps();
    if (steps != 0 && phase == Phase.STARTING) {
      phase = Phase.RUNNING;
      registers.enable.set(false);
    }
    count(steps);
    if (filter.catchUp() && watchingPin) {
      takeEdge(isPinAsserted());
    }
    if (clock.edges() >= resetEdge) {
      finishReset();
    }
  }

  private void count(long steps) {
    if (!counter.add(steps)) {
      return;
    }
    overflowDue = true;
    interruptDue = true;
    switch (registers.mode()) {
      case TIMER, EVENT -> {
        outputActive ^= registers.outputEnabled.isSet();
        if (registers.reloads.isSet()) {
          counter.load(registers.reload.get());
        }
      }
      case ONE_SHOT -> stop();
      case MEASUREMENT -> {
        registers.reload.set(0);
        registers.enable.set(false);
        stop();
      }
    }
  }

  private void takeEdge(boolean rising) {
    if (!registers.isEnabledAndPowered() || !registers.edge().selects(rising)) {
      return;
    }
    switch (registers.mode()) {
      case TIMER -> {}
      case EVENT -> count(registers.countsEventsUp() ? Counter.UP : Counter.DOWN);
      case ONE_SHOT -> startShot();
      case MEASUREMENT -> measure();
    }
  }

  private void startShot() {
    counter.load(registers.reload.get());
    phase = Phase.STARTING;
    outputActive = true;
  }

  /** The first edge only starts the count (table 11.6). */
  private void measure() {
    if (phase == Phase.RUNNING) {
      registers.reload.set(counter.value());
      interruptDue = true;
    }
    counter.load(0);
    phase = Phase.RUNNING;
  }

  private void finishReset() {
    resetEdge = Prescaler.NEVER;
    registers.enable.set(false);
    counter.load(registers.reload.get());
    unusedSinceReset = true;
    stop();
  }

  /** Derives from the state what the counter does next, and then the outputs. */
  private void settle() {
    timerClock.select(registers.timerClock.get());
    filter.configure(registers.filterClock.get(), registers.filterBypassed.isSet());
    if (registers.poweredDown.isSet()) {
      filter.passInput();
    } else if (startsOnEnable() && phase != Phase.STARTING) {
      startShot();
    }
    counter.stepOnEachTick(stepPerTick());
    watchingPin = registers.isEnabledAndPowered() && registers.usesPin();
    settledControl = registers.control.get();
    setAlarm();
    driveOutputs();
  }

  private boolean startsOnEnable() {
    return registers.mode() == Mode.ONE_SHOT
        && registers.edge() == Edge.NONE
        && registers.enable.isSet();
  }

  private int stepPerTick() {
    if (registers.poweredDown.isSet()) {
      return Counter.HOLD;
    }
    return switch (registers.mode()) {
      case TIMER -> registers.enable.isSet() && isGateOpen() ? Counter.DOWN : Counter.HOLD;
      case EVENT -> Counter.HOLD;
      case ONE_SHOT -> phase == Phase.IDLE ? Counter.HOLD : Counter.DOWN;
      case MEASUREMENT -> phase == Phase.IDLE ? Counter.HOLD : Counter.UP;
    };
  }

  private void setAlarm() {
    boolean awaitsFirstTick = phase == Phase.STARTING && counter.isTicking();
    long edge = Math.min(resetEdge, awaitsFirstTick ? timerClock.edgeAfter(1) : counter.nextWrap());
    if (watchingPin) {
      edge = Math.min(edge, filter.nextChange());
    }
    if (edge == Prescaler.NEVER) {
      nextChange.cancel();
    } else {
      nextChange.at(edge);
    }
  }

  private void driveOutputs() {
    boolean overflows = overflowDue;
    boolean interrupts = interruptDue;
    overflowDue = false;
    interruptDue = false;
    boolean active = outputActive && registers.outputEnabled.isSet();
    output.set(active != registers.outputActiveLow.isSet());
    if (interrupts) {
      interrupt.pulse();
    }
    if (overflows) {
      overflow.pulse();
    }
  }

  private boolean isGateOpen() {
    return !registers.upOrGated.isSet() || isPinAsserted();
  }

  private boolean isPinAsserted() {
    return filter.isHigh() == registers.inputActiveHigh.isSet();
  }

  private boolean isResetPending() {
    return resetEdge != Prescaler.NEVER;
  }

  private boolean wasBusy() {
    return registers.poweredDown.from(settledControl) == 0
        && (registers.enable.from(settledControl) != 0 || phase != Phase.IDLE);
  }

  /** A timer that is powered down while busy needs the clock to its next tick (table 11.2). */
  private boolean requiresClock() {
    return !registers.poweredDown.isSet() || clock.edges() < clockRequiredUntil;
  }

  @Override
  public RegisterBank registers() {
    return registers.bank;
  }

  @Override
  public void reset(ResetKind kind) {
    registers.bank.reset(kind);
    clockRequiredUntil = 0;
    finishReset();
    settle();
  }

  @Override
  public void exchange(State state) {
    registers.bank.exchange(state);
    state.part("timerClock", timerClock);
    state.part("counter", counter);
    state.part("filter", filter);
    state.part("output", output);
    phase = state.field("phase", phase);
    unusedSinceReset = state.field("unusedSinceReset", unusedSinceReset);
    outputActive = state.field("outputActive", outputActive);
    watchingPin = state.field("watchingPin", watchingPin);
    settledControl = state.field("settledControl", settledControl);
    resetEdge = state.field("resetEdge", resetEdge);
    clockRequiredUntil = state.field("clockRequiredUntil", clockRequiredUntil);
  }
}
