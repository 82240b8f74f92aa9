package dev.sec2410.system;

import static dev.sec2410.system.OtherJvm.CLASS_PATH;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.Board;
import dev.sec2410.Engine;
import dev.sec2410.Fault;
import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.cli.Main;
import dev.sec2410.scenario.Scenario;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Each way to choose an engine, and what happens where Unicorn cannot be loaded. */
@Tag("slow")
@Tag("any-engine")
class EngineChoiceTest {
  private static final String PROPERTY = "sec2410.engine";

  private static final Path HELLO = Checkout.image("hello.elf");
  private static final String WARNING =
      "WARN dev.sec2410.Engine - Running on the jvm engine, since Unicorn cannot be loaded: ";

  private final String suitesEngine = System.getProperty(PROPERTY, "");
  @TempDir Path folder;

  @AfterEach
  void restoreTheProperty() {
    System.setProperty(PROPERTY, suitesEngine);
  }

  private static Engine engineOf(Sec2410Builder builder) {
    try (Sec2410 chip = builder.build()) {
      return chip.engine();
    }
  }

  private static Engine engineOf(Scenario scenario) {
    List<Engine> seen = new ArrayList<>();
    Fault fault = Fault.parse("core.skip reaches=main");
    scenario.campaign(fault).replay(fault, chip -> seen.add(chip.engine()), (run, chip) -> {});
    return seen.get(0);
  }

  private Path scenario(String name, String keys) throws IOException {
    return Files.writeString(
        folder.resolve(name),
        "firmware: %s\n%s\nsteps: [{ expect: { exit: 0 } }]".formatted(HELLO, keys));
  }

  /** The command in a process of its own, which lists its classes in a file. */
  private Command inNewJvm(String classPath, String jvmOption, Object... arguments)
      throws IOException, InterruptedException {
    OtherJvm java =
        OtherJvm.with(
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "--enable-native-access=ALL-UNNAMED",
            "-Xlog:class+load:file=classes.txt",
            jvmOption);
    return Command.outside(folder, java.on(classPath).commandLine(Main.class, arguments).toArray());
  }

  private List<String> loadedClasses() throws IOException {
    return Files.readAllLines(folder.resolve("classes.txt"));
  }

  private void assertOnlyTheJvmEngineWasLoaded(Command command) throws IOException {
    assertThat(command.err()).isEmpty();
    assertThat(loadedClasses())
        .anyMatch(line -> line.contains(".JvmEngine "))
        .noneMatch(line -> line.matches(".*] (\\S+\\.)?unicorn\\..*"));
  }

  @ParameterizedTest
  @EnumSource
  void unicornIsTheDefaultAndThePropertyChangesThat(Board board) {
    System.clearProperty(PROPERTY);
    assertThat(engineOf(Sec2410.builder(board))).isEqualTo(Engine.UNICORN);
    System.setProperty(PROPERTY, "jvm");
    assertThat(engineOf(Sec2410.builder(board))).isEqualTo(Engine.JVM);
    System.setProperty(PROPERTY, "UNICORN");
    assertThat(engineOf(Sec2410.builder(board))).isEqualTo(Engine.UNICORN);
  }

  @ParameterizedTest
  @CsvSource({"JVM, UNICORN", "UNICORN, JVM"})
  void theBuilderAndAScenariosKeyWinOverTheProperty(Engine chosen, Engine other)
      throws IOException {
    System.setProperty(PROPERTY, other.toString());
    Path file = scenario("keyed.yaml", "engine: " + chosen);

    assertThat(engineOf(Sec2410.builder().engine(chosen))).isEqualTo(chosen);
    assertThat(engineOf(Scenario.read(file))).isEqualTo(chosen);
    assertThat(engineOf(Scenario.read(file, builder -> builder.engine(other)))).isEqualTo(other);
    assertThat(engineOf(Scenario.read(scenario("plain.yaml", "")))).isEqualTo(other);
  }

  @Test
  void anUnknownNameIsRefusedWhereItStands() throws IOException {
    Path good = scenario("good.yaml", "");
    for (String command : List.of("test", "campaign")) {
      assertThat(Command.sec2410(command, good, "--engine", "qemu").refusal())
          .contains("--engine: there is no 'qemu'; there is unicorn, jvm");
    }
    assertThat(Command.sec2410("test", scenario("bad.yaml", "engine: qemu")).refusal())
        .contains("bad.yaml:2:9", "qemu", "unicorn", "jvm");
    System.setProperty(PROPERTY, "qemu");
    assertThat(List.of(Command.sec2410("run", HELLO), Command.sec2410("test", good)))
        .extracting(Command::refusal)
        .containsOnly(
            "sec2410: the system property sec2410.engine: there is no 'qemu'; there is unicorn,"
                + " jvm\n");
  }

  @Test
  void runLoadsUnicornOnlyIfThatIsChosen() throws Exception {
    inNewJvm(CLASS_PATH, "-Dsec2410.engine=jvm", "run", HELLO, "--engine", "unicorn").expect(0);
    assertThat(loadedClasses())
        .anyMatch(line -> line.contains(".unicorn.NativeCore "))
        .noneMatch(line -> line.contains(".JvmEngine "));

    Command run = inNewJvm(CLASS_PATH, "-Dsec2410.engine=unicorn", "run", HELLO, "--engine=jvm");
    assertThat(run.expect(0).out()).isEqualTo("Hello from the SEC2410!\n");
    assertOnlyTheJvmEngineWasLoaded(run);
  }

  @Test
  void theOptionOfTestAndCampaignWinsOverTheFile() throws Exception {
    Path file = scenario("keyed.yaml", "engine: unicorn");
    String property = "-Dsec2410.engine=unicorn";
    assertOnlyTheJvmEngineWasLoaded(
        inNewJvm(CLASS_PATH, property, "test", file, "--engine=jvm").expect(0));

    String fault = "--fault=core.register-flip register=pc bit=28 reaches=main";
    Command campaign = inNewJvm(CLASS_PATH, property, "campaign", file, "--engine=jvm", fault);
    assertThat(campaign.expect(1).out()).contains("keyed.yaml --engine jvm --replay");
    assertOnlyTheJvmEngineWasLoaded(campaign);
  }

  @Test
  void onWindowsEveryChipFallsBackAndOneLineSaysSo() throws Exception {
    scenario("plain.yaml", "");
    scenario("keyed.yaml", "engine: unicorn");
    Command test = inNewJvm(CLASS_PATH, "-Dos.name=Windows 11", "test", folder).expect(0);

    assertThat(test.out()).endsWith("2 passed, 0 failed\n");
    assertThat(test.err()).hasLineCount(1).startsWith(WARNING + "it has no usable build for Win");
  }

  @ParameterizedTest
  @CsvSource({
    "unidbg-unicorn2-, -ea, com.github.unidbg.arm.backend.unicorn.Unicorn is not on the class path",
    "unicorn-, -ea, unicorn.UnicornException is not on the class path",
    "no-jar, -Djava.io.tmpdir=missing, it cannot be unpacked to missing"
  })
  void soItDoesWithoutAJarOrATemporaryFolder(String jar, String option, String cause)
      throws Exception {
    String classPath =
        Stream.of(CLASS_PATH.split(File.pathSeparator))
            .filter(entry -> !new File(entry).getName().startsWith(jar))
            .collect(Collectors.joining(File.pathSeparator));
    Command run = inNewJvm(classPath, option, "run", HELLO).expect(0);

    assertThat(run.out()).isEqualTo("Hello from the SEC2410!\n");
    assertThat(run.err()).containsOnlyOnce(WARNING).contains(WARNING + cause);
  }
}
