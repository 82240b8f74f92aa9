package dev.sec2410.scenario;

import dev.sec2410.Board;
import dev.sec2410.Fault;
import dev.sec2410.InjectedFault;
import dev.sec2410.Outcome;
import dev.sec2410.ReaderHost;
import dev.sec2410.ResetCause;
import dev.sec2410.RunException;
import dev.sec2410.RunResult;
import dev.sec2410.Sec2410;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One run of a scenario's steps: a chip, and all that the steps remember. */
final class Run implements AutoCloseable {
  private static final int MOST_OF_A_KIND = 1000;

  /** Something that must hold after every step. */
  private record Standing(String place, Consumer<Run> check) {}

  /** How far a campaign's chip had come at the end of its set-up. Goals look only beyond that. */
  record SetUp(long cycle, int consoleBytes, int uartBytes, Map<ResetCause, Long> resets) {
    static SetUp of(Sec2410 chip) {
      return new SetUp(
          chip.cycles(),
          chip.consoleBytes().length,
          chip.uartBytes().length,
          Stream.of(ResetCause.values()).collect(Collectors.toMap(cause -> cause, chip::resets)));
    }
  }

  final Sec2410 chip;
  final Board board;

  SetUp setUp = new SetUp(-1, 0, 0, Map.of());

  /** The chip time since power-on beyond which no step waits. */
  final Duration limit;

  /** The cycles of the marks. */
  final Map<String, Long> marks = new HashMap<>();

  final Map<ResetCause, Long> matchedResets = new EnumMap<>(ResetCause.class);

  /** How many resets there had been when a step last counted them. */
  final Map<ResetCause, Long> countedResets = new EnumMap<>(ResetCause.class);

  /** What the last step that queued input has sent, in words. */
  String lastInput = "";

  /** Where the last match in the console ended. The chip's own search keeps in step with it. */
  int consoleOffset;

  /** How many APDUs have been matched or passed over, and the cycle of the last one. */
  long passedApdus;

  long lastApduCycle = -1;

  /** The ending that a step has expected. */
  @Nullable RunResult expectedEnding;

  private final Function<Sec2410, ReaderHost> readerOf;
  private final Map<String, Integer> tallies = new HashMap<>();
  private final List<Standing> standing = new ArrayList<>();

  /** Where the file has each fault, by its index among the chip's. */
  private final Map<Integer, String> faultPlaces = new TreeMap<>();

  private boolean watchesStack;
  private String place = "";

  Run(Sec2410 chip, Board board, Duration limit, Function<Sec2410, ReaderHost> readerOf) {
    this.readerOf = readerOf;
    this.chip = chip;
    this.board = board;
    this.limit = limit;
  }

  /**
   * Returns a run that goes on from here, on a chip that has been restored to this one's state. It
   * only reads this run. A snapshot holds no stack depth, so that is measured afresh.
   */
  Run continuedOn(Sec2410 restored, Duration newLimit) {
    Run next = new Run(restored, board, newLimit, readerOf);
    next.setUp = setUp;
    next.marks.putAll(marks);
    next.matchedResets.putAll(matchedResets);
    next.countedResets.putAll(countedResets);
    next.lastInput = lastInput;
    next.consoleOffset = consoleOffset;
    next.passedApdus = passedApdus;
    next.lastApduCycle = lastApduCycle;
    next.expectedEnding = expectedEnding;
    next.standing.addAll(standing);
    next.faultPlaces.putAll(faultPlaces);
    next.place = place;
    if (watchesStack) {
      next.watchStack();
    }
    return next;
  }

  /** Performs steps, up to the first {@link Failure}. */
  void perform(List<Step> steps) {
    for (Step step : steps) {
      if (!(step.action() instanceof Expectation)) {
        // A stimulus could restart the chip, and so hide how it ended.
        requireNoBadEnding();
      }
      place = step.node().place();
      attempt(step.action());
      for (Standing rule : standing) {
        place = rule.place();
        rule.check().accept(this);
      }
      place = step.node().place();
    }
  }

