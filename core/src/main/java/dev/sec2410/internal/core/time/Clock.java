package dev.sec2410.internal.core.time;

import dev.sec2410.internal.core.signal.Level;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A clock whose edges are computed from the time, by an exact ratio, so that it never drifts. It
 * can change frequency or stop, and keeps its phase when it does. Its alarms follow it.
 */
public final class Clock implements Stateful {
  private final Scheduler scheduler;
  private final Map<String, Alarm> alarms = new LinkedHashMap<>();
  private Runnable[] listeners = {};
  private long hertz;
  private long originTime;
  private long originEdges;
  // Progress towards the next edge at originTime; Ticks.PER_SECOND is a whole period.
  private long originPhase;

  /** Creates a clock of 0 (stopped) to 60,000,000 Hz. */
  public Clock(Scheduler scheduler, long hertz) {
    this.scheduler = scheduler;
    this.hertz = hertz;
    this.originTime = scheduler.now();
  }

  /**
   * Creates a clock that has this one's edges while an enable is high, and stands still otherwise.
   * Whoever creates it saves it.
   */
  public Clock gatedBy(Level enable) {
    Clock gated = new Clock(scheduler, 0);
    Runnable follow = () -> gated.restart(enable.isHigh() ? hertz : 0, phase());
    onChange(follow);
    enable.onChange(high -> follow.run());
    follow.run();
    return gated;
  }

  /** Hears of each change of frequency, a stop and a start included. */
  public void onChange(Runnable listener) {
    listeners = Arrays.copyOf(listeners, listeners.length + 1);
    listeners[listeners.length - 1] = listener;
  }

  /** Creates an alarm. Its name is unique in the chip, such as {@code UART.transmit}. */
  public Alarm alarm(String name, Runnable action) {
    Alarm alarm = new Alarm(this, scheduler, name, action);
    alarms.put(name, alarm);
    return alarm;
  }

  public long hertz() {
    return hertz;
  }

  public boolean isStopped() {
    return hertz == 0;
  }

  /** Changes the frequency from now on. At 0 Hz the clock's time stands still. */
  public void setHertz(long newHertz) {
    restart(newHertz, phase());
  }

  private long phase() {
    long elapsed = scheduler.now() - originTime;
    return (elapsed % Ticks.PER_SECOND * hertz + originPhase) % Ticks.PER_SECOND;
  }

  private void restart(long newHertz, long phase) {
    if (newHertz == hertz) {
      return;
    }
    originEdges = edges();
    originPhase = phase;
    originTime = scheduler.now();
    hertz = newHertz;
    alarms.values().forEach(Alarm::follow);
    for (Runnable listener : listeners) {
      listener.run();
    }
  }

  /** Fires the events up to an edge, whose time one of them may change. The clock must run. */
  public void advanceTo(long edge) {
    long time = timeOf(edge);
    while (scheduler.nextTime() <= time && time != Ticks.NEVER) {
      scheduler.advanceTo(scheduler.nextTime());
      time = timeOf(edge);
    }
    scheduler.advanceTo(time);
  }

  /** The number of edges so far. */
  public long edges() {
    return edgesAt(scheduler.now());
  }

  /** The number of edges up to and including a tick, at the present frequency. */
  public long edgesAt(long time) {
    long elapsed = time - originTime;
    if (hertz == Ticks.PER_SECOND) {
      return originEdges + elapsed;
    }
    return originEdges
        + elapsed / Ticks.PER_SECOND * hertz
        + (elapsed % Ticks.PER_SECOND * hertz + originPhase) / Ticks.PER_SECOND;
  }

  /** The count of the first edge at or after a tick, at the present frequency. */
  public long firstEdgeFrom(long time) {
    long edge = edgesAt(time);
    return hertz != Ticks.PER_SECOND && timeOf(edge) < time ? edge + 1 : edge;
  }

  /** The first tick at which {@link #edges} has reached a count, at the present frequency. */
  public long timeOf(long edge) {
    long ahead = edge - originEdges;
    if (ahead <= 0) {
      return originTime;
    }
    if (hertz == Ticks.PER_SECOND) {
      return Math.min(originTime + ahead, Ticks.NEVER);
    }
    if (hertz == 0 || ahead / hertz >= Ticks.NEVER / Ticks.PER_SECOND) {
      return Ticks.NEVER;
    }
    return originTime
        + ahead / hertz * Ticks.PER_SECOND
        + Math.floorDiv(ahead % hertz * Ticks.PER_SECOND - originPhase + hertz - 1, hertz);
  }

  @Override
  public void exchange(State state) {
    hertz = state.field("hertz", hertz, 0, Ticks.PER_SECOND);
    originTime = state.field("originTime", originTime, 0, 2 * Ticks.NEVER);
    originEdges = state.field("originEdges", originEdges, 0, originTime);
    originPhase = state.field("originPhase", originPhase, 0, Ticks.PER_SECOND - 1);
    alarms.forEach((name, alarm) -> alarm.edge = state.field(name, alarm.edge));
  }
}
