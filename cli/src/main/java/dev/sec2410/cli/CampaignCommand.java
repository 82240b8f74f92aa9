package dev.sec2410.cli;

import dev.sec2410.Campaign;
import dev.sec2410.CampaignResult;
import dev.sec2410.Fault;
import dev.sec2410.HtmlReport;
import dev.sec2410.Outcome;
import dev.sec2410.Sec2410;
import dev.sec2410.Sweep;
import dev.sec2410.internal.soc.text.Texts;
import dev.sec2410.scenario.Scenario;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code sec2410 campaign}. */
@Command(
    name = "campaign",
    description =
        "Sweeps a fault over a scenario's steps, and classes each run against the fault-free one.",
    abbreviateSynopsis = true,
    sortOptions = false,
    exitCodeListHeading = "%nExit status:%n",
    exitCodeList = {
      "0:Every outcome is allowed.",
      "1:One or more are not.",
      "125:Bad usage, a mistake in a file, a fault-free run that fails, or a bug in the emulator."
    })
final class CampaignCommand implements Callable<Integer> {
  private static final int REPLAYS_IN_REPORT = 3;

  private final Streams streams;
  private final HostFiles files = new HostFiles();

  @Parameters(
      paramLabel = "FILE",
      arity = "1..*",
      description = "The scenario; with --merge, the results of each shard.")
  private List<Path> paths = new ArrayList<>();

  @Option(
      names = "--fault",
      paramLabel = "FAULT",
      description = "Sweep this, in place of the file's fault and ranges.")
  private @Nullable String fault;

  @Option(
      names = "--each",
      paramLabel = "RANGE",
      description =
          "A range, in place of the file's: character, block, apdu, instruction,"
              + " instruction=FUNCTION, moment=10us, bit=0..7 and more. Repeats.")
  private List<String> ranges = new ArrayList<>();

  @Option(
      names = "--allow",
      paramLabel = "OUTCOME",
      split = ",",
      description = "Let this outcome pass too. Repeats.")
  private List<String> allowed = new ArrayList<>();

  @Option(
      names = "--require",
      paramLabel = "OUTCOME",
      split = ",",
      description = "Let no other outcome pass, not even unaffected. Repeats.")
  private List<String> required = new ArrayList<>();

  @Option(
      names = "--ignore-console",
      description = "Let a run print other things than the fault-free one.")
  private boolean ignoreConsole;

  @Option(
      names = "--settle",
      paramLabel = "TIME",
      description = "Run on for so long after the steps, before a run is classed.")
  private @Nullable String settle;

  @Option(
      names = {"--limit", "--max-time"},
      paramLabel = "TIME",
      description = "When a run hangs; by default at three times the fault-free one.")
  private @Nullable String limit;

  @Option(
      names = "--sample",
      paramLabel = "N",
      description = "Make only so many of the runs, chosen by --sample-seed.")
  private @Nullable Integer sample;

  @Option(names = "--sample-seed", paramLabel = "N", description = "0 by default.")
  private long sampleSeed;

  @Option(
      names = "--shard",
      paramLabel = "I/N",
      description = "Make the Ith of N shares of the runs, from 1.")
  private @Nullable String shard;

  @Option(
      names = {"-j", "--jobs"},
      paramLabel = "N",
      description = "How many run at a time; one for each core by default.")
  private @Nullable Integer jobs;

  @Mixin private EngineOption engine = new EngineOption();

  @Option(
      names = "--results",
      paramLabel = "FILE",
      description = "Write every run's outcome, as tab-separated text.")
  private @Nullable Path results;

  @Option(
      names = "--merge",
      description = "Run nothing, and report on the shards' results together.")
  private boolean merge;

  @Option(
      names = "--replay",
      paramLabel = "FAULT",
      description = "Make the one run with this fault, and tell all about it.")
  private @Nullable String replay;

  @Option(
      names = "--progress",
      negatable = true,
      description = "Show a progress bar; by default on a terminal.")
  private @Nullable Boolean progress;

  @Mixin private ArtefactOptions artefactOptions = new ArtefactOptions();

  CampaignCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() {
    artefactOptions.check();
    if (replay == null && artefactOptions.needsOneRun()) {
      throw new IllegalArgumentException(
          "a debugger, a trace, coverage or a profile is of one run: name it with --replay");
    } else if (merge) {
      refuseWith(
          "--merge",
          fault,
          limit,
          settle,
          ignoreConsole ? "" : null,
          sample,
          shard,
          replay,
          engine.chosen().orElse(null),
          ranges.isEmpty() && allowed.isEmpty() && required.isEmpty() ? null : "");
      List<CampaignResult> shards =
          paths.stream().map(files::input).map(CampaignResult::read).toList();
      return finish(() -> CampaignResult.merge(shards), Optional.empty());
    } else if (paths.size() > 1) {
      throw new IllegalArgumentException(
          "a campaign takes one scenario; to join the results of shards, add --merge");
    }
    Scenario scenario = engine.read(paths.get(0));
    scenario.inputs().forEach(files::input);
    if (replay != null) {
      refuseWith("--replay", fault, sample, shard, results, ranges.isEmpty() ? null : "");
      Fault replayed =
          Values.blaming("--replay", () -> Fault.parse(Objects.requireNonNull(replay)));
      return replay(configure(scenario.campaign(replayed)), replayed);
    }
    Campaign campaign = configure(sweep(scenario));
    return finish(() -> run(campaign), Optional.of(campaign));
  }

  private static void refuseWith(String option, @Nullable Object... others) {
    if (Stream.of(others).anyMatch(Objects::nonNull)) {
      throw new IllegalArgumentException(
          option + " does not go with one of the other options given");
    }
  }

