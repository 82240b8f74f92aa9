package dev.sec2410.internal.core.fault;

import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Event;
import dev.sec2410.internal.core.time.Scheduler;
import dev.sec2410.internal.core.time.Ticks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * A board's injected faults: it follows their triggers, and opens and closes them at their sites.
 */
public final class Injector implements Stateful {
  private final Scheduler time;
  private final Event timer;
  private final Runnable attention;
  private final Map<String, FaultSite> sites = new LinkedHashMap<>();
  private final Map<String, Occasion> occasions = new LinkedHashMap<>();
  private final List<Injection> injections = new ArrayList<>();
  private final List<Runnable> observers = new ArrayList<>();
  private Injection[] live = FaultSite.NONE;
  private Consumer<Injection> firingListener = fault -> {};
  private long seed;
  private boolean acting;
  private boolean suspended;

  /**
   * Creates one without sites.
   *
   * @param attention asks for {@link #actBetweenInstructions} at the next boundary
   */
  public Injector(Scheduler time, long seed, Runnable attention) {
    this.time = time;
    this.seed = seed;
    this.attention = attention;
    timer = time.event("faults.due", this::serve);
  }

  public void offer(FaultSite... offered) {
    for (FaultSite site : offered) {
      if (sites.putIfAbsent(site.type.name(), site) != null) {
        throw new IllegalArgumentException("two sites have the fault " + site.type.name());
      }
    }
  }

  public void offer(Occasion... offered) {
    for (Occasion occasion : offered) {
      occasion.injector = this;
      if (occasions.putIfAbsent(occasion.type.name(), occasion) != null) {
        throw new IllegalArgumentException("two occasions are named " + occasion.type.name());
      }
    }
  }

  /** Tells the keeper of a cache whenever a fault has come, opened or gone, by a restore too. */
  public void observe(Runnable observer) {
    observers.add(observer);
  }

  /** Sets the one listener that hears of each firing. */
  public void onFiring(Consumer<Injection> listener) {
    firingListener = listener;
  }

  void fired(Injection injection) {
    firingListener.accept(injection);
  }

  /**
   * Adds a fault, from outside the model's own code.
   *
   * @param from the tick from which a plan without a trigger counts its delay
   * @throws IllegalArgumentException if the board lacks what it acts on or waits for
   */
  public Injection inject(Plan plan, long from) {
    // By its text, so that a fault's draws do not depend on which others there are.
    long twins = injections.stream().filter(other -> other.spelling().equals(plan.text)).count();
    Noise seeds =
        new Noise(new Noise(seed).nextLong() + ((long) plan.text.hashCode() << 32) + twins);
    Injection injection = new Injection(this, site(plan.type.name()), plan, seeds.nextLong());
    if (plan.trigger.kind() == Trigger.Kind.OCCASION) {
      occasion(plan.trigger.subject());
    }
    injection.site.check.accept(injection);
    injections.add(injection);
    if (plan.trigger.kind() == Trigger.Kind.TIME) {
      injection.dueAt = plan.delay == 0 ? now() : Math.max(later(from, plan.delay), now());
    }
    refresh();
    serve();
    return injection;
  }

  private FaultSite site(String name) {
    FaultSite site = sites.get(name);
    if (site == null) {
      throw new IllegalArgumentException("the board has nothing that " + name + " could act on");
    }
    return site;
  }

  private Occasion occasion(String name) {
    Occasion occasion = occasions.get(name);
    if (occasion == null) {
      throw new IllegalArgumentException("the board has no " + name + " to count");
    }
    return occasion;
  }

  /** In the order in which they were made. */
  public List<Injection> injections() {
    return List.copyOf(injections);
  }

  /** How often something has happened since power-on. */
  public long count(String occasionName) {
    return occasion(occasionName).count;
  }

  /** The triggers whose next occurrence matters. */
  public Stream<Trigger> awaited() {
    return Stream.of(live).filter(Injection::isListening).map(each -> each.plan.trigger);
  }

  void happened(Occasion occasion) {
    for (Injection injection : live) {
      Trigger trigger = injection.plan.trigger;
      if (trigger.kind() == Trigger.Kind.OCCASION
          && trigger.subject().equals(occasion.type.name())) {
        count(injection);
      }
    }
  }

  /** The core is about to execute, read or write at an address. What that triggers comes first. */
  public void touched(Trigger.Kind how, int address, int size) {
    boolean any = false;
    for (Injection injection : live) {
      Trigger trigger = injection.plan.trigger;
      boolean counts =
          trigger.kind() == how
              || (trigger.kind() == Trigger.Kind.ACCESS && how != Trigger.Kind.ARRIVAL);
      if (counts && trigger.overlaps(address, size)) {
        count(injection);
        any |= injection.pending;
      }
    }
    if (any) {
      serve();
    }
  }

  private void count(Injection injection) {
    if (suspended || !injection.isListening() || ++injection.seen < injection.plan.trigger.nth()) {
      return;
    }
    if (injection.plan.delay == 0) {
      trigger(injection);
    } else if (injection.dueAt == Ticks.NEVER) {
      injection.dueAt = later(now(), injection.plan.delay);
    }
    schedule();
  }

  private void trigger(Injection injection) {
    if (!(injection.site instanceof Hold) && injection.closesAt == Ticks.NEVER) {
      injection.closesAt = later(now(), injection.plan.duration);
    }
    if (injection.site instanceof Chance chance) {
      injection.open = true;
      refresh();
      chance.opened.run();
    } else if (!injection.open && injection.isLucky()) {
      injection.pending = true;
      if (awaitsBoundary(injection)) {
        attention.run();
      }
    }
  }

