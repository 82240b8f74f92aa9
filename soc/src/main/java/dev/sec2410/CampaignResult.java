package dev.sec2410;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sec2410.internal.core.diagnostic.Words;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The runs of a {@link Campaign}, or of one of its shards. It is immutable. */
public final class CampaignResult {
  /** The same result, in the same number of cycles and instructions. */
  public static final String UNAFFECTED = "unaffected";

  /** The same result, by another way. */
  public static final String RECOVERED = "recovered";

  /** A step failed, or the exit status, the console or something compared differs. */
  public static final String WRONG_RESULT = "wrong-result";

  /** A wait ran into its limit, or into the campaign's. */
  public static final String HANG = "hang";

  /** As {@link Outcome#CRASHED}. */
  public static final String CRASH = "crash";

  /** The chip reset itself more often than without the fault. */
  public static final String RESET = "reset";

  /** The fault never fired, so the run tested nothing. */
  public static final String NOT_FIRED = "not-fired";

  /** The outcomes that are no goals. */
  public static final List<String> OUTCOMES =
      List.of(UNAFFECTED, RECOVERED, WRONG_RESULT, HANG, CRASH, RESET, NOT_FIRED);

  /** What the shards of a campaign have in common. */
  record Heading(String fingerprint, int total, long faultFreeCycles, String replayCommand) {}

  /** One run with a fault. */
  public static final class Run {
    final int number;

    /** Without a string around it, since a campaign may have a million. */
    private final byte[] spelling;

    private final String outcome;
    private final boolean allowed;
    private final long cycles;
    private final String message;

    Run(int number, String spelling, String outcome, boolean allowed, long cycles, String message) {
      this.number = number;
      this.spelling = spelling.getBytes(UTF_8);
      this.outcome = outcome;
      this.allowed = allowed;
      this.cycles = cycles;
      this.message = message;
    }

    String spelling() {
      return new String(spelling, UTF_8);
    }

    Run withoutMessage() {
      return new Run(number, spelling(), outcome, allowed, cycles, "");
    }

    /** Returns its fault, for {@link Campaign#replay}. */
    public Fault fault() {
      return Fault.parse(spelling());
    }

    /** Returns one of the constants of {@link CampaignResult}, or the name of a goal. */
    public String outcome() {
      return outcome;
    }

    /** Returns false for a finding. */
    public boolean isAllowed() {
      return allowed;
    }

    /** Returns its length, from the end of the set-up. */
    public long cycles() {
      return cycles;
    }

    /**
     * Returns what happened. For an allowed run, or after 16 MiB of messages, only a replay tells.
     */
    public String message() {
      return message;
    }

    @Override
    public String toString() {
      return outcome
          + ": "
          + spelling()
          + (message.isEmpty() ? "" : "\n" + message.indent(2).stripTrailing());
    }
  }

  final Heading heading;
  private final List<Run> runs;

  CampaignResult(Heading heading, List<Run> runs) {
    this.heading = heading;
    this.runs = List.copyOf(runs);
  }

  /**
   * Reads a file that {@link #save} wrote.
   *
   * @throws IllegalArgumentException if it is damaged, or of a newer format
   * @throws java.io.UncheckedIOException if it cannot be read
   */
  public static CampaignResult read(Path file) {
    return CampaignResultFile.read(file);
  }

  /** Writes it as tab-separated text. The file is replaced whole or not at all. */
  public void save(Path file) {
    CampaignResultFile.write(this, file);
  }

  /**
   * Joins the shards of one campaign.
   *
   * @throws IllegalArgumentException if they are of different campaigns, or one is missing or twice
   *     there
   */
  public static CampaignResult merge(List<CampaignResult> shards) {
    if (shards.stream().map(shard -> shard.heading.fingerprint()).distinct().count() != 1) {
      throw new IllegalArgumentException(
          "the results are not of one campaign: their firmware, ranges or settings differ");
    }
    Heading heading = shards.get(0).heading;
    List<Run> all =
        shards.stream()
            .flatMap(shard -> shard.runs.stream())
            .sorted(Comparator.comparingInt(run -> run.number))
            .toList();
    long distinct =
        IntStream.range(0, all.size())
            .filter(i -> i == 0 || all.get(i).number != all.get(i - 1).number)
            .count();
    if (distinct < all.size()) {
      throw new IllegalArgumentException("a shard is given twice, or two of them overlap");
    } else if (distinct < heading.total()) {
      throw new IllegalArgumentException(
          "a shard is missing: these have "
              + Words.count(distinct)
              + " of the "
              + Words.count(heading.total())
              + " runs");
    }
    return new CampaignResult(heading, all);
  }

  /** Returns every run, in the order of the ranges. */
  public List<Run> runs() {
    return runs;
  }

  /** Returns the runs whose outcome is not allowed. */
  public List<Run> findings() {
    return runs.stream().filter(run -> !run.allowed).toList();
  }

  /** Returns how many runs had each outcome that came up. */
  public Map<String, Integer> counts() {
    Map<String, Integer> counts = new LinkedHashMap<>();
    OUTCOMES.forEach(outcome -> counts.put(outcome, 0));
    runs.forEach(run -> counts.merge(run.outcome, 1, Integer::sum));
    counts.values().removeIf(count -> count == 0);
    return Collections.unmodifiableMap(counts);
  }

  /** Returns whether there is no finding. */
  public boolean passed() {
    return findings().isEmpty();
  }

  /**
   * Fails a test if there is a finding.
   *
   * @throws AssertionError with the report
   */
  public void requirePassed() {
    if (!passed()) {
      throw new AssertionError(toString());
    }
  }

  /** Returns the report: each finding with the way to replay it, and the counts. */
  @Override
  public String toString() {
    return CampaignReport.of(this);
  }
}
