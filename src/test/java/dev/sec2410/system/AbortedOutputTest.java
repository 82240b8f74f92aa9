package dev.sec2410.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.cli.Main;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A signal or a full disk leaves older files as they were, and no draft. */
@Tag("any-engine")
@EnabledOnOs(OS.LINUX)
class AbortedOutputTest {
  private static final Path ECHO = Checkout.image("echo.elf");
  private static final Path SCENARIO = Checkout.ROOT.resolve("examples/pin-glitch/naive.yaml");

  private static final String[] LOOKING_INSIDE = {
    "--vcd", "--trace-registers", "--pcap", "--html", "--lcov", "--profile", "--save-baseline"
  };

  @TempDir private Path folder;
  private Path outputs;

  @BeforeEach
  void makeTheFolder() throws IOException {
    outputs = Files.createDirectory(folder.resolve("outputs"));
  }

  /** Each option, with a file that is there already. */
  private Object[] older(String... options) throws IOException {
    List<Object> words = new ArrayList<>();
    for (String option : options) {
      words.addAll(List.of(option, Files.writeString(outputs.resolve(option), "older")));
    }
    return words.toArray();
  }

  private List<Path> files() throws IOException {
    try (Stream<Path> files = Files.list(outputs)) {
      return files.toList();
    }
  }

  private void assertUntouched() throws IOException {
    assertThat(files()).isNotEmpty().allSatisfy(file -> assertThat(file).hasContent("older"));
  }

  private static Object[] join(Object[] first, Object... more) {
    return Stream.concat(Stream.of(first), Stream.of(more)).toArray();
  }

  /** Sends a signal once the command has a draft, and returns what it has said. */
  private String signal(String name, int status, Object... arguments) throws Exception {
    int before = files().size();
    Path err = folder.resolve("err.txt");
    // A build in the background inherits SIGINT as ignored.
    List<String> command = new ArrayList<>(List.of("env", "--default-signal=INT"));
    command.addAll(SmallHeap.commandLine(Main.class, arguments));
    Process process = new ProcessBuilder(command).redirectError(err.toFile()).start();
    try {
      Served.await("a draft", () -> files().size() > before);
      if (List.of(arguments).contains("/dev/stdout")) {
        Served.await("a full pipe", () -> process.getInputStream().available() >= 1 << 15);
      }
      Command.outside(folder, "sh", "-c", "kill -" + name + " " + process.pid()).expect(0);
      assertThat(process.waitFor(1, TimeUnit.MINUTES)).isTrue();
      assertThat(process.exitValue()).as(Files.readString(err)).isEqualTo(status);
    } finally {
      process.destroyForcibly();
    }
    assertUntouched();
    return Files.readString(err);
  }

  private Path endlessScenario() throws IOException {
    return Files.writeString(
        folder.resolve("endless.yaml"),
        "firmware: "
            + Checkout.image("reader.elf")
            + "\nlimit: 6000min\nsteps:\n  - expect: { console: never }\n");
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource({"INT, 130", "TERM, 143"})
  void aSignalAbortsARunAndSaysWhereTheFirmwareWas(String name, int status) throws Exception {
    Object[] saved = older("--report", "--save-snapshot", "--save-spi", "--save-otp");
    Object[] run = Served.run(ECHO, join(saved, older(LOOKING_INSIDE)), "--max-time", "600min");

    assertThat(signal(name, status, run)).contains("The run was interrupted. The firmware is");
  }

  @Test
  @Tag("slow")
  void aSignalAbortsScenarios() throws Exception {
    Object[] test = join(new Object[] {"test", endlessScenario()}, older("--junit-xml"));

    assertThat(signal("INT", 130, join(test, older(LOOKING_INSIDE)))).contains("interrupted");
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource({"--strict, 143", "--realtime, 130"})
  void aSignalEndsACommandWhoseOutputNobodyReads(String option, int status) throws Exception {
    Path image = Checkout.image("rtos.elf");
    Object[] options = older("--vcd", "--report");

    signal(
        "TERM", status, Served.run(image, options, option, "--trace-instructions", "/dev/stdout"));
  }

  /** The kernel refuses each write beyond 512 bytes, as a full disk would. */
  @ParameterizedTest
  @Tag("slow")
  @ValueSource(strings = {"--vcd", "--html", "--save-snapshot", "--save-sd1"})
  void aFileThatDoesNotFitIsNamedAndTheOlderStays(String option) throws Exception {
    Object[] run = Served.run(Checkout.image("hello.elf"), older(option), "--engine", "jvm");
    Object[] shell = {"sh", "-c", "ulimit -f 1 && exec \"$@\"", "sh"};
    List<String> java = SmallHeap.commandLine(Main.class, join(run, "--sd1", "blank:1MiB"));

    assertThat(Command.outside(folder, join(shell, java.toArray())).expect(125).err())
        .hasLineCount(1)
        .startsWith("sec2410: " + outputs.resolve(option) + ": cannot write it: ");
    assertUntouched();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--report", "--dump=0:16", "--vcd", "--trace-instructions", "--trace-registers", "--pcap",
        "--lcov", "--html", "--profile", "--folded", "--save-baseline", "--save-snapshot",
        "--record", "--transcript", "--save-spi", "--save-otp", "--save-sd1"
      })
  void eachOutputOfARunTellsOfAFullDisk(String option) {
    Object[] parts = {"--card", "t1", "--sd1", "blank:1MiB", "--max-time", "100us"};
    Command run = Command.sec2410(Served.run(ECHO, parts, option + "=/dev/full"));

    assertThat(run.expect(125).err()).containsOnlyOnce("sec2410: /dev/full: cannot write it: ");
  }

  @Test
  void aTraceThatFailsLeavesTheOtherTracesAsTheyWere() throws IOException {
    Object[] traces = join(older("--vcd"), "--trace-instructions", "/dev/full");
    Path retry = Checkout.ROOT.resolve("examples/card-parity/retry.yaml");
    Path sweep = retry.resolveSibling("sdk.yaml");

    for (Object[] command :
        new Object[][] {
          {"run", Checkout.image("rtos.elf")},
          {"test", retry},
          {"campaign", sweep, "--replay", "card.parity character=1"}
        }) {
      assertThat(Command.sec2410(join(command, traces)).expect(125).err())
          .startsWith("sec2410: /dev/full");
      assertUntouched();
    }
  }

  @Test
  void theOtherCommandsTellOfAFullDisk() {
    for (Object[] command :
        new Object[][] {
          {"test", SCENARIO, "--junit-xml"},
          {"campaign", SCENARIO, "--sample", 1, "--results"},
          {"image", "pack", Checkout.image("hello-ram.elf"), "-o"}
        }) {
      assertThat(Command.sec2410(join(command, "/dev/full")).expect(125).err())
          .startsWith("sec2410: /dev/full: cannot write it: ");
    }
  }

  @Test
  void aFullStandardStreamDoesNotPassSilently() throws IOException {
    String hello = Checkout.image("hello.elf").toString();
    InputStream in = InputStream.nullInputStream();
    try (OutputStream full = Files.newOutputStream(Path.of("/dev/full"))) {
      for (String[] command : new String[][] {{"--version"}, {"run", "-h"}, {"run", hello}}) {
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        assertThat(Main.run(in, full, err, command)).isEqualTo(125);
        assertThat(err.toString(UTF_8)).startsWith("sec2410: cannot write ");
      }
      OutputStream out = OutputStream.nullOutputStream();
      assertThat(Main.run(in, out, full, "run", hello, "--profile", "-")).isEqualTo(125);
    }
  }
}
