package dev.sec2410;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.time.Ticks;
import dev.sec2410.internal.smartcard.iso.Hex;
import dev.sec2410.internal.soc.Ending;
import dev.sec2410.internal.soc.Machine;
import dev.sec2410.internal.soc.Narrator;
import dev.sec2410.internal.soc.Origin;
import dev.sec2410.internal.soc.fault.FaultSpec;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One thread's chip in a campaign: it makes runs, and classes them. */
final class Trials implements AutoCloseable {
  private static final int USUAL_LIMIT = 3;
  private static final int LONGEST_VALUE = 120;
  private static final int MOST_CAUSES = 120;
  private static final String EXIT = "exit status";
  private static final String CONSOLE = "console";
  private static final String STILL_IN_RESET =
      "The chip is still in reset or without power, so the run does not show how it recovers. Give"
          + " the campaign a time to settle.";

  /**
   * The fault-free run. Times are ticks.
   *
   * @param stepsTicks its length without the time to settle
   */
  record Reference(
      Snapshot snapshot,
      Origin origin,
      long start,
      long stepsTicks,
      long ticks,
      long instructions,
      long ownResets,
      boolean endsInReset,
      Map<String, Optional<Object>> results) {}

  final Sec2410 chip;
  private final Campaign campaign;
  private final Machine machine;

  Trials(Campaign campaign) {
    this.campaign = campaign;
    chip = campaign.builder.build();
    machine = chip.control.machine;
    machine.spareImages();
  }

  /** Does the set-up, and the fault-free run. */
  Reference prepare() {
    requireSound("set-up", () -> campaign.setUp.accept(chip));
    requireNoBadEnding("set-up", machine.ending());
    Snapshot snapshot = chip.snapshot();
    long start = chip.cycles();
    requireSound("fault-free run", this::takeSteps);
    long stepsTicks = chip.cycles() - start;
    requireSound(
        "fault-free run",
        () -> {
          settle();
          chip.requireFaultsFired();
        });
    // Goals and comparisons may run the chip further.
    long ticks = chip.cycles() - start;
    long instructions = chip.instructions();
    boolean endsInReset = machine.cpu.isHeldInReset();
    Ending ending = machine.ending();
    List<String> reached = goals().toList();
    for (String goal : reached) {
      if (!campaign.allowed.contains(goal)) {
        throw new IllegalArgumentException(
            "the fault-free run reaches the goal '" + goal + "' already, which does not pass");
      }
    }
    if (reached.isEmpty()) {
      requireNoBadEnding("fault-free run", ending);
    }
    if (stepsTicks == 0) {
      throw new IllegalArgumentException("the fault-free run takes no time after its set-up");
    }
    return new Reference(
        snapshot,
        machine.origin,
        start,
        stepsTicks,
        ticks,
        instructions,
        machine.resets.own(),
        endsInReset,
        results());
  }

  private void requireSound(String part, Runnable action) {
    try {
      action.run();
    } catch (RunException | ReaderException | UsbException | AssertionError failure) {
      throw new IllegalArgumentException(
          "the campaign's " + part + " fails: " + failure.getMessage(), failure);
    }
  }

  private static void requireNoBadEnding(String part, Ending ending) {
    if (ending.isOver() && ending.kind() != Ending.Kind.EXITED) {
      throw new IllegalArgumentException("the campaign's " + part + " fails: " + ending.message());
    }
  }

  /** Goes back to the start of a run, without a limit. */
  Machine rewind(Reference reference) {
    chip.restore(reference.snapshot());
    chip.control.setCeiling(Ticks.NEVER);
    return machine;
  }

  void takeSteps() {
    campaign.steps.accept(chip);
  }

  private void settle() {
    if (!campaign.settle.isZero() && !machine.ending().isOver()) {
      chip.control.passUnlessItEnds(campaign.settle);
    }
  }

  /**
   * Makes one run.
   *
   * @param spare the trials whose chip may be spent on finding where a fault struck
   */
  CampaignResult.Run run(
      int number, FaultSpec fault, Reference reference, Consumer<Sec2410> before, Trials spare) {
    rewind(reference);
    before.accept(chip);
    Duration limit = campaign.limit;
    long ticks =
        limit == null ? USUAL_LIMIT * reference.ticks() + fault.ownTicks() : Ticks.of(limit);
    chip.control.setCeiling(reference.start() + ticks);
    InjectedFault injected = chip.inject(new Fault(fault));
    Optional<Throwable> failure = failureOfRun(fault);
    long cycles = chip.cycles() - reference.start();
    Verdict verdict =
        injected.firings() == 0
            ? new Verdict(CampaignResult.NOT_FIRED, "The injected fault " + injected)
            : judge(failure, reference);
    boolean allowed = campaign.allowed.contains(verdict.outcome());
    OptionalLong struck = injected.firstCycle();
    String story = verdict.story();
    if (!allowed && struck.isPresent() && !fault.trigger().equals(Optional.of("reaches"))) {
      story += "\n" + spare.placeAt(struck.getAsLong(), fault, reference);
    }
    return new CampaignResult.Run(
        number, fault.toString(), verdict.outcome(), allowed, cycles, story);
  }

  /** A fault that only waits changes nothing, so the fault-free run shows where it struck. */
  private String placeAt(long cycle, FaultSpec fault, Reference reference) {
    rewind(reference);
    if (cycle > reference.start()) {
      chip.control.setCeiling(cycle);
      failureOfRun(fault);
    }
    return "The fault struck while the firmware was " + machine.narrator.whereabouts();
  }

