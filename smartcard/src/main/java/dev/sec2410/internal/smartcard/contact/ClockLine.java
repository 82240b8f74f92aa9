package dev.sec2410.internal.smartcard.contact;

import dev.sec2410.internal.core.signal.Wire;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Alarm;
import dev.sec2410.internal.core.time.Clock;
import dev.sec2410.internal.core.time.Ticks;
import java.util.ArrayList;
import java.util.List;

/**
 * The CLK contact. A running clock is a frequency and has no edges: its wire is high for as long as
 * it runs, and whatever holds the wire low stops it. A card counts its own time along it, in steps.
 */
public final class ClockLine implements Stateful {
  /** Steps in a cycle. Half an etu is a whole number of them at every F and D. */
  public static final int STEPS = 1920;

  private static final long MOST_STEPS = 1L << 52;

  /** Something that is due at a position, however the clock changes or stops meanwhile. */
  public final class Timer {
    private static final long UNSET = -1;

    private final String name;
    private final Alarm alarm;
    private long due = UNSET;

    private Timer(String name, Runnable action) {
      this.name = name;
      alarm =
          source.alarm(
              name,
              () -> {
                due = UNSET;
                action.run();
              });
    }

    public void at(long position) {
      due = position;
      follow();
    }

    public void cancel() {
      at(UNSET);
    }

    public boolean isSet() {
      return due != UNSET;
    }

    private void follow() {
      if (!isSet() || divisor == 0) {
        alarm.cancel();
      } else {
        long ahead = Math.max(due - originPosition, 0);
        alarm.at(
            originEdge + ahead / STEPS * divisor + (ahead % STEPS * divisor + STEPS - 1) / STEPS);
      }
    }
  }

  private final Clock source;
  private final Wire wire;
  private final List<Timer> timers = new ArrayList<>();
  private final List<Runnable> listeners = new ArrayList<>();
  private int readersDivisor;
  private int divisor;
  private long originEdge;
  private long originPosition;

  /** Creates a stopped clock, which the reader can divide from a source. */
  public ClockLine(Clock source, Wire wire) {
    this.source = source;
    this.wire = wire;
    wire.onChange(high -> follow());
    source.onChange(
        () -> {
          if (divisor != 0) {
            announce();
          }
        });
  }

  /** The contact as a level, for a stopped clock and for a synchronous card's pulses. */
  public Wire wire() {
    return wire;
  }

  /** The reader's side: a divisor of the source, or 0 to stop. Call it before driving the wire. */
  public void divideBy(int newDivisor) {
    readersDivisor = newDivisor;
    follow();
  }

  /** Hears of each start, stop and change of frequency. */
  public void onChange(Runnable listener) {
    listeners.add(listener);
  }

  /** Undoes {@link #onChange}. */
  public void remove(Runnable listener) {
    listeners.remove(listener);
  }

  /** Creates a timer, whose name is unique in the chip. */
  public Timer timer(String name, Runnable action) {
    Timer timer = new Timer(name, action);
    timers.add(timer);
    return timer;
  }

  /** Rounded down; 0 while it is stopped. */
  public long hertz() {
    return divisor == 0 ? 0 : source.hertz() / divisor;
  }

  public boolean isRunning() {
    return hertz() != 0;
  }

  /** The steps so far. */
  public long position() {
    if (divisor == 0) {
      return originPosition;
    }
    long edges = source.edges() - originEdge;
    return originPosition + edges / divisor * STEPS + edges % divisor * STEPS / divisor;
  }

  /** How long some steps take at the present frequency, which must not be 0. */
  public long ticks(long steps) {
    return Math.round((double) steps / STEPS * divisor * Ticks.PER_SECOND / source.hertz());
  }

  /** The steps in some ticks at the present frequency: at least 1, and at most days' worth. */
  public long steps(long ticks) {
    long steps = Math.round((double) ticks * hertz() / Ticks.PER_SECOND * STEPS);
    return Math.max(Math.min(steps, MOST_STEPS), 1);
  }

  private void follow() {
    int reaching = wire.isHigh() ? readersDivisor : 0;
    if (reaching != divisor) {
      originPosition = position();
      originEdge = source.edges();
      divisor = reaching;
      for (int i = 0; i < timers.size(); i++) {
        timers.get(i).follow();
      }
      announce();
    }
  }

  private void announce() {
    for (int i = 0; i < listeners.size(); i++) {
      listeners.get(i).run();
    }
  }

  @Override
  public void exchange(State state) {
    readersDivisor = state.field("readersDivisor", readersDivisor);
    divisor = state.field("divisor", divisor);
    originEdge = state.field("originEdge", originEdge);
    originPosition = state.field("originPosition", originPosition);
    timers.forEach(timer -> timer.due = state.field(timer.name, timer.due));
  }
}
