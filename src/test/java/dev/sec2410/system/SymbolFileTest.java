package dev.sec2410.system;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.Coverage;
import dev.sec2410.Fault;
import dev.sec2410.HtmlReport;
import dev.sec2410.Profile;
import dev.sec2410.RunResult;
import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.Trace;
import dev.sec2410.Until;
import dev.sec2410.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An ELF file that gives its symbols, and nothing else. */
class SymbolFileTest {
  private static final Path IN_FLASH = Checkout.image("hello-spi.elf");
  private static final Path IN_RAM = Checkout.image("hello-ram.elf");

  @TempDir Path folder;

  @Test
  void itLoadsNothingAndHasNoSayInTheStart() {
    try (Sec2410 plain = Sec2410.builder().build();
        Sec2410 named = Sec2410.builder().symbols(IN_RAM).symbols(IN_FLASH).build()) {
      assertThat(named.position()).isEqualTo(plain.position());
      assertThat(named.readBytes(0x2_0000, 0x800)).containsOnly(0);
      assertThat(named.readBytes(0x6000_0000, 0x800)).containsOnly(0xFF);
      named.restore(plain.snapshot());
    }
  }

  @Test
  void aRawFlashGainsNamesAndLinesOnceHoweverOftenTheyAreGiven() throws IOException {
    Path raw = folder.resolve("raw.bin");
    try (Sec2410 chip = Sec2410.builder().spi(IN_FLASH).build()) {
      Files.write(raw, Arrays.copyOf(chip.spiImage(), 0x2000));
    }
    Path whole = folder.resolve("whole.info");
    Path apart = folder.resolve("apart.info");
    Command.sec2410("run", IN_FLASH, "--until", "exit", "--lcov", whole).expect(0);
    Object[] twice = {
      "run",
      "--spi",
      raw,
      "--symbols",
      IN_FLASH,
      "--symbols",
      IN_FLASH,
      "--until=exit",
      "--lcov",
      apart
    };
    Command.sec2410(twice).expect(0);
    assertThat(apart).hasSameTextualContentAs(whole).content().contains("FNDA:1,main\n");
  }

  /** Packs the image for code RAM, and returns the scenario's keys that boot it. */
  private String pack(boolean secure) throws IOException {
    Path image = folder.resolve("hello.img");
    String keys = "spi: hello.img\nsymbols: " + IN_RAM + "\n";
    if (!secure) {
      Command.sec2410("image", "pack", IN_RAM, "-o", image).expect(0);
      return keys;
    }
    String aes = "--aes-key=" + Files.writeString(folder.resolve("aes.key"), "1f".repeat(16));
    String mac = "--mac-key=" + Files.writeString(folder.resolve("mac.key"), "2e".repeat(16));
    String otp = "--otp-out=" + folder.resolve("otp.bin");
    Command.sec2410("image", "pack", IN_RAM, "-o", image, aes, mac, otp).expect(0);
    return keys + "otp: otp.bin\n";
  }

  private Sec2410Builder packed(boolean secure) throws IOException {
    pack(secure);
    Sec2410Builder builder = Sec2410.builder().spi(folder.resolve("hello.img")).symbols(IN_RAM);
    return secure ? builder.otp(folder.resolve("otp.bin")) : builder;
  }