  private Optional<Throwable> failureOfRun(FaultSpec fault) {
    Optional<Throwable> ofSteps = failureOf(this::takeSteps, fault);
    Optional<Throwable> ofSettling = failureOf(this::settle, fault);
    return ofSteps.or(() -> ofSettling);
  }

  /**
   * Once the firmware has ended, a step may fail in any way. Before, that is a bug, ours or the
   * user's.
   */
  private Optional<Throwable> failureOf(Runnable part, FaultSpec fault) {
    try {
      part.run();
      return Optional.empty();
    } catch (RunException | ReaderException | UsbException | AssertionError failure) {
      return Optional.of(failure);
    } catch (CancellationException | UncheckedIOException ofTheHost) {
      throw ofTheHost;
    } catch (RuntimeException failure) {
      if (machine.ending().isOver()) {
        return Optional.of(failure);
      }
      throw new IllegalStateException(
          "the run with the fault '" + fault + "' threw " + failure, failure);
    }
  }

  private record Verdict(String outcome, String story) {}

  private Verdict judge(Optional<Throwable> failure, Reference reference) {
    boolean tookTheSame = isAsInReference(reference);
    boolean isStillInReset = machine.cpu.isHeldInReset() && !reference.endsInReset();
    Optional<String> goal = goals().findFirst();
    Optional<String> failed = failure.map(thrown -> String.valueOf(thrown.getMessage()));
    if (goal.isPresent()) {
      return new Verdict(goal.get(), end());
    } else if (machine.ending().kind() == Ending.Kind.CRASHED) {
      return new Verdict(CampaignResult.CRASH, machine.ending().message());
    } else if (machine.resets.own() > reference.ownResets()) {
      return new Verdict(CampaignResult.RESET, machine.resets.remark(machine.narrator).strip());
    } else if (failure.filter(Trials::isAtALimit).isPresent()) {
      return new Verdict(CampaignResult.HANG, failed.orElseThrow());
    }
    Optional<String> wrong =
        failed.or(() -> isStillInReset ? Optional.of(STILL_IN_RESET) : difference(reference));
    if (wrong.isPresent()) {
      return new Verdict(CampaignResult.WRONG_RESULT, wrong.get());
    }
    return new Verdict(tookTheSame ? CampaignResult.UNAFFECTED : CampaignResult.RECOVERED, end());
  }

  private boolean isAsInReference(Reference reference) {
    return chip.cycles() == reference.start() + reference.ticks()
        && chip.instructions() == reference.instructions();
  }

  private static boolean isAtALimit(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
        .limit(MOST_CAUSES)
        .anyMatch(
            each -> each instanceof RunException run && run.result().outcome() == Outcome.LIMIT);
  }

  private String end() {
    return (machine.ending().isOver() ? machine.ending().message() : machine.situation())
        + "\n"
        + Narrator.consoleTail(chip.consoleBytes());
  }

  private Stream<String> goals() {
    return campaign.goals.entrySet().stream()
        .filter(goal -> goal.getValue().test(chip))
        .map(Map.Entry::getKey);
  }

  private Map<String, Optional<Object>> results() {
    Map<String, Optional<Object>> results = new LinkedHashMap<>();
    Ending ending = machine.ending();
    results.put(
        EXIT,
        ending.isOver()
            ? Optional.of(ending.kind() == Ending.Kind.EXITED ? ending.status() : ending.message())
            : Optional.empty());
    if (campaign.comparesConsole) {
      results.put(CONSOLE, Optional.of(chip.consoleBytes()));
    }
    campaign.results.forEach(
        (what, result) -> results.put("'" + what + "'", Optional.ofNullable(result.apply(chip))));
    return results;
  }

  private Optional<String> difference(Reference reference) {
    List<String> differences = new ArrayList<>();
    results()
        .forEach(
            (what, found) -> {
              Object actual = found.orElse(null);
              Object expected = Objects.requireNonNull(reference.results().get(what)).orElse(null);
              if (!Objects.deepEquals(actual, expected)) {
                differences.add(contrast(what, actual, expected));
              }
            });
    return differences.isEmpty() ? Optional.empty() : Optional.of(String.join("\n", differences));
  }

  private String contrast(String what, @Nullable Object actual, @Nullable Object expected) {
    if (actual instanceof byte[] found && expected instanceof byte[] wanted) {
      boolean text = what.equals(CONSOLE);
      int mismatch = Arrays.mismatch(found, wanted);
      if (machine.narrator.secrets.areIn(found)) {
        return "The " + what + " differs from byte " + Words.count(mismatch) + ", and holds keys.";
      }
      int from = mismatch;
      while (text && from > 0 && found[from - 1] != '\n' && mismatch - from < 40) {
        from--;
      }
      return "From byte "
          + Words.count(from)
          + ", the "
          + what
          + " has "
          + excerpt(found, from, text)
          + ", and without the fault "
          + excerpt(wanted, from, text)
          + ".";
    }
    return "The "
        + what
        + " is "
        + brief(actual)
        + ", and without the fault "
        + brief(expected)
        + ".";
  }

  private static String excerpt(byte[] bytes, int from, boolean text) {
    byte[] part = Arrays.copyOfRange(bytes, from, Math.min(bytes.length, from + (text ? 80 : 16)));
    if (part.length == 0) {
      return "nothing";
    }
    return text ? Narrator.quote(new String(part, UTF_8)) : Hex.format(part);
  }

  private static String brief(@Nullable Object value) {
    String list = Arrays.deepToString(new Object[] {value == null ? "none" : value});
    return list.length() > LONGEST_VALUE
        ? list.substring(1, LONGEST_VALUE) + "..."
        : list.substring(1, list.length() - 1);
  }

  @Override
  public void close() {
    chip.control.close();
  }
}
