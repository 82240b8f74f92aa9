package dev.sec2410.internal.core.time;

import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** How a value that has just been read goes on, for as long as no event or write comes. */
public final class Forecast {
  private final Scheduler scheduler;
  private long until;

  // Of a counter.
  private @Nullable Clock clock;
  private long firstEdge;
  private long edgesPerStep;
  private int direction;
  private long mostSteps;

  public Forecast(Scheduler scheduler) {
    this.scheduler = scheduler;
  }

  /** It stays as it is, until something else is said. */
  public void clear() {
    until = Ticks.NEVER;
    clock = null;
    direction = 0;
  }

  /** It stays as it is for as long as what a source has asked about the time stays true. */
  public void follow(IntSupplier source) {
    until = Math.min(until, scheduler.sameUntil(source));
  }

  /** Nothing can be said. */
  public void giveUp() {
    until = 0;
  }

  /**
   * It counts.
   *
   * @param step 1 or -1, or 0 if it stands still
   * @param nextEdge the edge of the next step
   * @param edgesEach the edges from one step to the next
   */
  public void count(int step, Clock of, long nextEdge, long edgesEach) {
    if (step != 0 && !of.isStopped()) {
      direction = step;
      clock = of;
      firstEdge = nextEdge;
      edgesPerStep = edgesEach;
    }
  }

  /** It counts from a value only as far as 0 or a top. */
  public void limitCount(int value, int top) {
    mostSteps = Integer.toUnsignedLong(direction < 0 ? value : top - value);
  }

  /** Whether it can be told up to a tick. */
  public boolean reaches(long tick) {
    return tick < until && stepsBy(tick) <= mostSteps;
  }

  /** 1 or -1 for a counter, else 0. */
  public int direction() {
    return direction;
  }

  public long stepsBy(long tick) {
    long edges = clock == null ? -1 : clock.edgesAt(tick) - firstEdge;
    return edges < 0 ? 0 : 1 + edges / edgesPerStep;
  }

  /** The steps in any stretch of so many edges of a clock, or -1 if that varies. */
  public long stepsIn(long edges, Clock of) {
    if (clock == null) {
      return 0;
    }
    boolean inStep =
        clock == of || (clock.hertz() == Ticks.PER_SECOND && of.hertz() == Ticks.PER_SECOND);
    return inStep && edges % edgesPerStep == 0 ? edges / edgesPerStep : -1;
  }
}