  private static boolean awaitsBoundary(Injection injection) {
    return injection.site instanceof Action action && action.moment != Action.Moment.AT_ONCE;
  }

  private void serve() {
    for (Injection injection : live) {
      if (suspended) {
        injection.dueAt = Ticks.NEVER;
        injection.pending = false;
      }
      if (injection.closesAt <= now()) {
        close(injection);
      }
      if (injection.dueAt <= now()) {
        long period = injection.plan.period;
        injection.dueAt = period == 0 ? Ticks.NEVER : later(now(), period);
        trigger(injection);
      }
      if (injection.pending && !awaitsBoundary(injection)) {
        carryOut(injection);
      }
    }
    schedule();
  }

  /** Carries out the actions that wait for the core to be between two instructions. */
  public void actBetweenInstructions() {
    actAt(Action.Moment.BETWEEN_INSTRUCTIONS);
  }

  /** Carries out those that wait for an instruction, which the core is about to execute. */
  public void actOnNextInstruction() {
    actAt(Action.Moment.NEXT_INSTRUCTION);
  }

  /** Runs a stretch that a restore undoes. No fault begins in it, as none could tell of that. */
  public void suspendFor(Runnable stretch) {
    suspended = true;
    try {
      stretch.run();
    } finally {
      suspended = false;
    }
  }

  private void actAt(Action.Moment moment) {
    for (Injection injection : live) {
      if (injection.pending && injection.site instanceof Action action && action.moment == moment) {
        carryOut(injection);
        schedule();
      }
    }
  }

  private void carryOut(Injection injection) {
    injection.pending = false;
    if (injection.site instanceof Hold hold) {
      injection.open = true;
      injection.closesAt = later(now(), injection.plan.duration);
      injection.fire();
      refresh();
      act(hold.changed);
      return;
    }
    act(
        () -> {
          if (((Action) injection.site).effect.test(injection)) {
            injection.fire();
          }
        });
    if (isDone(injection)) {
      finish(injection);
    }
  }

  private void act(Runnable effect) {
    boolean before = acting;
    acting = true;
    try {
      effect.run();
    } finally {
      acting = before;
    }
  }

  /** Whether what happens right now is a fault's doing, and not the firmware's. */
  public boolean isActing() {
    return acting;
  }

  private static boolean isDone(Injection injection) {
    return injection.isSpent()
        || (injection.plan.trigger.kind() == Trigger.Kind.TIME && injection.plan.period == 0);
  }

  private void close(Injection injection) {
    if (injection.site instanceof Hold && !isDone(injection)) {
      release(injection);
    } else if (injection.pending) {
      // It was triggered in time, and happens once more.
      injection.plan.times = injection.firings() + 1;
      injection.closesAt = Ticks.NEVER;
    } else {
      finish(injection);
    }
  }

  void finish(Injection injection) {
    injection.over = true;
    injection.pending = false;
    injection.dueAt = Ticks.NEVER;
    release(injection);
    schedule();
  }

  private void release(Injection injection) {
    boolean wasOpen = injection.open;
    injection.open = false;
    injection.closesAt = Ticks.NEVER;
    refresh();
    if (wasOpen && injection.site instanceof Hold hold) {
      act(hold.changed);
    }
  }

  private void schedule() {
    long next = Ticks.NEVER;
    for (Injection injection : live) {
      next = Math.min(next, Math.min(injection.dueAt, injection.closesAt));
      if (injection.pending && !awaitsBoundary(injection)) {
        next = now();
      }
    }
    timer.at(Math.max(next, now()));
  }

  private void refresh() {
    live = injections.stream().filter(each -> !each.over).toArray(Injection[]::new);
    sites.values().forEach(site -> site.open = FaultSite.NONE);
    for (Injection injection : live) {
      if (injection.open) {
        FaultSite site = injection.site;
        site.open = Arrays.copyOf(site.open, site.open.length + 1);
        site.open[site.open.length - 1] = injection;
      }
    }
    observers.forEach(Runnable::run);
  }

  long now() {
    return time.now();
  }

  private static long later(long tick, long ticks) {
    return Math.min(tick + ticks, Ticks.NEVER);
  }

  /** Such as "the 3rd arrival at main". */
  String describe(Trigger trigger) {
    return "the "
        + Words.ordinal(trigger.nth())
        + " "
        + switch (trigger.kind()) {
          case OCCASION -> occasion(trigger.subject()).type.description();
          case ARRIVAL -> "arrival at " + trigger.subject();
          case READ -> "read of " + trigger.subject();
          case WRITE -> "write to " + trigger.subject();
          case ACCESS, TIME -> "access to " + trigger.subject();
        };
  }

  @Override
  public void exchange(State state) {
    seed = state.field("seed", seed);
    occasions.forEach((name, each) -> each.count = state.field("count." + name, each.count));
    List<String> types = new ArrayList<>();
    injections.forEach(each -> types.add(each.site.type.name()));
    state.list("injected", types, "", (type, name) -> state.field(name + ".type", type));
    if (state.restoring()) {
      injections.clear();
      types.stream()
          .map(this::site)
          .forEach(site -> injections.add(new Injection(this, site, new Plan(site.type), 0)));
    }
    for (int i = 0; i < injections.size(); i++) {
      state.part("injected." + i, injections.get(i));
    }
    if (state.restoring()) {
      refresh();
    }
  }
}
