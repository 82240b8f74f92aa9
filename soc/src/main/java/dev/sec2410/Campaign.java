package dev.sec2410;

import dev.sec2410.internal.soc.Workers;
import dev.sec2410.internal.soc.fault.FaultSpec;
import dev.sec2410.internal.soc.fault.SweepSpec;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Sweeps a fault over a range, and classes each run against the fault-free one.
 *
 * <pre>{@code
 * Campaign.of(Sec2410.builder().firmware(path))
 *     .setUp(chip -> chip.runUntil(Until.symbol("main")))
 *     .sweep(CoreFaults.skip(), Sweep.instructionsOf("check_pin"))
 *     .goal("unlocked", chip -> chip.console().contains("granted"))
 *     .allow("crash", "hang", "wrong-result")
 *     .run()
 *     .requirePassed();
 * }</pre>
 *
 * <p>Each thread has a chip of its own, which goes back to one snapshot for each run. So your
 * steps, goals and comparison must be safe on several threads, and keep no state between runs.
 */
public final class Campaign {
  /** A fault and the ranges over which it moves. */
  record Series(FaultSpec fault, List<SweepSpec> ranges) {}

  final Sec2410Builder builder;
  final List<Series> series = new ArrayList<>();
  final Map<String, Predicate<Sec2410>> goals = new LinkedHashMap<>();
  final Set<String> allowed =
      new TreeSet<>(Set.of(CampaignResult.UNAFFECTED, CampaignResult.RECOVERED));
  Consumer<Sec2410> setUp = chip -> {};
  Consumer<Sec2410> steps = Campaign::runToTheEnd;
  final Map<String, Function<Sec2410, ?>> results = new LinkedHashMap<>();
  boolean comparesConsole = true;
  @Nullable Duration limit;
  Duration settle = Duration.ZERO;
  int shard = 1;
  int shards = 1;
  int sample = Integer.MAX_VALUE;
  long sampleSeed;
  int jobs = Workers.allCores();
  String replayCommand = "";
  BiConsumer<Integer, Integer> progress = (done, total) -> {};

  private Campaign(Sec2410Builder builder) {
    this.builder = builder;
  }

  /** Starts a campaign on the chips of a builder. */
  public static Campaign of(Sec2410Builder builder) {
    return new Campaign(builder);
  }

  private static void runToTheEnd(Sec2410 chip) {
    RunResult result = chip.run();
    if (result.outcome() == Outcome.LIMIT) {
      throw new RunException(result.message(), result);
    }
  }

  /** Sets what is done once, before the snapshot from which every run starts. */
  public Campaign setUp(Consumer<Sec2410> action) {
    setUp = action;
    return this;
  }

  /**
   * Sets what each run does: by default, it runs until the firmware ends. A {@link RunException} or
   * an {@link AssertionError} ends that run alone.
   */
  public Campaign steps(Consumer<Sec2410> action) {
    steps = action;
    return this;
  }

  /** Adds a run for each point of the ranges, in every combination. It may be called again. */
  public Campaign sweep(Fault fault, Sweep... ranges) {
    List<SweepSpec> specs = Stream.of(ranges).map(range -> range.spec).toList();
    FaultSpec first = fault.spec;
    for (SweepSpec range : specs) {
      first = range.tryOn(first);
    }
    first.requireComplete();
    series.add(new Series(fault.spec, specs));
    return this;
  }

  /**
   * Adds an outcome of your own, for the runs at whose end a condition holds. It beats the others.
   */
  public Campaign goal(String name, Predicate<Sec2410> condition) {
    if (!name.matches("[A-Za-z0-9][\\w.-]*") || CampaignResult.OUTCOMES.contains(name)) {
      throw new IllegalArgumentException(
          "'" + name + "' cannot name a goal: take one word that is not an outcome already");
    }
    goals.put(name, condition);
    return this;
  }

