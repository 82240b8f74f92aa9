package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.Engine;
import dev.sec2410.Sec2410;
import dev.sec2410.Snapshot;
import dev.sec2410.Until;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The crashes of crashes.c, whose HardFault handler wipes the stack before the report is made. */
@Tag("interop")
class CrashStackInteropTest {
  private static final Duration LIMIT = Duration.ofMillis(2);

  @TempDir private static Path folder;
  private static Path image;

  @BeforeAll
  static void build() throws Exception {
    image = TestProgram.build(folder, "gcc -O1", List.of("crashes.c"));
  }

  private static Sec2410 chip(int choice, Engine engine) {
    Sec2410 chip = Sec2410.builder().firmware(image).engine(engine).build();
    chip.write("choice", choice);
    return chip;
  }

  /** The lines of the report, which is the same on both engines, without the instructions. */
  private static List<String> report(int choice) {
    try (Sec2410 unicorn = chip(choice, Engine.UNICORN);
        Sec2410 jvm = chip(choice, Engine.JVM)) {
      String report = unicorn.run(LIMIT).message();
      assertThat(jvm.run(LIMIT).message()).isEqualTo(report);
      return report.lines().map(line -> line.replaceFirst("\\), 0x.*", ")")).toList();
    }
  }

  private static String at(String function, String text) throws IOException {
    return "  at " + function + " (" + TestProgram.lineOf("crashes.c", text) + ")";
  }

  private static String atMain() throws IOException {
    return at("main", "  dispatch();");
  }

  @Test
  void theStackIsThatOfTheFaultWithItsInlinedCalls() throws IOException {
    assertThat(report(1).subList(1, 5))
        .containsExactly(
            at("peek", "int peek"),
            at("reads_a_hole", "= peek()"),
            at("dispatch", "case 10"),
            atMain());
  }

  @Test
  void aCallThatEndsItsFunctionCountsEvenIfItsCalleeHasJumpedOn() throws IOException {
    assertThat(report(11))
        .containsSequence(
            at("reads_a_hole", "= peek()"),
            at("never_returns", "  passes_on();"),
            at("dispatch", "case 11"),
            atMain());
  }

  @Test
  void aWildCallHasTheStackOfItsBranch() throws IOException {
    assertThat(report(2))
        .containsSequence(
            "  at 0x00050000", at("jumps_wild", "0x50001)()"), at("dispatch", "case 2"), atMain());
  }

  @Test
  void aFaultInAHandlerTellsWhatThatInterrupted() throws IOException {
    List<String> report = report(3);
    assertThat(report.get(3)).startsWith("  at SVC_Handler (crashes.c:");
    assertThat(report.subList(4, 7))
        .containsExactly("  where SVCall interrupted", at("dispatch", "case 3"), atMain());
  }

  @Test
  void aSmashedStackEndsTheListAndSaysWhy() {
    List<String> afterTheReturn = report(4);
    assertThat(afterTheReturn.get(2)).startsWith("  at smashes (crashes.c:");
    assertThat(afterTheReturn.get(3))
        .isEqualTo("  (its callers are unknown: its return address was wrong)");
    List<String> before = report(5);
    assertThat(before.get(3)).startsWith("  at smashes_and_faults (crashes.c:");
    assertThat(before.get(4))
        .isEqualTo("  (its callers are unknown: the return address, 0x00060001, follows no call)");
  }

  /** Data RAM has 32 KiB. Each function takes 8 bytes, and the three below the recursion do too. */
  @Test
  void anOverflowedStackIsFollowedToMain() throws IOException {
    String recursion = at("overflows", "if (choice) overflows");
    assertThat(report(6))
        .containsSequence(
            at("overflows", "FUNCTION overflows"),
            recursion + ", a guess from LR",
            recursion,
            "  (that frame 4,091 more times)",
            at("dispatch", "case 6"),
            atMain())
        .contains("  The stack has overflowed, or SP is wrong.", "  (its callers are as above)");
  }

  @Test
  void recursionIsFoldedAndALongStackKeepsBothItsEnds() throws IOException {
    assertThat(report(7))
        .containsSequence(
            at("pong", "depth ? ping"),
            at("ping", "  pong(depth)"),
            "  (those 2 frames 20 more times)",
            at("dispatch", "case 7"));
    // There are 61 calls of wanders, and 4 other frames.
    assertThat(report(8))
        .contains(at("peek", "int peek"), "  (41 lines left out)", atMain())
        .hasSize(28);
  }

  @Test
  void codeWithoutFrameInformationGetsAGuessThatSaysSo() throws IOException {
    List<String> report = report(9);
    assertThat(report.get(1)).startsWith("  at without_frame_information+0x4 ");
    assertThat(report.get(2)).isEqualTo(at("dispatch", "case 9") + ", a guess from LR");
    assertThat(report.get(3)).contains("callers are unknown", "no call frame information");
  }

  @Test
  void theStacksOfAFaultAndOfAResetSurviveASnapshotsFile() throws IOException {
    Path file = folder.resolve("reset.snap");
    String position;
    try (Sec2410 chip = chip(10, Engine.UNICORN)) {
      chip.runUntil(Until.resets(1));
      chip.runUntil(Until.symbol("HardFault_Handler"));
      chip.runCycles(300);
      chip.snapshot().save(file);
      position = chip.position();
    }
    assertThat(position.split("The chip has reset itself once", -1))
        .hasSize(2)
        .allSatisfy(part -> assertThat(part).contains(at("dispatch", "case 10") + "\n" + atMain()));
    try (Sec2410 chip = chip(0, Engine.JVM)) {
      chip.restore(Snapshot.read(file));
      assertThat(chip.position()).isEqualTo(position);
    }
  }
}
