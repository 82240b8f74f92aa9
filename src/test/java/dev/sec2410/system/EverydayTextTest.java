package dev.sec2410.system;

import static dev.sec2410.system.Command.sec2410;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import dev.sec2410.CampaignResult;
import dev.sec2410.scenario.Scenario;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;

/**
 * Text files as people save and type them give what clean ones give, or a message that says why.
 */
@Tag("any-engine")
class EverydayTextTest {
  private static final Path STORED = Checkout.ROOT.resolve("src/test/stored/1.0");

  static final List<Named<Function<String, byte[]>>> EDITORS =
      List.of(
          named("Notepad", text -> ("\uFEFF" + crlf(text)).getBytes(UTF_8)),
          named("PowerShell", text -> ("\uFEFF" + crlf(text)).getBytes(UTF_16LE)),
          named("UTF-16, big-endian", text -> text.getBytes(UTF_16)),
          named("ANSI", text -> crlf(text).getBytes(Charset.forName("windows-1252"))),
          named("DOS", text -> crlf(text + "\u001A\n").getBytes(UTF_8)),
          named("no final line feed", text -> text.stripTrailing().getBytes(UTF_8)));

  private final ScenarioFolder folder;

  EverydayTextTest(@TempDir Path root) {
    folder = new ScenarioFolder(root);
  }

  private static String crlf(String text) {
    return text.replace("\n", "\r\n");
  }

  private Path saved(String name, Function<String, byte[]> editor) throws IOException {
    return Files.write(
        folder.root().resolve(name), editor.apply(Files.readString(STORED.resolve(name))));
  }

  @ParameterizedTest
  @FieldSource("EDITORS")
  void aScenarioSendsAndExpectsWhatWasTyped(Function<String, byte[]> editor) throws IOException {
    String scenario =
        """
        ---
        firmware:\techo.elf\s\t
        steps:
          - send: |
              né
              no
          - expect: { uart: 6E C3 A9 0A 6E 6F 0A }
          - expect:
              console: |
                né
                no
          - send: 1.10
          - send: null
          - send: ~
          - send: 010
          - expect: { uart: 31 2E 31 30 6E 75 6C 6C 7E 30 31 30 }
          - expect: { console: 1.10 }
          - expect: { console: null }
        ---
        """;
    Path file = Files.write(folder.write("s.yaml", scenario), editor.apply(scenario));

    assertThat(Scenario.read(file).run().report()).startsWith("PASS");
  }

  @ParameterizedTest
  @FieldSource("EDITORS")
  void theOtherFilesGiveWhatTheCleanOnesGive(Function<String, byte[]> editor) throws IOException {
    assertThat(
            sec2410("run", STORED.resolve("smartcard.elf"), "--card", saved("bank.yaml", editor))
                .out())
        .endsWith("file 0001: Hi\n");
    sec2410("test", STORED.resolve("lock.yaml"), "--baseline", saved("lock.tsv", editor)).expect(0);
    assertThat(CampaignResult.read(saved("shard-1.tsv", editor)))
        .hasToString(CampaignResult.read(STORED.resolve("shard-1.tsv")).toString());
    sec2410("run", STORED.resolve("echo.hex"), "--card=t1", "--replay", saved("echo.rec", editor))
        .expect(0);
    sec2410(
            "image",
            "inspect",
            STORED.resolve("secure.img"),
            "--aes-key=" + saved("aes.key", editor),
            "--mac-key=" + saved("mac.key", editor))
        .expect(0);
  }

  @Test
  void aSpreadsheetMayQuoteCellsButMustKeepTheTabs() throws IOException {
    Path quoted =
        saved(
            "shard-1.tsv",
            text -> text.replace("\"", "\"\"").replaceAll("[^\t\n]+", "\"$0\"").getBytes(UTF_8));
    Path commas = saved("lock.tsv", text -> text.replace('\t', ',').getBytes(UTF_8));

    assertThat(CampaignResult.read(quoted).findings().get(0).message())
        .endsWith("Its output ends with \"access granted\\n\".");
    assertThat(sec2410("test", STORED.resolve("lock.yaml"), "--baseline", commas).refusal())
        .contains("lock.tsv:1: ", "save it with tabs");
  }

  @Test
  void aCellThatIsItselfQuotedKeepsItsQuotes() throws IOException {
    Path file =
        saved("shard-1.tsv", text -> text.replaceAll("The firm.*", "\\\\\"a\"").getBytes(UTF_8));
    CampaignResult.read(file).save(file);

    assertThat(CampaignResult.read(file).findings().get(0).message()).isEqualTo("\"a\"");
  }

