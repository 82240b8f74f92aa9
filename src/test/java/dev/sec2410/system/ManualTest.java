package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.ReaderException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The manual says what the product does. */
class ManualTest {
  private static String page(String name) throws IOException {
    return Files.readString(Checkout.ROOT.resolve(name));
  }

  private static List<String> find(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1)).toList();
  }

  @Test
  void theReadmeBeginsWithATestAndAScenarioThatAreRun() throws IOException {
    String test = page("examples/card-parity/RetryTest.java");
    assertThat(page("README.md").lines().limit(36).collect(Collectors.joining("\n")))
        .contains(
            test.substring(test.indexOf("@WithChip(")), page("examples/card-parity/retry.yaml"));
  }

  @Test
  void everyOptionOfACampaignIsListed() throws IOException {

    assertThat(page("docs/campaigns.md") + "--help --version")
        .contains(find("(--[a-z][a-z-]+)", Command.sec2410("campaign", "--help").out()));
  }

  @Test
  void theReadmesCrashReportIsCurrent() throws IOException {
    assertThat(page("README.md"))
        .contains(Command.sec2410("run", Checkout.image("crash.elf")).expect(126).err());
  }

  @Test
  void theProfilesExampleIsCurrent() throws IOException {
    String profile =
        Command.sec2410("run", Checkout.image("rtos.elf"), "--profile", "-").expect(0).err();
    String shown = find("(?s)```text\n(.*?)\\.\\.\\.\n```", page("docs/profiles.md")).get(0);
    assertThat(profile).containsSubsequence(shown.split("\\.\\.\\.\n", -1));
  }

  @Test
  void everyOptionAndParameterIsListed() throws IOException {
    assertThat(page("docs/cli.md"))
        .contains(find("(--[a-z-]+)", Command.sec2410("run", "--help").out()));
    String parameters = Command.sec2410("run", "--set", "x=1").refusal();
    assertThat(page("docs/fidelity.md")).contains(find("([a-z-]+\\.[a-z-]+)", parameters));
  }

  @Test
  void everyReasonOfAReadersFailureIsListed() throws IOException {
    String page = page("docs/reader.md");
    assertThat(ReaderException.Reason.values())
        .allSatisfy(reason -> assertThat(page).contains("`" + reason + "`"));
  }

  @Test
  void everyDiagnosticIsListed() throws IOException {
    Set<String> declared = new TreeSet<>();
    for (String module : List.of("core", "peripherals", "smartcard", "soc")) {
      try (Stream<Path> files =
          Files.walk(Checkout.ROOT.resolve(module).resolve("src/main/java"))) {
        for (Path source : files.filter(Files::isRegularFile).toList()) {
          declared.addAll(find("Problem(?:\\.misuse)?\\(\"([a-z-]+)\"", Files.readString(source)));
        }
      }
    }
    assertThat(find("(?m)^\\| `([a-z-]+)` ", page("docs/diagnostics.md")))
        .containsExactlyInAnyOrderElementsOf(declared);
  }
}
