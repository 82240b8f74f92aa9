package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** Real dfu-util updates a secure chip, from Linux over USB/IP. */
@Tag("interop")
@EnabledIfSystemProperty(
    named = "sec2410.engine",
    matches = "jvm",
    disabledReason = "The guest boots once, under -Pjvm.")
class DfuUtilInteropTest {
  private static final String SCRIPT =
      """
      usbip attach -r $server -b 1-1
      for try in $(seq 600); do ! dfu-util -l | grep ram || break; usleep 100000; done
      dfu-util -l
      ! dfu-util -a ram -D /forged-payload.img
      dfu-util -a sd2 -D /v1.img
      dfu-util -a spi -D /v2.img -R || echo "The device has left."
      """;

  @TempDir Path folder;

  @Test
  void itListsTheTargetsAndDownloadsToThem() throws Exception {
    LinuxGuest linux = new LinuxGuest(folder);
    for (String image : List.of("forged-payload.img", "v1.img", "v2.img")) {
      linux.copy(BootBench.example(image).toString(), "/" + image);
    }
    Path card = folder.resolve("sd2.img");
    String console;
    try (Served run =
        UsbIpServerTest.serve(
            "--otp=" + BootBench.example("otp.bin"), "--sd2=blank:1MiB", "--save-sd2=" + card)) {
      console = linux.run(UsbIpServerTest.portOf(run), SCRIPT);
      assertThat(run.result().expect(0).out()).isEqualTo("version 2 runs\n");
    }

    assertThat(console)
        .contains("[1209:0002]", "name=\"spi\"", "name=\"sd1\"", "name=\"sd2\"", "name=\"ram\"")
        .containsSubsequence("dfuERROR, status(2)", "Download done.", "Download done.");
    assertThat(Files.readAllBytes(card))
        .startsWith(Files.readAllBytes(BootBench.example("v1.img")));
  }
}