  /** The second column is quoted where it is used, and so is no number to any YAML. */
  @ParameterizedTest
  @CsvSource({
    "00, 00",
    "90 00, 90 00",
    "9000, 90 00",
    "1E10, 1E 10",
    "0123, 01 23",
    "0E00, 0E 00",
    "0x90, 90",
    "12:34, 12 34",
    "20-24, 20 24"
  })
  void bytesThatLookLikeNumbersAreBytes(String typed, String meant) {
    folder.passes(
        """
        firmware: echo.elf
        sd1: blank:1MiB
        steps:
          - send-bytes: TYPED
          - expect: { uart: "MEANT" }
          - send-bytes: "MEANT"
          - expect: { uart: TYPED }
          - { write-sd: 0, bytes: TYPED }
          - expect: { sd-block: 0, bytes: "MEANT" }
          - write: { 0x63000: { bytes: "MEANT" } }
          - expect: { memory: { 0x63000: { bytes: TYPED } } }
        """
            .replace("TYPED", typed)
            .replace("MEANT", meant));
  }

  @Test
  void soAreTheyInACardAndInTheHostsSteps() {
    folder.passes(
        """
        firmware: reader.elf
        card:
          atr: 3B00
          default: 6E00
          apdus: [{ command: 00700000, responses: [1E109000, 6282] }]
        steps:
          - { transmit: 00700001, response: "6E 00" }
          - { transmit: 0070000002, response: "1E 10 90 00", status: 9000 }
          - expect: { apdu: 0070000002, response: 1E109000 }
        """);
  }

  @Test
  void aMergeKeyGivesWhatTheMappingLacksAndTheFirstOneWins() {
    folder.passes(
        """
        firmware: echo.elf
        steps:
          - expect: &first { console: echo, within: 999\u03BCs }
          - expect: &second { console: ready }
          - send: echo!
          - expect: { <<: [*first, *second], within: 5ms }
        """);
    assertThat(
            folder.fails(
                """
                firmware: echo.elf
                steps:
                  - expect: &soon { console: echo, within: 5ms }
                  - expect: { console: never, <<: *soon }
                """))
        .contains("\"never\" within 5ms");
  }

  @Test
  void aPathFromWindowsFindsItsFile() {
    folder.write("build/new/input.txt", "hello");
    folder.passes(
        """
        firmware: .\\echo.elf
        steps:
          - send-file: build\\new\\input.txt
          - expect: { console: hello }
        """);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          expect: {no-console: “ready”}   | 26 | a curly quote would be part of the value
          send: ‘a’                       | 11 | a curly quote
          send: !ready                    | 11 | quote a value that begins with !
          send: !!binary aGk=             | 11 | tags mean nothing here
          send-bytes: [90, 00]            | 17 | without brackets, as in 90 00
          expect: {uart: 90, 00}          | 24 | a comma ends a value
          expect: {console: Hello, world} | 30 | a comma ends a value
          insert-card: {atr: 3B, 00}      | 28 | a comma ends a value
          expect: {console:ready}         | 14 | put a space after a key's colon
          send: error: 5                  | 16 | quote a value that has a colon
          send-file: @in.bin              | 16 | quote a value that begins with it
          expect: {apdu: * 00}            | 21 | quote a value that begins with *
          expect: {apdu: *00}             | 20 | quote a value that begins with *
          send-file: "build\\new.bin"     | 16 | write / in place of \\
          send-file: "C:\\data"           | 20 | within single quotes, a backslash stands for itself
          wait: 1,5ms                     | 11 | not a time such as 250ms
          insert-card: &a {apdus: [*a]}   | 30 | the alias *a is inside what it stands for
          """)
  void whatIsAmbiguousGetsItsPlaceAndCause(String step, int column, String cause) {
    assertThat(refusal("  - " + step)).contains("s.yaml:3:" + column + ": ", cause);
  }

  @Test
  void soDoATabAndASecondDocument() {
    assertThat(refusal("\t- reset")).contains("s.yaml:3:1: ", "indent with spaces");
    assertThat(refusal("  - reset\n---\nsteps: []")).contains("s.yaml:5:1: a second document");
  }

  @Test
  void anOptionFromAScriptWithCrlfIsRefusedInOneLine() {
    assertThat(sec2410("run", "--strict\r").refusal()).contains("--strict\\r");
  }

  private String refusal(String steps) {
    return sec2410("test", folder.write("s.yaml", "firmware: echo.elf\nsteps:\n" + steps))
        .refusal();
  }
}
