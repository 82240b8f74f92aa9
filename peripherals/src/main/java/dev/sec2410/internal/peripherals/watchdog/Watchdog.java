package dev.sec2410.internal.peripherals.watchdog;

import static dev.sec2410.internal.core.register.Access.SELF_CLEARING;
import static dev.sec2410.internal.core.register.Access.WRITE_1_TO_CLEAR;
import static dev.sec2410.internal.core.register.Bits.bits;

import dev.sec2410.internal.core.diagnostic.Diagnostics;
import dev.sec2410.internal.core.diagnostic.Problem;
import dev.sec2410.internal.core.register.Flag;
import dev.sec2410.internal.core.register.Peripheral;
import dev.sec2410.internal.core.register.Register;
import dev.sec2410.internal.core.register.RegisterBank;
import dev.sec2410.internal.core.signal.Level;
import dev.sec2410.internal.core.signal.Signal;
import dev.sec2410.internal.core.state.ResetKind;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.time.Alarm;
import dev.sec2410.internal.core.time.Clock;
import dev.sec2410.internal.core.time.Forecast;
import dev.sec2410.internal.core.time.Scheduler;

/** The watchdog (datasheet chapter 10): resets the chip unless firmware kicks it in time. */
public final class Watchdog implements Peripheral {
  private static final Problem RESERVED_STALL = Problem.misuse("watchdog-reserved-stall");
  private static final long HERTZ = 32_768;

  /** The 1.007 ms of 10.6.4. */
  private static final long EDGES_PER_COUNT = 33;

  private final RegisterBank bank = new RegisterBank("WDT", "Watchdog");
  private final Register load =
      bank.register16("LOAD", 0x00, "The interval, in counts of 1.007 ms").resetsTo(0xFFFF);
  private final Register control = bank.register8("CTL", 0x04, "Control");
  private final Flag enabled = control.flag("ENABLE", 0, "Count down, and reset the chip at 0");
  private final Flag causedReset =
      control.flag("STATUS", 1, WRITE_1_TO_CLEAR, "The watchdog caused the last reset");
  private final Flag hibernationStalls = control.flag("HT_STALL_EN", 2, "Must be 0");
  private final Flag weekTimerStalls = control.flag("WT_STALL_EN", 3, "Must be 0");
  private final Flag debuggerStalls =
      control.flag("JTAG_STALL_EN", 4, "Stand still while a debugger is attached");

  private final Clock clock;
  private final Alarm expiry;
  private final Level jtagActive;
  private final Diagnostics diagnostics;
  private final Signal expired = new Signal("WDT.expired");
  private final Signal counting = new Signal("WDT.counting");

  // The counter takes startCount at startEdge. Until then it shows earlierCount.
  private long startEdge;
  private int startCount = load.get();
  private int earlierCount = load.get();
  private boolean expiredSinceReset;

  /**
   * Creates the watchdog with its own 32.768 kHz clock.
   *
   * @param running high while that clock runs, which is in every power state but P3
   * @param jtagActive high while a debugger is attached
   */
  public Watchdog(Scheduler time, Level running, Level jtagActive, Diagnostics diagnostics) {
    this.jtagActive = jtagActive;
    this.diagnostics = diagnostics;
    clock = new Clock(time, HERTZ).gatedBy(running);
    expiry = clock.alarm("WDT.expiry", this::expire);

    load.onWrite((value, lanes) -> reloadAtNextEdge());
    enabled.onChange(this::enableChanged);
    debuggerStalls.onChange(this::startOrStop);
    hibernationStalls.onChange(() -> checkUnused(hibernationStalls));
    weekTimerStalls.onChange(() -> checkUnused(weekTimerStalls));
    bank.register8("KICK", 0x08, "Any write reloads the counter")
        .writeOnly()
        .field("KICK", bits(7, 0), SELF_CLEARING, "Any value")
        .onWrite(value -> kick());
    bank.register16("COUNT", 0x0C, "Present count")
        .resetsTo(0xFFFF)
        .readOnly()
        .readsFrom(this::count)
        .counts(this::describeCount);
    jtagActive.onChange(high -> startOrStop());
  }

  /** Pulses when the count reaches 0. */
  public Level expired() {
    return expired;
  }

  /** High while the watchdog is enabled and not stalled. */
  public Level counting() {
    return counting;
  }

  private int count() {
    if (isReloadPending()) {
      return earlierCount;
    }
    long counted = counting.isHigh() ? (clock.edges() - startEdge) / EDGES_PER_COUNT : 0;
    return (int) (startCount - counted);
  }

  private void describeCount(Forecast forecast) {
    if (isReloadPending()) {
      forecast.giveUp();
    } else if (counting.isHigh()) {
      long next = clock.edges() + EDGES_PER_COUNT - (clock.edges() - startEdge) % EDGES_PER_COUNT;
      forecast.count(-1, clock, next, EDGES_PER_COUNT);
    }
  }

  private boolean isReloadPending() {
    return clock.edges() < startEdge;
  }

  private void kick() {
    if (enabled.isSet()) {
      reloadAtNextEdge();
    }
  }

  /** A kick or a new LOAD has to cross into the slow clock's domain (10.1). */
  private void reloadAtNextEdge() {
    earlierCount = enabled.isSet() ? count() : load.get();
    startCount = load.get();
    startEdge = clock.edges() + 1;
    if (counting.isHigh()) {
      setExpiry();
    }
  }

  /** A reload that is on its way still delays the start (10.1). */
  private void reloadNow() {
    startCount = load.get();
    startEdge = Math.max(startEdge, clock.edges());
  }

  private void enableChanged() {
    startOrStop();
    if (!enabled.isSet()) {
      // A disabled counter is reset, where a stalled one only stands still (table 10.2).
      reloadNow();
      earlierCount = startCount;
    }
  }

  private void startOrStop() {
    boolean shouldCount = enabled.isSet() && !(debuggerStalls.isSet() && jtagActive.isHigh());
    if (shouldCount == counting.isHigh()) {
      return;
    }
    if (shouldCount) {
      reloadNow();
      setExpiry();
    } else {
      startCount = isReloadPending() ? startCount : count();
      expiry.cancel();
    }
    counting.set(shouldCount);
  }

  private void setExpiry() {
    expiry.at(startEdge + Math.max(startCount * EDGES_PER_COUNT, 1));
  }

  /** The counter starts again by itself (note 10.1). */
  private void expire() {
    reloadNow();
    setExpiry();
    causedReset.set(true);
    expiredSinceReset = true;
    expired.pulse();
  }

  private void checkUnused(Flag stall) {
    if (stall.isSet()) {
      diagnostics.report(
          RESERVED_STALL,
          "WDT." + stall.qualifiedName() + " was set, for a timer that this chip lacks.\nWrite 0.");
    }
  }

  @Override
  public RegisterBank registers() {
    return bank;
  }

  /** STATUS outlives only the reset that the expiry itself has caused. */
  @Override
  public void reset(ResetKind kind) {
    bank.reset(kind);
    causedReset.set(kind == ResetKind.SOFT && expiredSinceReset);
    expiredSinceReset = false;
    startEdge = clock.edges();
    enableChanged();
  }

  @Override
  public void exchange(State state) {
    bank.exchange(state);
    state.part("clock", clock);
    state.part("counting", counting);
    startEdge = state.field("startEdge", startEdge);
    startCount = state.field("startCount", startCount);
    earlierCount = state.field("earlierCount", earlierCount);
    expiredSinceReset = state.field("expiredSinceReset", expiredSinceReset);
  }
}