  /**
   * Adds something that a run must leave as the fault-free one does, beside its exit status and its
   * console. The values are compared by {@link java.util.Objects#deepEquals}.
   */
  public Campaign compare(String what, Function<Sec2410, ?> result) {
    results.put(what, result);
    return this;
  }

  /** Lets a run print other things than the fault-free one, as after a retry or a reset. */
  public Campaign ignoreConsole() {
    comparesConsole = false;
    return this;
  }

  /**
   * Lets runs have these outcomes or goals too. At first {@code unaffected} and {@code recovered}
   * pass, or in a scenario's campaign what the file says.
   */
  public Campaign allow(String... outcomes) {
    allowed.addAll(List.of(outcomes));
    return this;
  }

  /**
   * Makes these outcomes or goals the ones that pass, in place of all that did so far.
   *
   * @throws IllegalArgumentException if there is none
   */
  public Campaign require(String... outcomes) {
    if (outcomes.length == 0) {
      throw new IllegalArgumentException("'require' needs an outcome, or no run could pass");
    }
    allowed.clear();
    return allow(outcomes);
  }

  /**
   * Sets the chip time after which a run hangs. By default it is three times the fault-free run,
   * and any time among the fault's parameters, such as how long the power is off.
   */
  public Campaign limit(Duration chipTime) {
    limit = Sec2410.requireNotNegative(chipTime);
    return this;
  }

  /**
   * Lets the chip run on after the steps, even if they have failed, before a run is classed: to
   * boot again after a power loss, say. The ranges do not reach into that time.
   */
  public Campaign settle(Duration chipTime) {
    settle = Sec2410.requireNotNegative(chipTime);
    return this;
  }

  /** Makes only some of the runs, chosen by a seed. */
  public Campaign sample(int runs, long seed) {
    sample = positive(runs, "a sample");
    sampleSeed = seed;
    return this;
  }

  /** Makes one share of the runs, from 1 to {@code count}, for {@link CampaignResult#merge}. */
  public Campaign shard(int index, int count) {
    if (index < 1 || index > count) {
      throw new IllegalArgumentException(
          "there is no shard " + index + " of " + count + "; they count from 1");
    }
    shard = index;
    shards = count;
    return this;
  }

  /** Sets the number of threads: one for each core by default. The result does not depend on it. */
  public Campaign jobs(int count) {
    jobs = positive(count, "the number of jobs");
    return this;
  }

  /**
   * Tells a listener of the runs done and of their total, on the thread that calls {@link #run}.
   */
  public Campaign onProgress(BiConsumer<Integer, Integer> listener) {
    progress = listener;
    return this;
  }

  /**
   * Makes findings show a command, followed by their fault, in place of a call of {@link #replay}.
   */
  public Campaign replayCommand(String command) {
    replayCommand = command;
    return this;
  }

  /**
   * Makes the fault-free run, and then the others.
   *
   * @throws IllegalArgumentException if the fault-free run fails or reaches a goal that does not
   *     pass, or if a range is empty
   */
  public CampaignResult run() {
    if (series.isEmpty()) {
      throw new IllegalArgumentException("the campaign has no fault to sweep");
    }
    return new CampaignRunner(this).run();
  }

  /**
   * Makes one run again, so that it can be recorded or debugged.
   *
   * @param before sees the chip at the end of the set-up, just before the fault is injected
   * @param after sees it when the run is over, with the outcome
   */
  public CampaignResult.Run replay(
      Fault fault, Consumer<Sec2410> before, BiConsumer<CampaignResult.Run, Sec2410> after) {
    return new CampaignRunner(this).replay(fault, before, after);
  }

  /** Makes one run again. */
  public CampaignResult.Run replay(Fault fault) {
    return replay(fault, chip -> {}, (run, chip) -> {});
  }

  private static int positive(int value, String what) {
    if (value < 1) {
      throw new IllegalArgumentException(what + " must be at least 1, not " + value);
    }
    return value;
  }
}
