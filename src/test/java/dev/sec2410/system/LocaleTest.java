package dev.sec2410.system;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.cli.Main;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every output has the same bytes, whatever the host's locale and charset. */
@Tag("any-engine")
class LocaleTest {
  /** IN is the stored samples' folder, and OUT that of the outputs. */
  private static final String COMMANDS =
      """
      run IN/smartcard.elf --card=IN/bank.yaml --engine=jvm --max-time=40.5ms --on-lockup=RESET \
      --transcript=OUT/t --report=OUT/r --html=OUT/h --vcd=OUT/v --trace-registers=OUT/g \
      --profile=OUT/p --folded=OUT/f --save-baseline=OUT/b --record=OUT/c
      run IN/../../../../firmware/images/crash.elf --trace-instructions=OUT/i --lcov=OUT/l
      test IN/lock.yaml --baseline=IN/lock.tsv --tolerance=0.5%
      test OUT/s.yaml --junit-xml=OUT/x
      campaign IN/lock.yaml --results=OUT/results --html=OUT/map --no-progress
      image inspect IN/non-secure.img
      atr 3BD096FFC01431FE45E7
      faults
      schema
      header
      svd
      registers
      """;

  @TempDir Path folder;

  /** Runs the commands in a locale. Unlike the command's own main method, it leaves that set. */
  public static void main(String[] arguments) throws IOException {
    Locale.setDefault(Locale.forLanguageTag(arguments[0]));
    runAll(Path.of(arguments[1]), Path.of(arguments[2]));
  }

  private static void runAll(Path in, Path out) throws IOException {
    Files.copy(in.resolve("echo.hex"), out.resolve("echo.hex"));
    Files.writeString(
        out.resolve("s.yaml"),
        """
        name: Prüfung I
        firmware: echo.hex
        sd1: { blank: 1MiB, type: mmc }
        steps:
          - send: "İı é\\n"
          - inject: uart.parity probability=0.5 optional=true
          - expect: { console: é!, within: 20.5ms }
        """);
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    for (String command : COMMANDS.lines().toList()) {
      String[] words =
          Stream.of(command.split(" ", -1))
              .map(word -> word.replace("IN/", in + "/").replace("OUT/", out + "/"))
              .toArray(String[]::new);
      int status = Main.run(InputStream.nullInputStream(), printed, printed, words);
      printed.writeBytes(("status " + status + "\n").getBytes(UTF_8));
    }
    Files.write(out.resolve("printed"), printed.toByteArray());
  }

  /** Empties the folder. Each byte becomes a character. */
  private static Map<String, String> takeOutputs(Path out) throws IOException {
    Map<String, String> outputs = new TreeMap<>();
    try (Stream<Path> files = Files.list(out)) {
      for (Path file : files.toList()) {
        outputs.put(file.getFileName().toString(), Files.readString(file, ISO_8859_1));
        Files.delete(file);
      }
    }
    return outputs;
  }

  private void requireSameOutputs(String locale, String charset) throws Exception {
    Path in = Checkout.ROOT.resolve("src/test/stored/1.0");
    Path out = Files.createDirectory(folder.resolve("out"));
    List<String> java = new ArrayList<>(SmallHeap.commandLine(LocaleTest.class, locale, in, out));
    java.add(1, "-Dfile.encoding=" + charset);
    Command.outside(folder, java.toArray()).expect(0);
    Map<String, String> there = takeOutputs(out);
    runAll(in, out);
    Map<String, String> here = takeOutputs(out);

    assertThat(here.get("printed")).doesNotContain("status 125").contains("(20.500 ms)");
    assertThat(here.keySet()).hasSize(17).isEqualTo(there.keySet());
    here.forEach((name, bytes) -> assertThat(there.get(name)).as(name).isEqualTo(bytes));
  }

  /** This one has a dotless i, and other digits and decimal marks. */
  @Test
  void inTurkishWithArabicDigitsAndAscii() throws Exception {
    requireSameOutputs("tr-TR-u-nu-arab", "US-ASCII");
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"de-DE, ISO-8859-1", "ar-EG, UTF-8", "th-TH-u-nu-thai, US-ASCII"})
  void inOthers(String locale, String charset) throws Exception {
    requireSameOutputs(locale, charset);
  }

  @Test
  void soHaveTheArgumentParsersMessages() throws Exception {
    List<String> java = new ArrayList<>(SmallHeap.commandLine(Main.class, "faults", "a", "b", "c"));
    java.addAll(1, List.of("-Duser.language=ar", "-Duser.country=EG"));

    assertThat(Command.outside(folder, java.toArray()).refusal()).containsPattern("index [0-9]");
  }
}