  private void attempt(Action action) {
    try {
      action.perform(this);
    } catch (RunException error) {
      throw failure("the step to be done", String.valueOf(error.getMessage()), error.result())
          .causedBy(error);
    } catch (IllegalArgumentException refusal) {
      throw failure("the step to be done", "It was refused: " + refusal.getMessage());
    }
  }

  /** Throws a {@link Failure} if the last step's end is no good end of a scenario. */
  void finish() {
    requireNoBadEnding();
    requireFaultsFired();
  }

  void requireNoBadEnding() {
    Optional<RunResult> ending = chip.result();
    if (ending.isPresent()
        && ending.get().outcome() != Outcome.PASSED
        && !ending.get().equals(expectedEnding)) {
      throw new Failure(
          Failure.Kind.ENDING,
          place,
          "the firmware to run on, or to exit with status 0",
          Endings.tell(ending.get()),
          ending.get());
    }
  }

  private void requireFaultsFired() {
    try {
      chip.requireFaultsFired();
    } catch (AssertionError missed) {
      String misses = String.valueOf(missed.getMessage());
      List<InjectedFault> faults = chip.faults();
      String where =
          faultPlaces.entrySet().stream()
              .filter(fault -> misses.contains(faults.get(fault.getKey()).toString()))
              .map(Map.Entry::getValue)
              .findFirst()
              .orElse(place);
      throw new Failure(
          Failure.Kind.FAULT, where, "the fault to fire before the steps end", misses, null);
    }
  }

  /**
   * Runs for a time, unless the firmware ends first. A debugger does not take its end for a limit.
   */
  void pass(Duration time) {
    try {
      chip.runFor(time);
    } catch (RunException stopped) {
      if (chip.result().isEmpty()) {
        throw stopped;
      }
    }
  }

  byte[] consoleAfterSetUp() {
    return from(setUp.consoleBytes(), chip.consoleBytes());
  }

  byte[] uartAfterSetUp() {
    return from(setUp.uartBytes(), chip.uartBytes());
  }

  /** Once the chip may have dropped the start, an offset means nothing. */
  private static byte[] from(int offset, byte[] kept) {
    return kept.length >= Output.KEPT_BYTES ? kept : Arrays.copyOfRange(kept, offset, kept.length);
  }

  /** The resets of a cause that no step has matched or counted. */
  long unexpectedResets(ResetCause cause) {
    return chip.resets(cause)
        - Math.max(matchedResets.getOrDefault(cause, 0L), countedResets.getOrDefault(cause, 0L));
  }

  ReaderHost reader() {
    return readerOf.apply(chip);
  }

  void inject(Fault fault) {
    chip.inject(fault);
    faultPlaces.put(chip.faults().size() - 1, place);
  }

  /** In a rehearsal, counts one of the things that make every later step slower. */
  void tally(String plural) {
    if (tallies.merge(plural, 1, Integer::sum) > MOST_OF_A_KIND) {
      throw new IllegalArgumentException("a scenario can have at most 1,000 " + plural);
    }
  }

  /** Checks something after this step and each later one. */
  void keepChecking(Consumer<Run> check) {
    standing.add(new Standing(place, check));
  }

  void watchStack() {
    watchesStack = true;
    chip.watchStack();
  }

  boolean watchesStack() {
    return watchesStack;
  }

  /** A failure of the present step. */
  Failure failure(String expected, String happened) {
    return failure(expected, happened, null);
  }

  Failure failure(String expected, String happened, @Nullable RunResult result) {
    return new Failure(Failure.Kind.STEP, place, expected, happened, result);
  }

  /** Closes the chip. Whether the faults have fired is for {@link #finish} to say. */
  @Override
  public void close() {
    try {
      chip.close();
    } catch (AssertionError unfiredFault) {
      // The chip is closed all the same.
    }
  }
}
