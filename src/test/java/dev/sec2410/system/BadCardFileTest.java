package dev.sec2410.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A mistake in a card file gets the file, the line, the column and the cause. */
class BadCardFileTest {
  @TempDir Path folder;

  private String refusal(byte[] contents) throws IOException {
    Path file = Files.write(folder.resolve("bank.yaml"), contents);
    return Command.sec2410("run", Checkout.image("hello.elf"), "--card", file).refusal();
  }

  private String refusal(String text) throws IOException {
    return refusal(text.getBytes(UTF_8));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          atr: 3B 0                                    | :1:6: '0' has an odd number of digits
          atr: 3B OO                                   | :1:6: 'OO' is not hexadecimal
          atr:                                         | :1:5: an ATR's length must be 1 to 256
          atr: [3B, 00]                                | :1:6: a single value belongs here
          apdus: []                                    | :1:1: a card needs an 'atr'
          3B 00                                        | :1:1: a mapping belongs here
          atr: 3B 00~apdu: []                          | :2:1: 'apdu' is not known here; did you mean apdus?
          atr: 3B 00~atr: 3B 00                        | :2:1: 'atr' is given twice
          atr: 3B 00~apdus: none                       | :2:8: a list belongs here
          atr: 3B 00~apdus:~- command: 00 B0 00 00     | :3:3: an entry needs a 'command', and either
          atr: 3B 00~apdus: [{command: 00, response: 9000}]    | :2:19: a command has at least 4 bytes
          atr: 3B 00~apdus: [{command: 0 * 1, response: 9000}] | :2:19: * can only end a command
          atr: 3B 00~apdus: [{command: 00 *, response: 90}]    | :2:35: a response has up to
          atr: 3B 00~apdus: [{command: 00 *, response: 90 xx}] | :2:35: 'xx' is not hexadecimal
          atr: 3B 00~apdus: [{command: 00 *, responses: []}]   | :2:9: 'responses' is empty
          atr: 3B 00~delay: 5                          | :2:8: '5' is not a time such as 250ms
          atr: 3B 00~pps: silnet                       | :2:6: 'silnet' is not known here; did you mean silent?
          atr: 3B 00~null-bytes: many                  | :2:13: 'many' is not a decimal number
          atr: 3B 00~ifs-request: 255                  | :2:14: an IFSC must be 1 to 254, not 255
          atr: 3B 00~psc: 12 34 56                     | :2:1: 'psc' is not known here
          type: sle4442~psc: 12 34                     | :2:6: a PSC has 3 bytes, not 2
          type: mute~atr: 3B 00                        | :2:1: 'atr' is not known here
          atr: 3B 00~apdus: [                          | :2:9: this is not valid YAML
          atr: 3B 00~---~atr: 3B 00                    | :3:1: a second document
          atr: *nothing                                | :1:6: there is no anchor &nothing
          `# only a comment`                           | : it is empty
          """)
  void aMistakeIsPlacedAndExplained(String text, String message) throws IOException {
    assertThat(refusal(text.replace('~', '\n'))).contains("bank.yaml" + message);
  }

  @Test
  void aFileThatIsMissingOrNoTextIsNamed() throws IOException {
    assertThat(refusal(Files.readAllBytes(Checkout.image("hello.elf"))))
        .contains("bank.yaml: it is not text");
    assertThat(Command.sec2410("run", "--card", "t2").refusal())
        .contains("t2: there is no such file", "t0, t1");
    assertThat(Command.sec2410("run", "--card", folder).refusal())
        .contains(folder + ": cannot read");
  }

  @Test
  void pastTheLimitsItIsRefused() throws IOException {
    assertThat(refusal("atr: " + "[".repeat(100_000))).contains("deeper than 32 levels");
    assertThat(refusal(new byte[(8 << 20) + 1])).contains("larger than the limit of 8 MiB");
    StringBuilder bomb = new StringBuilder("a0: &a0 [90 00, 90 00]\n");
    for (int i = 1; i < 25; i++) {
      bomb.append("a%d: &a%d [*a%d, *a%d]\n".formatted(i, i, i - 1, i - 1));
    }
    assertThat(refusal(bomb.toString())).contains("more than 300,000 values");
  }

  @Test
  void theBareBoardHasNoSlot() {
    assertThat(Command.sec2410("run", "--board", "bare-m3", "--card", "t0").refusal())
        .contains("--card: the board bare-m3 has no card slot");
  }
}
