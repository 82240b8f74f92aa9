package dev.sec2410.system;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sec2410.Baseline;
import dev.sec2410.Profile;
import dev.sec2410.Sec2410;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code pong} is one taken branch of 2 cycles, and {@code ping(n)} comes there n times. */
class BaselineTest {
  private static final String HEAD = "sec2410 baseline\t1\nfunction\ttotal\tself\tcalls\n";

  @TempDir Path folder;

  private static Profile ping(int turns) {
    try (Sec2410 chip = Checkout.builder("tests/calls.elf").build()) {
      Profile profile = Profile.start(chip);
      chip.call("ping", turns);
      return profile;
    }
  }

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("cycles.tsv"), text);
  }

  @Test
  void aFileOfVersionOneHoldsAFunctionToItsTolerance() throws IOException {
    Baseline baseline = Baseline.read(file(HEAD + "pong\t200\t200\t100\nend\n"));
    baseline.requireWithin(ping(50), 0);
    baseline.requireWithin(ping(105), 5);
    assertThatThrownBy(() -> baseline.requireWithin(ping(106), 5))
        .isInstanceOf(AssertionError.class)
        .hasMessage(
            "Grown past the baseline by more than 5%:\n  pong: from 200 to 212 cycles (+6.0%), its"
                + " own from 200 to 212, calls from 100 to 106");
  }

  @Test
  void theFunctionWhoseOwnCodeHasGrownMostIsNamedFirst() throws IOException {
    Path file = folder.resolve("saved.tsv");
    Baseline.of(ping(100)).save(file);
    assertThat(Files.readString(file)).startsWith(HEAD).endsWith("\npong\t200\t200\t100\nend\n");
    Files.writeString(file, Files.readString(file).replace("\n", "\r\n"), UTF_16);
    Baseline.read(file).requireWithin(ping(100), 0);
    assertThatThrownBy(() -> Baseline.read(file).requireWithin(ping(200), 50))
        .hasMessageMatching("(?s).*50%:\n  ping: .*\n  pong: .*\n  \\[all functions]: [^\n]*");
  }

  @Test
  void aBaselineOfOtherFirmwareDoesNotPass() throws IOException {
    Baseline other = Baseline.read(file(HEAD + "[all functions]\t9999\t0\t0\nf\t9\t9\t1\nend\n"));
    assertThatThrownBy(() -> other.requireWithin(ping(1), 5))
        .hasMessageContaining("checks nothing");
    assertThatThrownBy(() -> other.requireWithin(ping(1), Double.NaN))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "baseline>1 | results>1 | :1: it is not a baseline",
        "baseline>1 | baseline>2 | :1: it has format version 2, and this emulator reads version 1",
        "total>self | self>total | :2: the heading belongs here",
        "f>9>9 | f 9 9 | :3: a function belongs here",
        "f>9 | f>-9 | :3: ",
        "end | f>1>1>1 | :4: f is listed twice",
        "end | '' | it ends early",
        "end | end~~g | :6: more follows the end"
      })
  void aDamagedFileIsRefusedWithItsLine(String old, String replacement, String cause)
      throws IOException {
    Path file =
        file(
            (HEAD + "f\t9\t9\t1\nend\n")
                .replace(
                    old.replace('>', '\t'), replacement.replace('>', '\t').replace('~', '\n')));
    assertThatThrownBy(() -> Baseline.read(file))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageStartingWith(file.toString())
        .hasMessageContaining(cause);
  }
}
