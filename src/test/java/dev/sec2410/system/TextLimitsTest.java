package dev.sec2410.system;

import static dev.sec2410.system.Command.sec2410;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The limits of docs/limits.md on text files. */
@Tag("any-engine")
class TextLimitsTest {
  private static final Path STORED = Checkout.ROOT.resolve("src/test/stored/1.0");
  private static final String HEAD = "firmware: echo.elf\nsteps:\n";
  private static final int YAML_BYTES = 8 << 20;

  private final ScenarioFolder folder;

  TextLimitsTest(@TempDir Path root) {
    folder = new ScenarioFolder(root);
  }

  private String refusal(String scenario) {
    return sec2410("test", folder.write("s.yaml", scenario)).refusal();
  }

  private Path sparse(String name, long size) throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(folder.root().resolve(name).toFile(), "rw")) {
      file.setLength(size);
    }
    return folder.root().resolve(name);
  }

  private Command inSmallHeap(Object... arguments) throws Exception {
    return SmallHeap.sec2410(folder.root(), arguments);
  }

  @Test
  void aliasesCountAsWhatTheyStandFor() {
    String chain =
        IntStream.range(0, 40)
            .mapToObj(i -> "- &a" + (i + 1) + " [*a" + i + "]\n")
            .collect(Collectors.joining());

    assertThat(refusal("- &a0 x\n" + chain)).contains("s.yaml:33:9: it nests deeper than 32");
    assertThat(refusal("- &a " + "x".repeat(10_000) + "\n- *a".repeat(900)))
        .contains("s.yaml:839:3: it holds more than 300,000 values or 8 MiB");
  }

  @Test
  void whatAScenarioHasManyOfIsCounted() {
    String faults = "  - inject: chip.reset at=9s optional=true\n";
    String absences = "  - expect: { no-console: x }\n";
    folder.passes(HEAD + faults.repeat(1000) + absences.repeat(1000));

    assertThat(refusal(HEAD + faults.repeat(1001))).contains(":1003:5: ", "most 1,000 faults");
    assertThat(refusal(HEAD + absences.repeat(1001))).contains(":1003:5: ", "most 1,000 'no-con");
    assertThat(refusal(HEAD + "  - reset\nsymbols: [" + "a,".repeat(101) + "]"))
        .contains(":4:10: a list can have at most 100 images");
  }

  @Test
  void soAreTheFilesThatItKeeps() throws IOException {
    sparse("small", 1 << 20);
    sparse("large", (63 << 20) + 1);

    assertThat(refusal(HEAD + "  - send-file: small\n  - send-file: large\n"))
        .contains("s.yaml:4:16: ", "pass the limit of 64 MiB");
  }

  @Test
  void aLongValueIsRefusedInAShortLine() {
    String step = HEAD + "  - ";
    assertThat(refusal(step + "send-file: " + "a".repeat(4097))).contains("at most 4,096");
    assertThat(refusal(step + "insert-sd: blank:1M" + ",type=mmc".repeat(999))).contains("4,096");
    assertThat(refusal(step + "expect: { console-pattern: " + "a".repeat(10_001) + " }"))
        .contains("at most 10,000 characters");
    assertThat(refusal(step + "wait: " + "9".repeat(99_999)))
        .contains("is not a time")
        .hasSizeLessThan(999);
    String campaign = step + "reset\ncampaign:\n  fault: flash.bit-flip address=0\n  each: bit=";
    assertThat(refusal(campaign + "1,".repeat(100_000) + "1")).contains("at most 100,000 values");
    assertThat(refusal(campaign + "0..1000000")).contains("1 to 1,000,000 values");
  }

  private String searchOfLine(int length, String pattern) {
    return folder.fails(
        "engine: jvm\n"
            + HEAD
            + ("  - send: \"" + "a".repeat(length) + "\\n\"\n")
            + ("  - expect: { console-pattern: '" + pattern + "' }\n"));
  }

  @Test
  @Tag("slow")
  void aRegularExpressionThatWouldNeverEndFailsItsStep() {
    assertThat(searchOfLine(60, "(.*a){20}b")).contains("s.yaml:5:", "backtracks past the limit");
    assertThat(searchOfLine(5000, "((((((((a|b))))))))*z")).contains("s.yaml:5:", "Java's stack");
  }

  @Test
  void aTableIsRefusedByItsSizeAlone() throws Exception {
    assertThat(inSmallHeap("campaign", "--merge", sparse("r.tsv", (128 << 20) + 1)).refusal())
        .contains("r.tsv: it is larger than the limit of 128 MiB");
  }

  @Test
  @Tag("slow")
  void theLargestYamlFitsInASmallHeap() throws Exception {
    String rule = "{ command: 00 B0 00 00 04, response: " + "AA ".repeat(30) + "90 00 },\n ";
    folder.write("a.yaml", HEAD + "  - send-bytes: " + "00 ".repeat(YAML_BYTES / 3 - 20));
    folder.write("b.yaml", HEAD + "  - end-input\n".repeat(299_990));
    folder.write("card.yaml", "atr: 3B 00\napdus: [" + rule.repeat(59_990) + "]");
    folder.write("c.yaml", HEAD + "  - insert-card: card.yaml");
    folder.write("d.yaml", "steps: [" + "a,".repeat(YAML_BYTES / 2 - 9) + "]");

    inSmallHeap("test", "a.yaml").expect(0);
    inSmallHeap("test", "b.yaml").expect(0);
    inSmallHeap("test", "c.yaml").expect(0);
    assertThat(inSmallHeap("test", "d.yaml").refusal()).contains("d.yaml:1:", "300,000 values");
  }

  @Test
  @Tag("slow")
  void soDoesTheLargestTranscript() throws Exception {
    folder.write("t.txt", "\n".repeat((64 << 20) - 99) + "1.000 ms < atr       3B 00");

    assertThat(inSmallHeap("card", "t.txt").expect(0).out()).isEqualTo("atr: 3B 00\n");
  }

  @Test
  @Tag("slow")
  void aFileThatASmallHeapCannotHoldIsNamed() throws Exception {
    Path line = sparse("line.tsv", 128 << 20);
    String heading = "sec2410 baseline\t1\nfunction\ttotal\tself\tcalls";
    Path rows =
        folder.write(
            "rows.tsv",
            IntStream.range(0, 1_500_000)
                .mapToObj(i -> "\nf" + i + "\t1\t1\t1")
                .collect(Collectors.joining("", heading, "\nend\n")));

    assertThat(inSmallHeap("test", STORED.resolve("lock.yaml"), "--baseline", line).refusal())
        .contains("line.tsv: it does not fit in what is left of Java's heap");
    assertThat(inSmallHeap("test", STORED.resolve("lock.yaml"), "--baseline", rows).refusal())
        .containsPattern("rows.tsv:1[0-9]{6}: it does not fit");
  }
}
