package dev.sec2410.system;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sec2410.Sec2410;
import dev.sec2410.Until;
import dev.sec2410.cli.Main;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Where reports give files and lines, and what that costs. */
class SourceLinesTest {
  @TempDir private Path folder;

  private Command inAnotherJvm(String option, Path image) throws Exception {
    OtherJvm java = OtherJvm.with(option, "-XX:TieredStopAtLevel=1");
    return Command.outside(folder, java.commandLine(Main.class, "run", image).toArray());
  }

  @Test
  void aRunThatPassesLoadsNoneOfTheReaderEvenAfterAReset() throws Exception {
    assertThat(inAnotherJvm("-verbose:class", Checkout.image("watchdog.elf")).expect(0).out())
        .contains(".core.image.ElfReader ")
        .doesNotContain(".core.dwarf.", ".core.unwind.");
  }

  @Test
  @Tag("interop")
  void damagedDebugInformationGetsOneWarningAndTheRestIsUsed() throws Exception {
    String good = Files.readString(Checkout.image("crash.elf"), ISO_8859_1);
    // The header of each unit of DWARF 5: its version, its type and the size of an address.
    Path image = folder.resolve("damaged.elf");
    Files.writeString(image, good.replace("\0\0\5\0\1\4", "\0\0\11\0\1\4"), ISO_8859_1);
    assertThat(inAnotherJvm("-ea", image).expect(126).err())
        .containsOnlyOnce("damaged.elf: .debug_info at 0x6: DWARF version 9 is unknown")
        .containsOnlyOnce("going on without")
        .containsPattern("at uart_start\\+0x4 .*strb.*\n  at main \\(returning to 0x\\w+\\)\n");
  }

  @Test
  void aDiagnosticHasItsLine() {
    try (Sec2410 chip = Checkout.builder("crash.elf").build()) {
      chip.run();
      assertThat(chip.diagnostics().get(0).toString())
          .containsPattern("\n  at uart_start \\(crash.c:4\\), 0x\\w{8}$");
    }
  }

  @Test
  void aFailedWaitAndALimitTellWhereTheFirmwareSleeps() {
    String stack = "\n  at __WFI (intrinsics.h:13)\n  at main (main.c:17)";
    try (Sec2410 chip = Checkout.builder("checksum.elf").build()) {
      assertThatThrownBy(() -> chip.runUntil(Until.console("never"), Duration.ofNanos(10_500_000)))
          .hasMessageContaining(stack);
      assertThat(chip.run(Duration.ofMillis(1)).message()).endsWith(stack);
    }
  }

  @Test
  void aWatchdogsResetTellsWhereTheFirmwareWas() {
    try (Sec2410 chip = Checkout.builder("watchdog.elf").build()) {
      chip.runUntil(Until.resets(1));
      assertThat(chip.position())
          .contains("by WD_RESET", "  at hang (watchdog.c:14)\n  at main (watchdog.c:39)");
    }
  }
}
