package dev.sec2410.cli;

import dev.sec2410.HtmlReport;
import dev.sec2410.Outcome;
import dev.sec2410.scenario.Scenario;
import dev.sec2410.scenario.ScenarioResult;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code sec2410 test}. */
@Command(
    name = "test",
    description = "Runs scenarios: tests written as YAML files.",
    sortOptions = false,
    exitCodeListHeading = "%nExit status:%n",
    exitCodeList = {
      "0:All passed.",
      "1:One or more failed, or a function grew past --baseline.",
      "125:Bad usage, a mistake in a file, or a bug in the emulator."
    })
final class TestCommand implements Callable<Integer> {
  private final Streams streams;

  @Parameters(
      paramLabel = "SCENARIO",
      arity = "1..*",
      description = "A scenario file, or a folder to search for them.")
  private List<Path> paths = new ArrayList<>();

  @Option(
      names = "--junit-xml",
      paramLabel = "FILE",
      description = "Write the results for a CI service.")
  private @Nullable Path xml;

  @Option(
      names = {"-j", "--jobs"},
      paramLabel = "N",
      description = "How many run at a time; one for each core by default.")
  private int jobs = Runtime.getRuntime().availableProcessors();

  @Mixin private EngineOption engine = new EngineOption();

  @Mixin private ConductOptions conduct = new ConductOptions();

  @Mixin private ArtefactOptions artefactOptions = new ArtefactOptions();

  TestCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() {
    if (jobs < 1) {
      throw new IllegalArgumentException("--jobs: it must be at least 1, not " + jobs);
    }
    List<Path> skipped = new ArrayList<>();
    List<Scenario> scenarios =
        Scenario.find(paths, skipped::add).stream()
            .map(file -> engine.read(file, conduct::applyTo))
            .toList();
    HostFiles files = new HostFiles();
    scenarios.forEach(scenario -> scenario.inputs().forEach(files::input));
    try (Artefacts artefacts =
        new Artefacts(artefactOptions, files, streams, WatchedScenarios.namesOf(scenarios))) {
      Optional<Path> xmlFile = Optional.ofNullable(xml).map(files::output);
      skipped.forEach(file -> say("SKIP " + file + ": it is not a scenario"));
      return run(scenarios, artefacts, xmlFile);
    }
  }

  private int run(List<Scenario> scenarios, Artefacts artefacts, Optional<Path> xmlFile) {
    WatchedScenarios watched = new WatchedScenarios(scenarios, artefacts);
    List<ScenarioResult> results =
        Scenario.runAll(
            scenarios,
            artefacts.isDebugged() ? 1 : jobs,
            watched,
            result -> {
              say(result.report());
              watched.collect(result);
            });
    long failed = results.stream().filter(result -> !result.passed()).count();
    say((results.size() - failed) + " passed, " + failed + " failed");
    Optional<String> growth = artefacts.growth();
    growth.ifPresent(this::say);
    xmlFile.ifPresent(file -> ScenarioResult.saveJUnitXml(results, file));
    artefacts.save(
        reports -> {
          HtmlReport all = HtmlReport.merge(Values.titleOf(paths), reports);
          return growth.map(text -> all.verdict(Outcome.FAILED, text)).orElse(all);
        });

    return failed == 0 && growth.isEmpty() ? ExitStatus.PASSED : ExitStatus.FAILED;
  }

  private void say(String text) {
    streams.print(text + "\n", "the results");
  }
}
