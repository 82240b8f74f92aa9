package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;

/** Runs {@link ManualExamples} in a folder that has the files which the manual names. */
@Tag("any-engine")
class ManualJavaTest {
  static final String LAUNCHED = "manual.launched";
  private static final Map<String, String> STAND_INS =
      Map.of(
          "build/reader.elf", "firmware/images/smartcard.elf",
          "src/test/scenarios/retry.yaml", "examples/card-parity/retry.yaml",
          "src/test/scenarios/sdk.elf", "examples/card-parity/sdk.elf");

  @Test
  void theExamplesPass(@TempDir Path folder) throws Exception {
    for (Path image : Manual.files(".*\\.elf", "firmware/images", "examples").toList()) {
      copy(image, folder.resolve(Checkout.ROOT.relativize(image)));
    }
    for (Map.Entry<String, String> file : STAND_INS.entrySet()) {
      copy(Checkout.ROOT.resolve(file.getValue()), folder.resolve(file.getKey()));
    }
    Command run = Command.outside(folder, SmallHeap.commandLine(Launch.class).toArray()).expect(0);
    assertThat(run.out()).matches("\\d\\d+ passed, 0 failed\\R");
  }

  private static void copy(Path from, Path to) throws IOException {
    Files.createDirectories(to.getParent());
    Files.copy(from, to);
  }

  /** JUnit in a process of its own. */
  static final class Launch {
    private Launch() {}

    public static void main(String[] arguments) {
      System.setProperty(LAUNCHED, "true");
      SummaryGeneratingListener listener = new SummaryGeneratingListener();
      LauncherFactory.create()
          .execute(
              LauncherDiscoveryRequestBuilder.request()
                  .selectors(selectClass(ManualExamples.class))
                  .build(),
              listener);
      listener.getSummary().printFailuresTo(new PrintWriter(System.out, true), 8);
      System.out.println(
          listener.getSummary().getTestsSucceededCount()
              + " passed, "
              + listener.getSummary().getTotalFailureCount()
              + " failed");
    }
  }
}
