package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.scenario.Scenario;
import dev.sec2410.scenario.ScenarioResult;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** A folder of scenarios, each with a copy of the example images that it names. */
record ScenarioFolder(Path root) {
  private static final Pattern IMAGE = Pattern.compile("[a-z-]+\\.elf");

  Path write(String name, String text) {
    Path file = root.resolve(name);
    try {
      Files.createDirectories(file.getParent());
      for (String image : IMAGE.matcher(text).results().map(it -> it.group()).toList()) {
        if (Files.exists(Checkout.image(image)) && Files.notExists(file.resolveSibling(image))) {
          Files.copy(Checkout.image(image), file.resolveSibling(image));
        }
      }
      return Files.writeString(file, text);
    } catch (IOException error) {
      throw new UncheckedIOException(error);
    }
  }

  /** The set-up's keys stand on the first line, and a step on each further one, at column 4. */
  static String text(String setUp, String steps) {
    return "{ " + setUp + ", steps: [\n   " + steps.replace(" ; ", ",\n   ") + " ] }\n";
  }

  ScenarioResult run(String text) {
    return Scenario.read(write("s.yaml", text)).run();
  }

  void passes(String text) {
    ScenarioResult result = run(text);
    assertThat(result.passed()).as(result.report()).isTrue();
  }

  /** Returns the report. */
  String fails(String text) {
    ScenarioResult result = run(text);
    assertThat(result.passed()).as(result.report()).isFalse();
    return result.report();
  }
}
