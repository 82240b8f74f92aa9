package dev.sec2410.junit;

import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.sec2410.Sec2410;
import dev.sec2410.scenario.Scenario;
import dev.sec2410.scenario.ScenarioListener;
import dev.sec2410.scenario.ScenarioResult;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.opentest4j.AssertionFailedError;
import org.slf4j.LoggerFactory;

/**
 * Scenario files as dynamic tests. Each builds its own chip, so they need no {@link WithChip}.
 *
 * <pre>
 * &#64;TestFactory
 * Stream&lt;DynamicTest&gt; scenarios() {
 *   return ScenarioTests.from("src/test/scenarios");
 * }
 * </pre>
 */
public final class ScenarioTests {
  private ScenarioTests() {}

  /**
   * Returns a test for each scenario in a file or under a folder, which is sought from the working
   * directory and then from the root of the class path, though not in a jar.
   *
   * @throws IllegalArgumentException if there is no scenario, or a file has a mistake
   */
  public static Stream<DynamicTest> from(String fileOrFolder) {
    ClassLoader loader =
        Objects.requireNonNullElse(
            Thread.currentThread().getContextClassLoader(), ScenarioTests.class.getClassLoader());
    List<Scenario> scenarios = new ArrayList<>();
    new Inputs(loader).read(fileOrFolder, path -> scenarios.addAll(readAll(path)));
    return scenarios.stream().map(ScenarioTests::of);
  }

  /** A scenario looks for its images beside itself, on the host's file system. */
  private static List<Scenario> readAll(Path path) {
    if (!path.getFileSystem().equals(FileSystems.getDefault())) {
      throw new IllegalArgumentException(
          path.toUri() + ": scenarios cannot run from inside a jar; unpack it first");
    }
    return Scenario.find(
            List.of(path),
            skipped ->
                LoggerFactory.getLogger(ScenarioTests.class).warn("{} is not a scenario", skipped))
        .stream()
        .map(Scenario::read)
        .toList();
  }

  /** Returns the test of one scenario. It has the scenario's name, and its file as its source. */
  public static DynamicTest of(Scenario scenario) {
    return dynamicTest(
        scenario.name(),
        scenario.file().toUri(),
        () -> {
          ScenarioResult result = run(scenario);
          if (!result.passed()) {
            throw new AssertionFailedError(result.report());
          }
        });
  }

  private static ScenarioResult run(Scenario scenario) {
    try (Onlookers onlookers =
        new Onlookers(
            name -> Optional.ofNullable(System.getProperty(name)),
            scenario.name(),
            scenario.file().toString())) {
      return scenario.run(
          new ScenarioListener() {
            @Override
            public void started(Scenario started, Sec2410 chip) {
              onlookers.start(chip);
            }

            @Override
            public void ended(ScenarioResult result, Sec2410 chip) {
              if (!result.passed()) {
                onlookers.showFailure(result.report());
              }
              onlookers.settle(result.outcome(), result.report());
            }
          });
    }
  }
}
