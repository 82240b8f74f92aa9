package dev.sec2410.scenario;

import dev.sec2410.Board;
import dev.sec2410.Campaign;
import dev.sec2410.Fault;
import dev.sec2410.ReaderHost;
import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.Sweep;
import dev.sec2410.internal.soc.InputFiles;
import dev.sec2410.internal.soc.Workers;
import dev.sec2410.internal.soc.text.Yaml;
import dev.sec2410.internal.soc.text.YamlNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A test in a YAML file: a chip, faults, and steps that stimulate it and say what to expect. It is
 * immutable, and any number of threads may run it, each on a chip of its own.
 *
 * <pre>{@code
 * ScenarioResult result = Scenario.read(Path.of("tests/retry.yaml")).run();
 * assertTrue(result.passed(), result.report());
 * }</pre>
 */
public final class Scenario {
  private static final Duration DEFAULT_LIMIT = Duration.ofSeconds(10);
  private static final ScenarioListener NOBODY = new ScenarioListener() {};

  private static final Key<String> NAME =
      new Key<>("name", Form.TEXT, "What reports call it; by default the file's name");
  private static final Key<Duration> LIMIT =
      new Key<>("limit", Form.TIME, "The chip time of the whole scenario; 10s by default");
  private static final Key<List<Step>> FAULTS =
      new Key<>(
          "faults",
          Faults.INJECTION.withNode((action, node) -> new Step(node, action)).oneOrMore(),
          "The faults that are injected at power-on; each must fire");
  private static final Key<List<Step>> SETUP =
      new Key<>("setup", Steps.FORM.list(), "Steps that run before the others");
  private static final Key<List<Step>> STEPS =
      new Key<>(
          "steps",
          new Form<>(
              Steps.FORM.list().schema().with("type", "array").with("minItems", 1),
              Steps.FORM.list().reader()),
          "Stimuli and expectations, in order");

  private static final Key<CampaignKeys> CAMPAIGN =
      new Key<>("campaign", CampaignKeys.FORM, "What 'sec2410 campaign' sweeps over the steps");

  static final List<Key<?>> KEYS =
      Stream.<Key<?>>concat(
              ChipKeys.ALL.stream(),
              Stream.of(NAME, LIMIT, HostSteps.READER, FAULTS, SETUP, STEPS, CAMPAIGN))
          .toList();

  private static final Form<Fields> FORM = Fields.form(KEYS, List.of(STEPS), fields -> fields);

  /** Nothing may change it once the file is read. */
  final Sec2410Builder builder;

  final Duration limit;
  final List<Step> faults;
  final List<Step> setup;
  final List<Step> steps;

  private final Board board;
  private final Path file;
  private final String name;
  private final List<Path> inputs;
  private final Optional<CampaignKeys> campaign;
  private final Function<Sec2410, ReaderHost> reader;
  private final boolean watchesStack;

  private Scenario(Path file, Consumer<Sec2410Builder> customise) {
    this.file = file;
    YamlNode root = Yaml.parse(file, InputFiles.readYaml(file));
    Fields fields = FORM.read(root);
    name = fields.get(NAME).orElse(stem(file)).strip().replaceAll("\\s+", " ");
    limit = fields.get(LIMIT).orElse(DEFAULT_LIMIT);
    board = ChipKeys.board(fields);
    builder = ChipKeys.builder(fields).limit(limit);
    customise.accept(builder);
    reader = fields.get(HostSteps.READER).orElse(ReaderHost::overUart);
    faults = fields.get(FAULTS).orElse(List.of());
    setup = fields.get(SETUP).orElse(List.of());
    steps = fields.require(STEPS);
    if (steps.isEmpty()) {
      throw fields
          .node(STEPS)
          .error("there are no steps; to run to the end, say '- expect: { exit: 0 }'");
    }
    campaign = fields.get(CAMPAIGN);
    inputs =
        Stream.concat(Stream.of(file), root.namedFiles().stream())
            .filter(Files::isRegularFile)
            .toList();
    try (Run rehearsal = new Run(Form.blaming(root, builder::build), board, limit, reader)) {
      fields.give(HostSteps.READER, given -> rehearsal.reader());
      Stream.concat(faults.stream(), setup.stream()).forEach(step -> step.rehearse(rehearsal));
      campaign.ifPresent(keys -> keys.rehearse(rehearsal));
      steps.forEach(step -> step.rehearse(rehearsal));
      watchesStack = rehearsal.watchesStack();
    }
  }

