package dev.sec2410.internal.peripherals.uart;

import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Alarm;
import dev.sec2410.internal.core.time.Clock;
import dev.sec2410.internal.core.time.Scheduler;
import dev.sec2410.internal.core.time.Ticks;
import java.util.ArrayList;
import java.util.List;

/** Divides a clock into pulses, sixteen to a bit (9.6.11). It starts stopped. */
final class BaudGenerator implements Stateful {
  static final int PULSES_PER_BIT = 16;
  static final long NEVER = Long.MAX_VALUE;

  private final Clock source;
  private final List<Timer> timers = new ArrayList<>();
  private int divisor;
  // Where the count stood when the divisor last changed.
  private long originEdge;
  private long originPulse;

  BaudGenerator(Scheduler time) {
    source = new Clock(time, 0);
  }

  /** Something that is due at a pulse, however the rate changes meanwhile. */
  final class Timer {
    private final String name;
    private final Alarm alarm;
    private long due = NEVER;

    private Timer(String name, Runnable action) {
      this.name = name;
      this.alarm =
          source.alarm(
              name,
              () -> {
                due = NEVER;
                action.run();
              });
    }

    /** Rings at a pulse, at once if that is past, and not at all for {@link #NEVER}. */
    void at(long pulse) {
      if (pulse != due) {
        due = pulse;
        follow();
      }
    }

    void cancel() {
      at(NEVER);
    }

    boolean isSet() {
      return due != NEVER;
    }

    private void follow() {
      if (isSet()) {
        alarm.at(originEdge + Math.max(due - originPulse, 0) * Math.max(divisor, 1));
      } else {
        alarm.cancel();
      }
    }
  }

  Timer timer(String name, Runnable action) {
    Timer timer = new Timer(name, action);
    timers.add(timer);
    return timer;
  }

  /**
   * Sets the rate from now on; 0 for either figure stops the pulses. A new divisor restarts the
   * period in progress.
   *
   * @return whether anything changed
   */
  boolean tune(long hertz, int newDivisor) {
    long newHertz = newDivisor == 0 ? 0 : hertz;
    if (newHertz == source.hertz() && newDivisor == divisor) {
      return false;
    }
    source.setHertz(newHertz);
    if (newDivisor != divisor) {
      originPulse = pulses();
      originEdge = source.edges();
      divisor = newDivisor;
      timers.forEach(Timer::follow);
    }
    return true;
  }

  /** How long some pulses take while it runs, rounded up. */
  long ticksOf(int pulses) {
    return (Ticks.PER_SECOND * pulses * divisor + source.hertz() - 1) / source.hertz();
  }

  /** How many pulses some time holds while it runs, to the nearest. */
  long pulsesIn(long ticks) {
    return Math.round((double) ticks * source.hertz() / divisor / Ticks.PER_SECOND);
  }

  boolean isRunning() {
    return !source.isStopped();
  }

  /** The number of pulses so far. */
  long pulses() {
    return divisor == 0 ? originPulse : originPulse + (source.edges() - originEdge) / divisor;
  }

  @Override
  public void exchange(State state) {
    state.part("source", source);
    divisor = state.field("divisor", divisor);
    originEdge = state.field("originEdge", originEdge);
    originPulse = state.field("originPulse", originPulse);
    timers.forEach(timer -> timer.due = state.field(timer.name, timer.due));
  }
}