  /** What the tools that go by symbols say of a run, without its times. */
  private List<String> observe(Sec2410Builder builder) throws IOException {
    List<String> seen = new ArrayList<>();
    Path trace = folder.resolve("trace.txt");
    Path html = folder.resolve("run.html");
    try (Sec2410 chip = builder.build()) {
      Coverage coverage = Coverage.start(chip);
      Profile profile = Profile.start(chip);
      HtmlReport report = HtmlReport.start(chip, "hello");
      Trace.instructions(chip, trace, "main");
      chip.inject(Fault.parse("core.register-flip register=pc bit=31 reaches=uart_print"));
      chip.runUntil(Until.symbol("main"));
      chip.writeBytes(0x6_7000, "four\0".getBytes(US_ASCII));
      assertThat(chip.call("strlen", 0x6_7000).value()).isEqualTo(4);
      chip.runUntil(Until.symbol("uart_init"));
      seen.add(chip.position().lines().limit(3).toList().toString());
      String crash = chip.run().message();
      assertThat(crash).contains("at main (hello.c:");
      seen.add(crash.lines().filter(line -> line.startsWith("  at ")).toList().toString());
      seen.add(coverage.toLcov());
      assertThat(profile.function("uart_init").calls()).isOne();
      report.save(html);
    }
    assertThat(html).content().contains("uart_init", "hello.c:");
    Files.readAllLines(trace).forEach(row -> seen.add(row.substring(20)));
    return seen;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  @Tag("slow")
  void codeThatTheRomHasCopiedLooksAsIfItHadBeenLoaded(boolean secure) throws IOException {
    assertThat(observe(packed(secure))).isEqualTo(observe(Sec2410.builder().firmware(IN_RAM)));
  }

  @Test
  void aScenarioAndItsCampaignFindTheFunctionsOfAPackedImage() throws IOException {
    String rest =
        """
        setup: [run-until: main]
        steps: [expect: { console: Hello }]
        campaign: { fault: core.skip, each: { instruction: main }, require: not-fired }
        """;
    Path packed = Files.writeString(folder.resolve("a.yaml"), pack(true) + rest);
    Path loaded = Files.writeString(folder.resolve("b.yaml"), "firmware: " + IN_RAM + "\n" + rest);
    List<String> expected = faultsOfTheFindings(loaded);
    assertThat(faultsOfTheFindings(packed)).contains("core.skip reaches=main").isEqualTo(expected);
  }

  private static List<String> faultsOfTheFindings(Path scenario) {
    return Scenario.read(scenario).campaign().run().findings().stream()
        .map(run -> run.fault().toString())
        .toList();
  }

  @Test
  void aDebuggerBreaksInCopiedCodeAndOnlyALoadOfOtherBytesDropsTheNames() throws Exception {
    int main;
    byte[] start;
    try (Sec2410 chip = Sec2410.builder().firmware(IN_RAM).build()) {
      main = chip.addressOf("main") & ~1;
      start = chip.readBytes(0x2_0000, 0x600);
    }
    String inject = "inject core.skip reaches=uart_put nth=1000";
    try (Debugged<RunResult> run = Debugged.run(packed(false));
        GdbClient gdb = run.connect()) {
      gdb.runTo("c", main);
      assertThat(gdb.monitor(inject)).doesNotContain("no symbol");
      gdb.load(0x2_0000, start);
      gdb.monitor("reset");
      assertThat(gdb.monitor(inject)).doesNotContain("no symbol");
      gdb.load(0x2_0000, new Thumb(0x2_0000).exit(0).bytes());
      gdb.monitor("reset");
      assertThat(gdb.monitor(inject)).contains("no symbol 'uart_put'");
    }
  }

  @Test
  void aFileWithoutSymbolsIsRefused() throws IOException {
    byte[] elf = Files.readAllBytes(IN_RAM);
    Arrays.fill(elf, 0x20, 0x24, (byte) 0); // e_shoff
    Arrays.fill(elf, 0x30, 0x34, (byte) 0); // e_shnum and e_shstrndx
    Path stripped = Files.write(folder.resolve("stripped.elf"), elf);
    Path hex = Files.writeString(folder.resolve("a.hex"), ":0100000000FF\n:00000001FF\n");
    assertThat(Command.sec2410("run", "--symbols", stripped).refusal())
        .contains("stripped.elf: is stripped, so it has no symbols");
    assertThat(Command.sec2410("run", "--symbols", hex).refusal())
        .contains("a.hex: is not an ELF file");
    Path scenario =
        Files.writeString(folder.resolve("a.yaml"), "symbols: a.hex\nsteps: [run-until: main]\n");
    assertThat(Command.sec2410("test", scenario).refusal())
        .contains("a.yaml:1:10: ", "is not an ELF file");
  }

  @Test
  void aPackedImagesFirstWordsAreNotDoubtedAsAVectorTable() throws IOException {
    Path flash = folder.resolve("flash.bin");
    Files.writeString(flash, "SEC2410 BOOT MLD", US_ASCII);
    assertThat(Command.sec2410("run", "--spi", flash, "--max-cycles", 9).expect(124).err())
        .doesNotContain("its reset vector");
    Files.writeString(flash, "SEC2410 BOOT MLE", US_ASCII);
    assertThat(Command.sec2410("run", "--spi", flash, "--max-cycles", 9).expect(124).err())
        .contains("its reset vector");
  }
}
