package dev.sec2410.system;

import static dev.sec2410.system.ScenarioFolder.text;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.scenario.ScenarioResult;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;

/** Each step passes when it should, and fails when it should. */
class ScenarioStepsTest {
  private final ScenarioFolder folder;

  ScenarioStepsTest(@TempDir Path root) {
    folder = new ScenarioFolder(root);
  }

  @ParameterizedTest
  @FieldSource("dev.sec2410.system.StoredScenarios#ALL")
  void aStoredScenarioPasses(String scenario) throws IOException {
    Files.copy(BootBench.example("non-secure.img"), folder.root().resolve("non-secure.img"));
    folder.write("input.bin", "from a file");
    folder.passes(scenario);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          echo | expect: {console: ready} ; expect: {console: echo, within: 1ms} | the console text "echo" within 1ms | not after the last match
          echo | expect: {console-pattern: ready} ; expect: {console: ready} | the console text "ready" | limit of 200ms passed
          echo | expect: {console: ec} ; expect: {console-pattern: ^echo} | matches /^echo/ | limit of 200ms passed
          echo | expect: {no-console: ready, for: 5ms} | no console text "ready" for 5ms | printed, in line 1
          echo | expect: {uart: 65 63 68 00, within: 2ms} | 65 63 68 00 within 2ms | has sent 65 63 68 6F
          echo | send-bytes: 04 ; expect: {exit: non-zero} | an exit with a non-zero status | The exit status is 0.
          echo | send-bytes: 04 ; expect: {exit: 3} | an exit with status 3 | The exit status is 0.
          echo | send-bytes: 04 ; expect: {crash: true} | a crash | The exit status is 0.
          echo | expect: {exit: any, within: 1ms} | any status within 1ms | That time passed
          echo | wait: 150ms ; wait: 51ms | 51ms to pass | limit of 200ms passed
          echo | {run-until: _exit, within: 2ms} | to reach _exit within 2ms | That time passed
          echo | wait: 1ms ; mark: a ; wait: 2ms ; expect: {cycles: {max: 119999}, since: a} | at most 119999 cycles since the mark 'a' | It took 120,000 cycles
          echo | wait: 5ms ; expect: {time: {min: 6ms}} | at least 6ms since power-on | It took 5.000 ms
          echo | wait: 1ms ; expect: {stack: {max: 31}} | at most 31 bytes of main stack | It has held
          echo | reset ; expect: {reset: RESET_N} ; expect: {reset: RESET_N} | a reset by RESET_N | limit
          echo | reset ; expect: {resets: 0} | resets to be 0 | It is 1.
          echo | expect: {diagnostic: clock-off} | the diagnostic clock-off | None has been reported
          watchdog | expect: {reset: POWER} | a reset by POWER | The exit status is 0.
          button | wait: 2ms ; expect: {pin: {GPIO13: high, GPIO22: high}} | GPIO22 to be high | GPIO22 is low.
          crash | wait: 1ms ; expect: {diagnostics: []} | no diagnostics | so far: clock-off.
          crash | expect: {crash: MemManage} | whose report says "MemManage" | BusFault
          crash | expect: {exit: any} | an exit with any status | BusFault
          crash | expect: {failure: true} | a failed boot or strict run | BusFault
          checksum | run-until: main ; write: {ticks: -1} ; expect: {memory: {ticks: {max: 5}}} | ticks to be at most 5 | ticks is 4294967295 (0xFFFFFFFF).
          checksum | run-until: main ; expect: {memory: {buffer: {bytes: 00 x1}}} | buffer to hold 00 x1 | buffer holds 00 00.
          checksum | run-until: main ; expect: {memory: {ticks: 1}, within: 100us} | ticks to be 1 within 100us | ticks is 0.
          checksum | run-until: main ; {call: crc32, args: [0, 0], returns: 1} | crc32 to return 1 | It returned 0.
          checksum | run-until: main ; {call: crc32, args: [0, 9], cycles: {max: 71}} | at most 71 cycles | It took
          checksum | run-until: main ; {call: crc32, args: [0, 9], stack: {min: 99}} | at least 99 bytes of stack | It took
          checksum | run-until: main ; {call: crc32, args: [0, 9], within: 1us} | crc32 to return within 1us | That time passed
          checksum | run-until: main ; {call: crc32, args: [0x70000000, 9]} | crc32 to return | BusFault
          smartcard | insert-card: t1 ; expect: {apdu: 00 A4 *, status: 6A 82} | with the status 6A 82 | answered 00 A4 00 0C 02 00 01 with 90 00.
          smartcard | insert-card: t1 ; expect: {apdu: 00 B0 *} ; expect: {apdu: 00 A4 *} | the APDU 00 A4 * | no further command
          smartcard | insert-card: t1 ; expect: {apdu: 00 A4 00 0C} | the APDU 00 A4 00 0C | answered 00 A4
          smartcard | expect: {apdus: {min: 1}} | APDUs to be at least 1 | It is 0.
          """)
  void theLastStepFailsAndSaysWhy(String image, String steps, String expected, String happened) {
    String report = folder.fails(text("limit: 200ms, firmware: " + image + ".elf", steps));

    int line = 1 + steps.split(" ; ", -1).length;
    assertThat(report)
        .containsPattern("Step: +.*s\\.yaml:" + line + ":4\n")
        .containsPattern("Expected: .*" + Pattern.quote(expected))
        .containsSubsequence("Happened:", happened, "Time:", "(cycle ", "Position:", " at ");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          firmware: crash.elf | wait: 1ms | BusFault
          firmware: crash.elf | wait: 1ms ; reset ; expect: {crash: true} | BusFault
          firmware: crash.elf | expect: {crash: true} ; reset ; wait: 1ms | BusFault
          firmware: crash.elf, strict: true | wait: 1ms | clock-off is not allowed
          firmware: smartcard.elf, card: mute | wait: 2s ; expect: {console: failed} | FW_ERROR
          """)
  void aBadEndingThatNoStepExpectedFails(String setUp, String steps, String happened) {
    assertThat(folder.fails(text(setUp, steps)))
        .containsSubsequence("to run on, or to exit with status 0", "Happened:", happened);
  }

