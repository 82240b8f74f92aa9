package dev.sec2410.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ValuesTest {
  @ParameterizedTest
  @CsvSource({
    "250ms, PT0.25S",
    "1.5 s, PT1.5S",
    "20us, PT0.00002S",
    "2min, PT2M",
    "50ns, PT0.00000005S"
  })
  void aTimeHasAUnit(String text, Duration expected) {
    assertThat(Values.time(text, "--max-time")).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({"010, 10", "0x10, 16", "0XfFfF_fFfF, 4294967295", "1_000, 1000"})
  void aNumberIsDecimalOrHexadecimal(String text, long expected) {
    assertThat(Values.number(text, 32, "--poke")).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "-1", "0x", "ten", "0x100000000"})
  void anythingElseIsRefusedByTheOptionsName(String text) {
    assertThatThrownBy(() -> Values.number(text, 32, "--poke")).hasMessageStartingWith("--poke: ");
  }

  @Test
  void firmwareTextStaysTextInJson() {
    assertThat(JsonReport.quote("a\"\\\n\u001b</é")).isEqualTo("\"a\\\"\\\\\\n\\u001b</\\u00e9\"");
  }
}