  static String stem(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("(?i)(?<=.)\\.ya?ml$", "");
  }

  /**
   * Reads a scenario and the files that it names, and looks up its symbols and pins.
   *
   * @throws IllegalArgumentException for a mistake, with its file, line and column
   * @throws java.io.UncheckedIOException if the scenario's own file cannot be read
   */
  public static Scenario read(Path file) {
    return read(file, builder -> {});
  }

  /**
   * As {@link #read(Path)}, with more on its chip than a file can name, such as a {@linkplain
   * Sec2410Builder#peripheral peripheral} of your own.
   *
   * @param customise is given the builder once, after the file's own settings, and must not keep it
   */
  public static Scenario read(Path file, Consumer<Sec2410Builder> customise) {
    return InputFiles.withinHeap(file, () -> new Scenario(file, customise));
  }

  /**
   * Returns each scenario's file once: the files in the order given, and for a folder the {@code
   * .yaml} and {@code .yml} files under it in the order of their names. Card files are passed over.
   *
   * @param skipped hears of each YAML file in a folder that is neither a scenario nor a card
   * @throws IllegalArgumentException if there is no scenario, or none in one of the folders
   */
  public static List<Path> find(List<Path> filesOrFolders, Consumer<Path> skipped) {
    return ScenarioFiles.find(filesOrFolders, skipped);
  }

  /**
   * Runs scenarios in parallel. The results do not depend on the number of jobs.
   *
   * @param jobs the most that run at a time
   * @param listener sees each chip
   * @param progress hears each result on the caller's thread, in the order of the scenarios
   */
  public static List<ScenarioResult> runAll(
      List<Scenario> scenarios,
      int jobs,
      ScenarioListener listener,
      Consumer<ScenarioResult> progress) {
    if (jobs < 1) {
      throw new IllegalArgumentException("there must be at least 1 job, not " + jobs);
    }
    List<ScenarioResult> results = new ArrayList<>();
    Workers.<Scenario, ScenarioResult>run(
        scenarios, jobs, () -> scenario -> scenario.run(listener), progress.andThen(results::add));
    return List.copyOf(results);
  }

  /** Returns the JSON Schema of a scenario file, for editors. */
  public static String jsonSchema() {
    return FORM.schema().toJson("A scenario of the SEC2410 emulator");
  }

  /** Returns its {@code name}, or else its file's name without the extension. */
  public String name() {
    return name;
  }

  /** Returns its file, as it was named. */
  public Path file() {
    return file;
  }

  /** Returns its own file, and the images, cards and input files that it names. */
  public List<Path> inputs() {
    return inputs;
  }

  /** Runs it on a new chip. A failure is a result, and no exception. */
  public ScenarioResult run() {
    return run(NOBODY);
  }

  /** As {@link #run()}, and shows the chip to a listener. */
  public ScenarioResult run(ScenarioListener listener) {
    try (Run run = startOn(builder.build())) {
      try {
        listener.started(this, run.chip);
        ScenarioResult result = new ScenarioResult(this, run, failureOf(run));
        listener.ended(result, run.chip);
        return result;
      } catch (RuntimeException | Error thrown) {
        listener.aborted(this, run.chip);
        throw thrown;
      }
    }
  }

  private @Nullable Failure failureOf(Run run) {
    try {
      run.perform(faults);
      run.perform(setup);
      run.perform(steps);
      run.finish();
      return null;
    } catch (Failure failure) {
      return failure;
    }
  }

  /**
   * Returns the campaign that the file describes: its snapshot is taken after {@code setup}, and
   * each run takes the {@code steps}.
   *
   * @param ranges if there are any, they take the place of the file's
   * @throws IllegalArgumentException if the file has no {@code campaign}
   */
  public Campaign campaign(Sweep... ranges) {
    Campaign described = CampaignSteps.campaignOf(this, campaign);
    campaign
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    file + ": it has no 'campaign'; add one, or name a fault and its range"))
        .addSweeps(described, ranges);
    return described;
  }

  /** As {@link #campaign(Sweep...)}, with another fault and its ranges, and for any scenario. */
  public Campaign campaign(Fault fault, Sweep... ranges) {
    return CampaignSteps.campaignOf(this, campaign).sweep(fault, ranges);
  }

  /** A run on a new chip, before the faults and the first step. */
  Run startOn(Sec2410 chip) {
    Run run = new Run(chip, board, limit, reader);
    if (watchesStack) {
      run.watchStack();
    }
    return run;
  }

  @Override
  public String toString() {
    return name;
  }
}