  @Test
  void aCallIsStoppedAtItsLimit() {
    String steps = "run-until: main ; {call: crc32, args: [0, 60000], within: 1us}";

    assertThat(folder.fails(text("firmware: checksum.elf", steps)))
        .containsPattern("Time: +[0-9.]+ us")
        .contains("The firmware is at crc32+");
  }

  @Test
  void aFaultThatNeverFiredFailsAtItsOwnLine() {
    String steps =
        "inject: chip.reset at=1ms ; inject: {fault: core.skip, reaches: _exit} ; wait: 2ms";

    assertThat(folder.fails(text("firmware: echo.elf", steps)))
        .contains("s.yaml:3:4", "the fault to fire", "core.skip reaches=_exit never fired");
  }

  @Test
  void forbiddenTextCountsBeforeAndAfterItsStep() {
    String forbid = "expect: {no-console: ready}";

    assertThat(folder.fails(text("firmware: echo.elf", forbid + " ; wait: 5ms")))
        .contains("s.yaml:2:4", "It was printed");
    assertThat(folder.fails(text("firmware: echo.elf", "expect: {console: ready} ; " + forbid)))
        .contains("s.yaml:3:4", "It was printed");
    folder.passes(
        text(
            "firmware: echo.elf",
            "expect: {console: ready} ; expect: {no-console: ready, for: 1ms}"));
  }

  @Test
  void aPatternTakesLinesInOrderAndALastOneWithoutItsEnd() {
    String steps =
        "send: \"a1\\r\\nb\\na2\\na3\\x04\" ; expect: {exit: 0} ; expect: {console-pattern: a1$}"
            + " ; expect: {console-pattern: '^a\\d'} ; expect: {console-pattern: ^a3$}";

    folder.passes(text("firmware: echo.elf", steps));
    folder.fails(text("firmware: echo.elf", steps + " ; expect: {console: a3}"));
    folder.fails(text("firmware: echo.elf", steps + " ; expect: {console-pattern: a3}"));
  }

  @Test
  void theScenarioEndsWithItsLastStep() {
    ScenarioResult result = folder.run(text("firmware: echo.elf", "wait: 7ms"));

    assertThat(result.passed()).isTrue();
    assertThat(result.time()).isEqualTo(Duration.ofMillis(7));
    assertThat(result.console()).isEqualTo("echo ready\n");
  }

  @Test
  void aWatchdogsResetAndAFailedBootCanBeExpected() {
    folder.passes(
        text(
            "firmware: watchdog.elf",
            "expect: {reset: WD_RESET} ; expect: {resets: 1, cause: WD_RESET} ; expect: {exit:"
                + " 0}"));
    folder.passes(text("name: an erased flash", "expect: {failure: true}"));
  }

  @Test
  void aFloodOfTextEndsASearchThatCouldMissSomething() throws IOException {
    // 1: movs r0, #4 (SYS_WRITE0); adr r1, text; bkpt 0xAB; b 1b
    ByteBuffer image = ByteBuffer.allocate(4096).order(ByteOrder.LITTLE_ENDIAN);
    image.putInt(0x2000_1000).putInt(0x0800_0009).putInt(0xA101_2004).putInt(0xE7FB_BEAB);
    while (image.remaining() > 2) {
      image.put((byte) 'y').put((byte) '\n');
    }
    Files.write(folder.root().resolve("flood.bin"), image.array());
    String setUp = "board: bare-m3, firmware: flood.bin@0x08000000";

    assertThat(folder.fails(text(setUp, "expect: {console-pattern: n}"))).contains("1 MiB");
    assertThat(folder.fails(text(setUp, "wait: 50ms ; expect: {no-console: n}"))).contains("1 MiB");
  }

  @Test
  void theManualsScenariosDoWhatItSays() throws IOException {
    String page = Files.readString(Checkout.ROOT.resolve("docs/scenarios.md"));
    List<String> examples =
        Pattern.compile("(?s)```yaml\n(.*?)```")
            .matcher(page)
            .results()
            .map(it -> it.group(1))
            .toList();

    assertThat(examples).hasSizeGreaterThan(3);
    for (String example : examples) {
      if (example.startsWith("name:")) {
        folder.passes(example);
      } else {
        Path file = folder.root().resolve("s.yaml");
        assertThat(page).contains(folder.fails(example).replace(file.toString(), "press.yaml"));
      }
    }
  }
}
