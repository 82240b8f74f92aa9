package dev.sec2410.junit;

import static dev.sec2410.Until.console;
import static dev.sec2410.Until.symbol;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;
import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.sec2410.Board;
import dev.sec2410.CoreFaults;
import dev.sec2410.Fault;
import dev.sec2410.RunException;
import dev.sec2410.Sec2410;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.junit.platform.testkit.engine.Events;
import org.opentest4j.AssertionFailedError;
import org.opentest4j.TestAbortedException;

/** What a failure tells. */
class FailureTest {
  private static final Fault NEVER = CoreFaults.skip().onReaching("HardFault_Handler");
  private static final List<Sec2410> TIMED_OUT = new CopyOnWriteArrayList<>();
  private static Events events;
  private static Map<String, Throwable> failures;

  @WithChip(firmware = Kit.CHECKSUM)
  static class Failing {
    @BeforeEach
    void before(Sec2410 chip, TestInfo test) {
      if (test.getDisplayName().startsWith("timesOut")) {
        TIMED_OUT.add(chip);
      }
      if (test.getDisplayName().startsWith("failsBefore")) {
        chip.runUntil(symbol("main"));
        fail();
      }
    }

    @AfterEach
    void after(Sec2410 chip, TestInfo test) {
      if (test.getDisplayName().endsWith("After()")) {
        chip.runUntil(symbol("crc32"));
        fail();
      }
    }

    @Test
    void failsBefore() {}

    @Test
    void failsAfter() {}

    @Test
    void failsNowAndAfter() {
      fail("first");
    }

    @Test
    @WithChip(firmware = Kit.IMAGES + "smartcard.elf", card = "t0")
    void wrongText(Sec2410 chip) {
      chip.inject(Fault.parse("chip.bus-wait address=SC.TBR cycles=1"));
      chip.run();
      assertEquals("Goodbye", chip.console().lines().reduce((one, next) -> next).orElseThrow());
    }

    @Test
    @WithChip(firmware = Kit.IMAGES + "crash.elf")
    void crashes(Sec2410 chip) {
      chip.runUntil(console("never"));
    }

    @Test
    void givesUp(Sec2410 chip) {
      chip.runUntil(console("never"), Duration.ofMillis(1));
    }

    @Test
    void missesItsFault(Sec2410 chip) {
      chip.inject(NEVER);
    }

    @Test
    void missesAnOptionalFault(Sec2410 chip) {
      chip.inject(NEVER.optional());
    }

    @Test
    void failsWithAFaultToCome(Sec2410 chip) {
      chip.inject(NEVER);
      fail("its own");
    }

    @Test
    void aborts(Sec2410 chip) {
      chip.inject(NEVER);
      abort();
    }

    @Test
    void failsWhenClosed(Sec2410 chip) {
      chip.runUntil(symbol("main"));
      chip.close();
      fail();
    }

    @Test
    @WithChip(board = Board.BARE_M3, firmware = "bare.bin@0x08000000")
    void hasNoCardSlot(Sec2410 chip) {
      chip.runCycles(10);
      fail();
    }

    @Test
    @WithChip(firmware = Kit.IMAGES + "echo.elf")
    void printsTooMuch(Sec2410 chip) {
      chip.sendInput("a\n".repeat(40) + "b".repeat(200) + "\u001B[2J\0<end>\n");
      chip.runUntil(console("<end>"));
      fail();
    }

    @TestFactory
    DynamicTest factory(Sec2410 chip) {
      return dynamicTest("dynamic", () -> chip.runUntil(console("never"), Duration.ZERO));
    }

    @Test
    @Timeout(value = 50, unit = MILLISECONDS)
    void timesOut(Sec2410 chip) {
      chip.run(Duration.ofDays(1));
    }

    @Test
    @Timeout(value = 50, unit = MILLISECONDS, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void timesOutElsewhere(Sec2410 chip) {
      chip.run(Duration.ofDays(1));
    }

    @Test
    void timesOutPreemptively(Sec2410 chip) {
      assertTimeoutPreemptively(Duration.ofMillis(50), () -> chip.run(Duration.ofDays(1)));
    }
  }

  @BeforeAll
  static void runTheSample() {
    events = Kit.run(Failing.class);
    failures = Kit.failures(events);
  }

