package dev.sec2410.internal.core.fault;

import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Ticks;

/** One injected fault: its parameters, and how far it has come. Blocks keep no reference to it. */
public final class Injection implements Stateful {
  final FaultSite site;
  final Plan plan;
  private final Injector injector;
  private final Noise noise;

  /** Occurrences of its trigger. */
  long seen;

  /** When its trigger's time or delay is over. */
  long dueAt = Ticks.NEVER;

  long closesAt = Ticks.NEVER;
  boolean open;

  /** An action or a hold has been triggered, and waits to be carried out. */
  boolean pending;

  boolean over;
  private boolean cancelled;
  private long firings;
  private long firstFiredAt;
  private long lastFiredAt;

  Injection(Injector injector, FaultSite site, Plan plan, long seed) {
    this.injector = injector;
    this.site = site;
    this.plan = plan;
    noise = new Noise(seed);
  }

  /** Whether an optional parameter was given. */
  public boolean has(FaultParameter parameter) {
    return !text(parameter).isEmpty();
  }

  public String text(FaultParameter parameter) {
    return plan.get(parameter).text();
  }

  public long number(FaultParameter parameter) {
    return plan.get(parameter).number();
  }

  public int integer(FaultParameter parameter) {
    return (int) number(parameter);
  }

  /** Its own random numbers, which follow from the chip's seed. */
  public Noise noise() {
    return noise;
  }

  /** Of one that is open at a {@link Chance}: whether it strikes now, and so counts as fired. */
  public boolean strikes() {
    if (!open || !isLucky()) {
      return false;
    }
    fire();
    if (isSpent()) {
      injector.finish(this);
    }
    return true;
  }

  boolean isLucky() {
    return plan.probability >= 1 || noise.happens(plan.probability);
  }

  void fire() {
    lastFiredAt = injector.now();
    if (firings++ == 0) {
      firstFiredAt = lastFiredAt;
    }
    injector.fired(this);
  }

  boolean isSpent() {
    return firings >= plan.times;
  }

  /** Whether the next occurrence of its trigger matters. */
  boolean isListening() {
    return !over && !(site instanceof Chance && open);
  }

  /** Ends it now. It need not have fired. */
  public void cancel() {
    cancelled = true;
    injector.finish(this);
  }

  /** How often what its trigger counts has happened, for as long as that mattered. */
  public long occurrences() {
    return seen;
  }

  public long firings() {
    return firings;
  }

  public long firstFiredAt() {
    return firstFiredAt;
  }

  /** The fault as the user wrote it. */
  public String spelling() {
    return plan.text;
  }

  /** Whether it had to fire, and has not. */
  public boolean isMissed() {
    return firings == 0 && !plan.optional && !cancelled;
  }

  /** When it fired, or why it has not. */
  public String story() {
    if (firings == 0) {
      return plan.text + " never fired: " + excuse() + ".";
    }
    String first = Ticks.format(firstFiredAt) + " (cycle " + Words.count(firstFiredAt) + ")";
    return plan.text
        + (firings == 1
            ? " fired at " + first
            : " fired "
                + Words.count(firings)
                + " times, from "
                + first
                + " to "
                + Ticks.format(lastFiredAt))
        + ".";
  }

  private String excuse() {
    Trigger trigger = plan.trigger;
    if (cancelled) {
      return "it was cancelled";
    } else if (pending) {
      return "the core executed nothing after its trigger";
    } else if (dueAt != Ticks.NEVER && plan.period == 0) {
      return "it is due at " + Ticks.format(dueAt);
    } else if (trigger.kind() != Trigger.Kind.TIME && seen < trigger.nth()) {
      return "it waits for "
          + injector.describe(trigger)
          + ", and there "
          + (seen == 1 ? "was " : "were ")
          + (seen == 0 ? "none" : "only " + Words.count(seen));
    } else if (plan.probability < 1) {
      return "no draw came up";
    } else if (site instanceof Chance) {
      return "no "
          + site.type.subject()
          + " came"
          + (over ? " while it lasted" : " after its trigger");
    }
    return over ? "there was nothing for it to act on" : "its moment has not come";
  }

  @Override
  public void exchange(State state) {
    state.part("plan", plan);
    state.part("noise", noise);
    seen = state.field("seen", seen);
    dueAt = state.field("dueAt", dueAt);
    closesAt = state.field("closesAt", closesAt);
    open = state.field("open", open);
    pending = state.field("pending", pending);
    over = state.field("over", over);
    cancelled = state.field("cancelled", cancelled);
    firings = state.field("firings", firings);
    firstFiredAt = state.field("firstFiredAt", firstFiredAt);
    lastFiredAt = state.field("lastFiredAt", lastFiredAt);
  }
}
