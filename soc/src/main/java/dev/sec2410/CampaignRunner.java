package dev.sec2410;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.fault.Noise;
import dev.sec2410.internal.core.util.SimilarNames;
import dev.sec2410.internal.soc.Workers;
import dev.sec2410.internal.soc.fault.FaultSpec;
import dev.sec2410.internal.soc.fault.SweepSpec;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/**
 * Carries out a {@link Campaign}: the set-up, the fault-free run, and then its share of the rest.
 */
final class CampaignRunner {
  private static final long MOST_CHARACTERS = 16 << 20;

  private final Campaign campaign;

  // Of the findings so far: their counts by outcome, and the length of their messages.
  private final Map<String, Integer> findings = new HashMap<>();
  private long characters;

  CampaignRunner(Campaign campaign) {
    this.campaign = campaign;
    List<String> outcomes =
        Stream.concat(CampaignResult.OUTCOMES.stream(), campaign.goals.keySet().stream()).toList();
    for (String outcome : campaign.allowed) {
      if (!outcomes.contains(outcome)) {
        throw new IllegalArgumentException(SimilarNames.unknown("outcome", outcome, outcomes));
      }
    }
  }

  CampaignResult run() {
    Trials.Reference reference;
    SweepPoints points;
    try (Trials trials = new Trials(campaign)) {
      reference = trials.prepare();
      points = new SweepPoints(campaign.series, trials, reference);
    }
    if (Math.min(campaign.sample, points.size()) > SweepSpec.MOST_RUNS) {
      throw new IllegalArgumentException(
          "the campaign has more than 1,000,000 runs; take a sample, narrow its ranges, or move"
              + " steps to its set-up");
    }
    int[] chosen = sample(points.size());
    int first = campaign.shard - 1;
    int count = chosen.length <= first ? 0 : (chosen.length - first - 1) / campaign.shards + 1;
    List<Integer> share = new ComputedList<>(count, index -> first + index * campaign.shards);
    List<CampaignResult.Run> runs = new ArrayList<>();
    campaign.progress.accept(0, share.size());
    Workers.run(
        share,
        campaign.jobs,
        () -> worker(reference, run -> points.get(chosen[run])),
        (CampaignResult.Run run) -> {
          runs.add(brief(run));
          campaign.progress.accept(runs.size(), share.size());
        });
    return new CampaignResult(
        new CampaignResult.Heading(
            fingerprint(reference, points, chosen),
            chosen.length,
            reference.ticks(),
            campaign.replayCommand),
        runs);
  }

  /** Shards divide the room for messages, so that their results fit together too. */
  private CampaignResult.Run brief(CampaignResult.Run run) {
    if (run.isAllowed()) {
      return run.withoutMessage();
    }
    characters += run.message().length();
    boolean isReported =
        findings.merge(run.outcome(), 1, Integer::sum) <= CampaignReport.MOST_TOLD_OF_AN_OUTCOME;
    return isReported || characters <= MOST_CHARACTERS / campaign.shards
        ? run
        : run.withoutMessage();
  }

  private Workers.Worker<Integer, CampaignResult.Run> worker(
      Trials.Reference reference, IntFunction<FaultSpec> faults) {
    Trials trials = new Trials(campaign);
    return new Workers.Worker<>() {
      @Override
      public CampaignResult.Run run(Integer run) {
        return trials.run(run + 1, faults.apply(run), reference, chip -> {}, trials);
      }

      @Override
      public void close() {
        trials.close();
      }
    };
  }

  CampaignResult.Run replay(
      Fault fault, Consumer<Sec2410> before, BiConsumer<CampaignResult.Run, Sec2410> after) {
    try (Trials trials = new Trials(campaign);
        Trials spare = new Trials(campaign)) {
      try {
        CampaignResult.Run run = trials.run(1, fault.spec, trials.prepare(), before, spare);
        after.accept(run, trials.chip);
        return run;
      } catch (CancellationException | UncheckedIOException aborted) {
        // The caller has no say before the chip is closed, which would finish them.
        List.copyOf(trials.chip.control.traces).forEach(Trace::discard);
        throw aborted;
      }
    }
  }

  /** Knuth's selection sampling, which keeps the order. */
  private int[] sample(int size) {
    int[] chosen = new int[Math.min(campaign.sample, size)];
    Noise noise = new Noise(campaign.sampleSeed);
    for (int point = 0, taken = 0; taken < chosen.length; point++) {
      if (noise.below(size - point) < chosen.length - taken) {
        chosen[taken++] = point;
      }
    }
    return chosen;
  }

  /** The same for the shards of one campaign. */
  private String fingerprint(Trials.Reference reference, SweepPoints points, int[] chosen) {
    CRC32 checksum = new CRC32();
    checksum.update(
        Stream.of(
                reference.origin(),
                reference.start(),
                reference.stepsTicks(),
                reference.ticks(),
                campaign.series,
                points.size(),
                Arrays.hashCode(chosen),
                campaign.limit,
                campaign.allowed,
                campaign.goals.keySet(),
                campaign.results.keySet(),
                campaign.comparesConsole)
            .map(String::valueOf)
            .collect(Collectors.joining("\n"))
            .getBytes(UTF_8));
    return Words.hex((int) checksum.getValue());
  }
}