  private static String report(String test) {
    List<String> reports =
        List.of(failures.get(test).getSuppressed()).stream()
            .map(Throwable::toString)
            .filter(text -> text.startsWith("The chip at "))
            .toList();
    assertThat(reports).hasSize(1);
    assertThat(reports.get(0)).doesNotContain("cannot be read");
    return reports.get(0);
  }

  @Test
  void aFailedComparisonKeepsItsTypeMessageAndValues() {
    assertThat(failures.get("wrongText"))
        .isInstanceOfSatisfying(
            AssertionFailedError.class,
            failure -> {
              assertThat(failure).hasMessageStartingWith("expected: <Goodbye>");
              assertThat(failure.getExpected().getValue()).isEqualTo("Goodbye");
              assertThat(failure.getActual().getValue())
                  .isEqualTo("file 0001: Hello from a virtual card!");
            });
  }

  @Test
  void theReportTellsAllOfTheChip() {
    assertThat(report("wrongText"))
        .containsPattern("^The chip at [\\d.]+ [mu]s \\(cycle [\\d,]+\\)")
        .containsSubsequence(
            "Position:",
            "Faults:",
            "chip.bus-wait",
            "Console:",
            "ATR ok",
            "Card",
            "> header    00 B0 00 00",
            "Last instructions:",
            "_exit")
        .containsOnlyOnce("chip.bus-wait");
    assertThat(report("crashes")).containsSubsequence("BusFault", "Diagnostics:", "clock-off");
  }

  @Test
  void aWaitThatGivesUpIsExplainedToo() {
    assertThat(failures.get("givesUp")).isInstanceOf(RunException.class);
    assertThat(report("givesUp")).startsWith("The chip at 1.000 ms (cycle 60,00");
    assertThat(report("dynamic")).startsWith("The chip at 0.000 us");
  }

  @Test
  void aReportShowsTheMomentOfItsOwnFailure() {
    assertThat(report("failsBefore")).contains("The firmware is at main ");
    assertThat(report("failsAfter")).contains("The firmware is at crc32 ");
    assertThat(report("failsNowAndAfter")).contains("The firmware is at Reset_Handler ");
    assertThat(report("failsWhenClosed")).contains("The firmware is at main ");
  }

  @Test
  void aFaultThatNeverFiredFailsATestThatHadPassed() {
    assertThat(failures.get("missesItsFault"))
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("core.skip reaches=HardFault_Handler never fired");
    assertThat(report("missesItsFault")).contains("Position:");
    assertThat(failures).doesNotContainKey("missesAnOptionalFault");
  }

  @Test
  void itIsOnlyMentionedInOneThatHadFailed() {
    assertThat(failures.get("failsWithAFaultToCome")).hasMessage("its own");
    assertThat(failures.get("failsWithAFaultToCome").getSuppressed()).hasSize(1);
    assertThat(report("failsWithAFaultToCome")).contains("never fired");
  }

  @Test
  void anAbortedTestStaysAborted() {
    assertThat(events.aborted().count()).isOne();
    assertThat(failures.get("aborts"))
        .isInstanceOf(TestAbortedException.class)
        .hasNoSuppressedExceptions();
  }

  @Test
  void whatABoardLacksIsLeftOut() {
    assertThat(report("hasNoCardSlot"))
        .contains("Last instructions:")
        .doesNotContain("Card", "Console", "Faults");
  }

  @Test
  void theConsoleIsCutToItsTailAndMadePrintable() {
    assertThat(report("printsTooMuch"))
        .contains("Console (the last 32 of 42 lines):")
        .contains("  ..." + "b".repeat(190) + "\\x1B[2J\\x00<end>")
        .doesNotContain("echo ready", "\u001B", "\0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"timesOut", "timesOutElsewhere"})
  void aTimeOutIsExplained(String test) {
    assertThat(failures.get(test)).isInstanceOf(TimeoutException.class);
    assertThat(report(test)).contains("Position:");
  }

  @Test
  void aChipThatTimedOutIsClosed() {
    assertThat(failures.get("timesOutPreemptively").getSuppressed()).hasSize(1);
    assertThat(TIMED_OUT).hasSize(3);
    for (Sec2410 chip : TIMED_OUT) {
      assertThatIllegalStateException().isThrownBy(chip::step).withMessage("the chip is closed");
    }
  }
}
