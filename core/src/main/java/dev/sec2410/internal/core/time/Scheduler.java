package dev.sec2410.internal.core.time;

import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** Chip time and what is due on it. Events of equal time fire in the order scheduled. */
public final class Scheduler implements Stateful {
  private final Map<String, Event> events = new LinkedHashMap<>();
  // A sorted list: few events are pending at once, and the soonest ones change most.
  private @Nullable Event first;
  private long now;
  private long nextTime = Ticks.NEVER;
  private long nextOrder;

  /** Of {@link #sameUntil}, and no state. */
  private long answersHoldUntil;

  /** Creates an event. Snapshots know it by its name, such as {@code UART.transmit}. */
  public Event event(String name, Runnable action) {
    Event event = new Event(this, action);
    if (events.putIfAbsent(name, event) != null) {
      throw new IllegalArgumentException("two events are named " + name);
    }
    return event;
  }

  /** The time in ticks. While an event fires, it is that event's time. */
  public long now() {
    answersHoldUntil = now;
    return now;
  }

  /** Whether a tick has come. Unlike {@link #now}, it lets a poll of the answer be skipped. */
  public boolean hasReached(long time) {
    if (now < time) {
      answersHoldUntil = Math.min(answersHoldUntil, time);
    }
    return now >= time;
  }

  /** The first tick at which a source without side effects could be told another time. */
  @SuppressWarnings("ReturnValueIgnored") // Its questions matter here, and not its answer.
  long sameUntil(IntSupplier source) {
    answersHoldUntil = Ticks.NEVER;
    source.getAsInt();
    return answersHoldUntil;
  }

  /** When the next event is due, or {@link Ticks#NEVER}. */
  public long nextTime() {
    return nextTime;
  }

  public void advance(long ticks) {
    advanceTo(now + ticks);
  }

  /** Fires all events up to and including {@code time}. Time never runs backwards. */
  public void advanceTo(long time) {
    for (Event due = first; due != null && due.time <= time; due = first) {
      now = due.time;
      due.cancel();
      due.action.run();
    }
    now = Math.max(now, time);
  }

  void schedule(Event event, long time) {
    if (time < now) {
      throw new IllegalArgumentException("tick " + time + " is past: it is " + now);
    }
    if (event.isScheduled()) {
      unlink(event);
    }
    event.time = Math.min(time, Ticks.NEVER);
    event.order = event.isScheduled() ? nextOrder++ : 0;
    link(event);
  }

  private void link(Event event) {
    if (event.isScheduled()) {
      Event previous = null;
      Event following = first;
      while (following != null && firesBefore(following, event)) {
        previous = following;
        following = following.next;
      }
      event.next = following;
      if (previous == null) {
        first = event;
      } else {
        previous.next = event;
      }
    }
    nextTime = first == null ? Ticks.NEVER : first.time;
  }

  private void unlink(Event event) {
    if (first == event) {
      first = event.next;
      return;
    }
    for (Event previous = first; previous != null; previous = previous.next) {
      if (previous.next == event) {
        previous.next = event.next;
        return;
      }
    }
  }

  private static boolean firesBefore(Event one, Event other) {
    return one.time < other.time || (one.time == other.time && one.order < other.order);
  }

  @Override
  public void exchange(State state) {
    now = state.field("now", now);
    nextOrder = state.field("nextOrder", nextOrder);
    events.forEach(
        (name, event) -> {
          event.time = state.field(name + ".time", event.time);
          event.order = state.field(name + ".order", event.order);
        });
    if (state.restoring()) {
      first = null;
      events.values().forEach(this::link);
    }
  }
}
