package dev.sec2410.internal.smartcard.transcript;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.sec2410.internal.core.state.SavedState;
import dev.sec2410.internal.core.time.Scheduler;
import dev.sec2410.internal.smartcard.iso.Hex;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecorderTest {
  private final Scheduler time = new Scheduler();
  private final Recorder recorder = new Recorder(time);

  private void at(long microseconds, Happening what, String hex) {
    time.advanceTo(60 * microseconds);
    recorder.record(what, Hex.parse(hex));
  }

  private String text() {
    return recorder.lines().stream().map(line -> line + "\n").collect(Collectors.joining());
  }

  @Test
  void aCharacterStandsAtItsStartBitBeforeWhatItCompletes() {
    recorder.clock(7_500_000);
    at(2000, Happening.BLOCK_IN, "00 C3 01 02 C0");
    recorder.character(Happening.BAD_CHARACTER_IN, 60 * 1234, 0xC0);
    assertThat(text().lines())
        .containsExactly(
            "      0.000 ms   clk       7.5 MHz",
            "      1.234 ms > character C0  (parity error)",
            "      2.000 ms > block     00 C3 01 02 C0  (S(WTX request))");
  }

  @Test
  void oldCharactersGoAndCrowdNothingElseOut() {
    at(0, Happening.ATR, "3B 00");
    for (int i = 1; i <= 700_000; i++) {
      recorder.character(Happening.CHARACTER_OUT, i, i);
    }
    List<TranscriptLine> lines = recorder.lines();
    assertThat(recorder.hasLostCharacters()).isTrue();
    assertThat(recorder.hasLostOthers()).isFalse();
    assertThat(lines.size()).isBetween(300_000, 600_000);
    assertThat(lines.get(0).what()).isEqualTo(Happening.ATR);
    assertThat(lines.get(1).time()).isEqualTo(700_000 - lines.size() + 2);
  }

  /** Snapshot files hold these numbers. */
  @Test
  void theCodesOfTheLinesNeverChange() {
    assertThat(
            IntStream.range(0, Happening.values().length)
                .mapToObj(code -> Happening.of((byte) code).name()))
        .containsExactly(
            """
            INSERTED REMOVED CLASS_B CLASS_C POWER_OFF CLOCK RESET_LOW RESET_HIGH CHARACTER_IN
            BAD_CHARACTER_IN CHARACTER_OUT REJECTED_CHARACTER_OUT PPS_REQUEST PPS_RESPONSE HEADER
            ACKNOWLEDGEMENT NULL DATA_IN DATA_OUT STATUS BLOCK_IN BAD_BLOCK_IN BLOCK_OUT
            MEMORY_HEADER MEMORY_COMMAND ATR COMMAND RESPONSE CORRUPT_CHARACTER_IN LOST_CHARACTER_IN
            BAD_CHARACTER_OUT REJECTED_BAD_CHARACTER_OUT CORRUPT_CHARACTER_OUT LOST_CHARACTER_OUT
            EXTRA_CHARACTER_OUT UNSENT_CHARACTER_OUT\
            """
                .split("\\s+", -1));
    assertThatIllegalArgumentException().isThrownBy(() -> Happening.of((byte) 99));
  }

  @Test
  void aRestoreTakesBackWhatCameLater() {
    at(1, Happening.ATR, "3B 00");
    SavedState saved = SavedState.of(recorder);
    at(2, Happening.COMMAND, "00 01 02 03");
    saved.restoreInto(recorder);
    at(3, Happening.RESET_LOW, "");
    assertThat(recorder.lines())
        .extracting(TranscriptLine::what)
        .containsExactly(Happening.ATR, Happening.RESET_LOW);
  }

  @Test
  void itsTextBecomesACardFileWithSequencesDelaysAndTheWarmAtr() {
    at(1, Happening.ATR, "3B 90 96 10 00");
    at(2, Happening.ATR, "3B 00");
    long now = 10;
    for (String response : List.of("63 C2", "63 C2", "69 83", "69 83")) {
      at(now, Happening.COMMAND, "00 20 00 01");
      at(now += response.equals("63 C2") ? 1500 : 20, Happening.RESPONSE, response);
    }
    at(now, Happening.COMMAND, "00 B0 00 00 01");
    at(now, Happening.RESPONSE, "AA 90 00");
    at(now, Happening.COMMAND, "00 B0 00 00 02");
    at(now, Happening.POWER_OFF, "");
    at(now, Happening.ATR, "3B 90 96 10 00");
    assertThat(Conversation.toCardFile(text()))
        .isEqualTo(
            """
            atr: 3B 90 96 10 00
            warm-atr: 3B 00
            apdus:
              - command: 00 20 00 01
                responses:
                  - 63 C2
                  - 63 C2
                  - 69 83
                delay: 1500us
              - command: 00 B0 00 00 01
                response: AA 90 00
            """);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "|has no ATR",
        "atr: 3B 00|line 1: this is no line of a transcript",
        "1.000 ms < atr 3B 0|line 1: '0' has an odd",
        "1.000 ms < atr 3B 00~2.000 ms < response 90 00|line 2: this response has no command",
        "1.000 ms < atr 3B 00~2.000 ms > command 00 B0|line 2: a command has at least 4 bytes",
        "1.000 ms < atr 3B 00~2.000 ms card removed~3.000 ms < atr 3F 00|line 3: this is another"
            + " card"
      })
  void whatCannotBeACardFileIsRefused(String text, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Conversation.toCardFile(text == null ? "" : text.replace('~', '\n')))
        .withMessageContaining(message);
  }
}
