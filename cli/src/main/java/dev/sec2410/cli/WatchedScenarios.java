package dev.sec2410.cli;

import dev.sec2410.Sec2410;
import dev.sec2410.scenario.Scenario;
import dev.sec2410.scenario.ScenarioListener;
import dev.sec2410.scenario.ScenarioResult;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Gives each scenario of a command its {@link Artefacts.Watch}. */
final class WatchedScenarios implements ScenarioListener {
  private final Map<Scenario, Artefacts.Watch> watches = new ConcurrentHashMap<>();

  WatchedScenarios(List<Scenario> scenarios, Artefacts artefacts) {
    List<String> names = namesOf(scenarios);
    for (int i = 0; i < scenarios.size(); i++) {
      watches.put(scenarios.get(i), artefacts.watch(names.get(i), titleOf(scenarios.get(i))));
    }
  }

  private static String titleOf(Scenario scenario) {
    boolean isNamed = !scenario.name().equals(HostFiles.stem(scenario.file()));
    return scenario.file() + (isNamed ? ": " + scenario.name() : "");
  }

  /** Their files' names, numbered where they repeat, even on a file system that ignores case. */
  static List<String> namesOf(List<Scenario> scenarios) {
    List<String> names = new ArrayList<>();
    Set<String> taken = new HashSet<>();
    for (Scenario scenario : scenarios) {
      String stem = HostFiles.stem(scenario.file());
      String name = stem;
      for (int copy = 2; !taken.add(name.toLowerCase(Locale.ROOT)); copy++) {
        name = stem + "-" + copy;
      }
      names.add(name);
    }
    return names;
  }

  @Override
  public void started(Scenario scenario, Sec2410 chip) {
    Artefacts.Watch watch = Objects.requireNonNull(watches.get(scenario));
    watch.start(chip);
    watch.awaitDebugger(chip);
  }

  @Override
  public void ended(ScenarioResult result, Sec2410 chip) {
    Artefacts.Watch watch = Objects.requireNonNull(watches.get(result.scenario()));
    if (!result.passed()) {
      watch.showFailure(result.report());
    }
    watch.end(result.outcome(), result.report());
  }

  @Override
  public void aborted(Scenario scenario, Sec2410 chip) {
    Objects.requireNonNull(watches.get(scenario)).close();
  }

  void collect(ScenarioResult result) {
    Objects.requireNonNull(watches.remove(result.scenario())).collect();
  }
}
