package dev.sec2410.system;

import static dev.sec2410.system.Command.sec2410;
import static dev.sec2410.system.ScenarioFolder.text;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathExpressionException;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Document;

/** {@code sec2410 test}: folders, jobs, statuses and JUnit XML. */
class TestCommandTest {
  private static final String QUICK = text("firmware: echo.elf", "wait: 1ms");

  private final Path root;
  private final ScenarioFolder folder;

  TestCommandTest(@TempDir Path root) {
    this.root = root;
    folder = new ScenarioFolder(root);
  }

  @Test
  void theLeastScenarioPassesWithACardFileBesideIt() {
    Path card = folder.write("bank.yaml", "atr: 3B 02 14 50\ndefault: 90 00\n");
    Path scenario =
        folder.write(
            "read.yaml",
            """
            firmware: smartcard.elf
            card: bank.yaml
            limit: 2s
            steps:
              - expect: { console: "ATR ok" }
              - expect: { exit: 0 }
            """);

    assertThat(sec2410("test", card, scenario, root).expect(0).out())
        .startsWith("PASS " + scenario)
        .endsWith("\n1 passed, 0 failed\n")
        .hasLineCount(2);
    assertThat(sec2410("test", card).refusal()).contains("a card file, not a scenario");
  }

  @Test
  void aFolderGivesTheSameOutputForAnyNumberOfJobs() throws IOException {
    folder.write("a-slow.yaml", text("firmware: checksum.elf", "wait: 300ms"));
    folder.write("b/crash.YML", text("firmware: crash.elf", "wait: 1ms"));
    folder.write("c.yaml", QUICK);
    folder.write("d-pipeline.yml", "steps:\n  - script: make\n");
    folder.write("e-chart.yaml", "{{ if .Values.on }}\n---\nkind: [\n");
    folder.write(".hidden/f.yaml", QUICK);
    Files.createSymbolicLink(root.resolve("b/loop"), root);

    Command one = sec2410("test", root, "--jobs", 1, "--junit-xml", root.resolve("1.xml"));
    Command four = sec2410("test", root, "--jobs", 4, "--junit-xml", root.resolve("4.xml"));

    assertThat(four.expect(1).out()).isEqualTo(one.expect(1).out());
    assertThat(root.resolve("4.xml")).hasSameBinaryContentAs(root.resolve("1.xml"));
    assertThat(one.out().replace(root + "/", "").lines().filter(line -> !line.startsWith(" ")))
        .map(line -> line.replaceFirst("( \\(|:).*", ""))
        .containsExactly(
            "SKIP d-pipeline.yml",
            "SKIP e-chart.yaml",
            "PASS a-slow.yaml",
            "FAIL b/crash.YML",
            "PASS c.yaml",
            "2 passed, 1 failed");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "firmwre: echo.elf\nstpes:\n  - wait: 1ms",
        "image: echo.elf\nsteps:\n  - expect: { exit: 0 }",
        "firmware: echo.elf\nscript:\n  - expect: { exit: 0 }",
        "firmware: echo.elf\nsteps:\n  - wait: 1ms\n - reset",
        "firmware echo.elf\nsteps:\n\t- wait: 1ms",
        "firmware: echo.elf"
      })
  void aScenarioWithATypoInAFolderStopsAllBeforeAnyRuns(String broken) {
    folder.write("a.yaml", QUICK);
    folder.write("b.yaml", broken);

    assertThat(sec2410("test", root).refusal()).containsPattern("b\\.yaml:\\d+:\\d+: ");
  }

  @Test
  void badUsageIsRefusedAndNoInputIsOverwritten() {
    Path scenario = folder.write("a.yaml", QUICK);
    Path cards = folder.write("cards/mute.yaml", "type: mute").getParent();

    assertThat(sec2410("test", scenario, cards).refusal()).contains("no scenario in this folder");
    assertThat(sec2410("test", root.resolve("gone.yaml")).refusal()).contains("no such file");
    assertThat(sec2410("test", scenario, "--jobs", 0).refusal()).contains("--jobs");
    assertThat(sec2410("test").refusal()).contains("SCENARIO");
    for (Path input : new Path[] {scenario, root.resolve("echo.elf")}) {
      assertThat(sec2410("test", scenario, "--junit-xml", input).refusal()).contains("an input");
    }
  }

  @Test
  void theXmlIsWellFormedWhateverTheFirmwarePrints() throws Exception {
    byte[] all = new byte[251];
    for (int i = 0; i < all.length; i++) {
      all[i] = (byte) (i + 5); // The firmware ends at 04.
    }
    String steps =
        "send-bytes: 00"
            + HexFormat.of().formatHex(all)
            + "EFBFBF EDA080"
            + " ; send: \"\\n]]></system-out>&é😀[[ATTACHMENT|a.txt]]\\n::error::x\\n\""
            + " ; expect: {console: \"<\\0\", within: 40ms}";
    folder.write("t/a.yaml", text("name: \"<a & \\\"b\\\">\\e\", firmware: echo.elf", steps));
    folder.write("t/b.yaml", text("firmware: echo.elf", "wait: 1500ms"));
    Path file = root.resolve("results.xml");

    String out = sec2410("test", root, "--junit-xml", file).expect(1).out();

    Document xml = DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(file.toFile());
    assertThat(at(xml, "concat(/testsuites/@tests, //testsuite/@failures, //testsuite/@errors)"))
        .isEqualTo("210");
    assertThat(at(xml, "//testsuite/@time")).isEqualTo("1.540");
    assertThat(at(xml, "//testcase[failure]/@name")).isEqualTo("<a & \"b\">\\x1B");
    assertThat(at(xml, "//testcase[not(failure)]/@classname")).endsWith(".t.b");
    assertThat(at(xml, "//failure/@message")).contains("a.yaml:4:4: expected the console text");
    assertThat(out).startsWith(at(xml, "substring-before(//failure, 'Last sent:')"));
    assertThat(at(xml, "//system-out"))
        .contains(
            "\\x00\\x05", "\\x1B", "\\xFE\\xFF\\uFFFF\\xED\\xA0\\x80", "]]></system-out>&é😀");
    assertThat(Files.readString(file)).doesNotContain("[[ATTACHMENT|");
    assertThat(out).contains("| ::error::x").doesNotContainPattern("[\\p{Cc}&&[^\\n\\t]]");
  }

  private static String at(Document xml, String path) throws XPathExpressionException {
    return XPathFactory.newInstance().newXPath().evaluate(path, xml);
  }
}