  private Campaign sweep(Scenario scenario) {
    String swept = fault;
    Sweep[] sweeps = ranges.stream().map(Sweep::parse).toArray(Sweep[]::new);
    if (swept == null) {
      return scenario.campaign(sweeps);
    }
    Fault parsed = Values.blaming("--fault", () -> Fault.parse(swept));
    return scenario.campaign(parsed, sweeps);
  }

  private Campaign configure(Campaign campaign) {
    List<String> again = new ArrayList<>();
    engine.chosen().ifPresent(chosen -> again.addAll(List.of("--engine", chosen.toString())));
    if (limit != null) {
      campaign.limit(Values.time(limit, "--limit"));
      again.addAll(List.of("--limit", limit));
    }
    if (settle != null) {
      campaign.settle(Values.time(settle, "--settle"));
      again.addAll(List.of("--settle", settle));
    }
    if (ignoreConsole) {
      campaign.ignoreConsole();
      again.add("--ignore-console");
    }
    if (!allowed.isEmpty() && !required.isEmpty()) {
      throw new IllegalArgumentException(
          "--require names the only outcomes that pass, so it does not go with --allow");
    } else if (!allowed.isEmpty()) {
      campaign.allow(allowed.toArray(String[]::new));
      again.addAll(List.of("--allow", String.join(",", allowed)));
    } else if (!required.isEmpty()) {
      campaign.require(required.toArray(String[]::new));
      again.addAll(List.of("--require", String.join(",", required)));
    }
    Optional.ofNullable(sample)
        .ifPresent(runs -> Values.blaming("--sample", () -> campaign.sample(runs, sampleSeed)));
    Optional.ofNullable(jobs)
        .ifPresent(count -> Values.blaming("--jobs", () -> campaign.jobs(count)));
    if (shard != null) {
      String[] sides = Values.split(shard, '/', "--shard", "I/N");
      int index = (int) Values.number(sides[0], 31, "--shard");
      int count = (int) Values.number(sides[1], 31, "--shard");
      Values.blaming("--shard", () -> campaign.shard(index, count));
    }
    again.add("--replay");
    return campaign.replayCommand(
        Texts.shellWord(System.getProperty("sec2410.command", "sec2410"))
            + " campaign "
            + Texts.shellWord(paths.get(0))
            + again.stream()
                .map(word -> " " + Texts.shellWord(word))
                .collect(Collectors.joining()));
  }

  private CampaignResult run(Campaign campaign) {
    if (!(progress == null ? Progress.isOnTerminal() : progress)) {
      return campaign.run();
    }
    try (Progress bar = new Progress(streams.err())) {
      return campaign.onProgress(bar::show).run();
    }
  }

  private int finish(Supplier<CampaignResult> work, Optional<Campaign> campaign) {
    Optional<Path> html = Optional.ofNullable(artefactOptions.html).map(files::output);
    Optional<Path> file = Optional.ofNullable(results).map(files::output);
    CampaignResult result = work.get();
    streams.print(result + "\n", "the report");
    file.ifPresent(result::save);
    html.ifPresent(page -> report(result, campaign).save(page));
    return result.passed() ? ExitStatus.PASSED : ExitStatus.FAILED;
  }

  /** The map, and the timelines of the first findings. */
  private HtmlReport report(CampaignResult result, Optional<Campaign> campaign) {
    String title = Values.titleOf(paths);
    HtmlReport map = HtmlReport.of(result, title);
    if (campaign.isEmpty() || result.passed()) {
      return map;
    }
    List<HtmlReport> pages = new ArrayList<>(List.of(map));
    for (CampaignResult.Run finding :
        result.findings().stream().limit(REPLAYS_IN_REPORT).toList()) {
      campaign
          .get()
          .replay(
              finding.fault(),
              chip -> pages.add(HtmlReport.start(chip, finding.fault().toString())),
              (run, chip) -> pages.get(pages.size() - 1).verdict(outcomeOf(run), run.toString()));
    }
    return HtmlReport.merge(title, pages);
  }

  private static Outcome outcomeOf(CampaignResult.Run run) {
    if (run.isAllowed()) {
      return Outcome.PASSED;
    }
    return switch (run.outcome()) {
      case CampaignResult.CRASH -> Outcome.CRASHED;
      case CampaignResult.HANG -> Outcome.LIMIT;
      default -> Outcome.FAILED;
    };
  }

  private int replay(Campaign campaign, Fault replayed) {
    String name = HostFiles.stem(paths.get(0));
    try (Artefacts artefacts = new Artefacts(artefactOptions, files, streams, List.of(name));
        Artefacts.Watch watch = artefacts.watch(name, paths.get(0) + ": " + replayed)) {
      CampaignResult.Run run =
          campaign.replay(
              replayed,
              chip -> {
                watch.start(chip);
                watch.awaitDebugger(chip);
              },
              (ended, chip) -> tell(ended, chip, watch));
      watch.collect();
      Optional<String> growth = artefacts.growth();
      growth.ifPresent(text -> streams.print(text + "\n", "the report"));
      artefacts.save(reports -> reports.get(0));
      return run.isAllowed() && growth.isEmpty() ? ExitStatus.PASSED : ExitStatus.FAILED;
    }
  }

  private void tell(CampaignResult.Run run, Sec2410 chip, Artefacts.Watch watch) {
    streams.print(run + "\n\n" + chip.report() + "\n", "the report");
    if (!run.isAllowed()) {
      watch.showFailure(run.toString());
    }
    watch.end(outcomeOf(run), run.toString());
  }
}
