package dev.sec2410.junit;

import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import java.util.Map;
import java.util.stream.Collectors;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.testkit.engine.EngineTestKit;
import org.junit.platform.testkit.engine.Events;

/**
 * Runs a sample, which is a static nested class that Surefire leaves alone, in a JUnit of its own.
 */
final class Kit {
  /** From the module's folder, where Maven runs the tests. */
  static final String IMAGES = "../firmware/images/";

  static final String CHECKSUM = IMAGES + "checksum.elf";
  static final String HELLO = IMAGES + "hello.elf";

  private Kit() {}

  static EngineTestKit.Builder engine(Class<?> sample) {
    return EngineTestKit.engine("junit-jupiter").selectors(selectClass(sample));
  }

  static Events run(Class<?> sample) {
    return engine(sample).execute().allEvents();
  }

  /** Fails with the sample's own failure, if it has one. */
  static void requirePasses(EngineTestKit.Builder engine, int tests) {
    var results = engine.execute();
    for (Throwable failure : failures(results.allEvents()).values()) {
      throw new AssertionError("the sample failed", failure);
    }
    results.testEvents().assertStatistics(stats -> stats.started(tests).succeeded(tests));
  }

  static void requirePasses(Class<?> sample, int tests) {
    requirePasses(engine(sample), tests);
  }

  /** What each failed or aborted test threw, by its name without the parameters. */
  static Map<String, Throwable> failures(Events events) {
    return events.finished().stream()
        .flatMap(
            event ->
                event.getRequiredPayload(TestExecutionResult.class).getThrowable().stream()
                    .map(
                        thrown ->
                            Map.entry(
                                event.getTestDescriptor().getDisplayName().replaceAll("\\(.*", ""),
                                thrown)))
        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
  }
}
