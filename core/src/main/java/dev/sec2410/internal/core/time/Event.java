package dev.sec2410.internal.core.time;

import org.jspecify.annotations.Nullable;

/** A named, reusable moment at which something happens. Scheduling it allocates nothing. */
public final class Event {
  private final Scheduler scheduler;
  final Runnable action;
  long time = Ticks.NEVER;
  long order;
  @Nullable Event next;

  Event(Scheduler scheduler, Runnable action) {
    this.scheduler = scheduler;
    this.action = action;
  }

  /** Schedules it, in place of any earlier scheduling. {@link Ticks#NEVER} cancels it. */
  public void at(long time) {
    scheduler.schedule(this, time);
  }

  public void after(long ticks) {
    at(scheduler.now() + ticks);
  }

  public void cancel() {
    at(Ticks.NEVER);
  }

  public boolean isScheduled() {
    return time != Ticks.NEVER;
  }
}
