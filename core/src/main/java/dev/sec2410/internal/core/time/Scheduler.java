package dev.sec2410.internal.core.time;

import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntSupplier;

/** Chip time and what is due on it. Events of equal time fire in the order scheduled. */
public final class Scheduler implements Stateful {
  static final int NONE = -1;

  /** Far more than a chip's blocks, and its users' peripherals, can ask for. */
  private static final int MOST_EVENTS_A_TICK = 1_000_000;

  private final Map<String, Event> events = new LinkedHashMap<>();
  private Event[] numbered = new Event[0];
  // A sorted list: few events are pending at once, and the soonest ones change most.
  // It is linked by number, since the collector's barrier makes each store of a reference slow.
  private int first = NONE;
  private long now;
  private long nextTime = Ticks.NEVER;
  private long nextOrder;

  /** Of {@link #sameUntil}, and no state. */
  private long answersHoldUntil;

  /** No state either. */
  private int eventsThisTick;

  /** Creates an event. Snapshots know it by its name, such as {@code UART.transmit}. */
  public Event event(String name, Runnable action) {
    Event event = new Event(this, events.size(), action);
    if (events.putIfAbsent(name, event) != null) {
      throw new IllegalArgumentException("two events are named " + name);
    }
    if (event.number == numbered.length) {
      numbered = Arrays.copyOf(numbered, 2 * numbered.length + 64);
    }
    numbered[event.number] = event;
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
    while (nextTime <= time && first != NONE) {
      Event due = numbered[first];
      eventsThisTick = due.time == now ? eventsThisTick + 1 : 0;
      if (eventsThisTick > MOST_EVENTS_A_TICK) {
        throw new IllegalStateException("events keep time from passing at tick " + now);
      }
      now = due.time;
      beginWith(due.next);
      due.time = Ticks.NEVER;
      due.order = 0;
      due.action.run();
    }
    if (time > now) {
      now = time;
      eventsThisTick = 0;
    }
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
    if (!event.isScheduled()) {
      return;
    }
    Event previous = null;
    int following = first;
    while (following != NONE && firesBefore(numbered[following], event)) {
      previous = numbered[following];
      following = previous.next;
    }
    event.next = following;
    if (previous == null) {
      beginWith(event.number);
    } else {
      previous.next = event.number;
    }
  }

  private void beginWith(int number) {
    first = number;
    nextTime = number == NONE ? Ticks.NEVER : numbered[number].time;
  }

  private void unlink(Event event) {
    if (first == event.number) {
      beginWith(event.next);
      return;
    }
    for (int previous = first; previous != NONE; previous = numbered[previous].next) {
      if (numbered[previous].next == event.number) {
        numbered[previous].next = event.next;
        return;
      }
    }
  }

  private static boolean firesBefore(Event one, Event other) {
    return one.time < other.time || (one.time == other.time && one.order < other.order);
  }

  @Override
  public void exchange(State state) {
    now = state.field("now", now, 0, 2 * Ticks.NEVER);
    nextOrder = state.field("nextOrder", nextOrder);
    events.forEach(
        (name, event) -> {
          event.time =
              state.field(name + ".time", event.time, Math.min(now, Ticks.NEVER), Ticks.NEVER);
          event.order = state.field(name + ".order", event.order);
        });
    if (state.restoring()) {
      eventsThisTick = 0;
      beginWith(NONE);
      events.values().forEach(this::link);
    }
  }
}
