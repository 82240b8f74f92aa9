package dev.sec2410.system;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.Campaign;
import dev.sec2410.CoreRegister;
import dev.sec2410.Fault;
import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.Snapshot;
import dev.sec2410.Trace;
import dev.sec2410.Until;
import dev.sec2410.cli.Main;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No log or report of a secure boot shows a key. */
class BootSecretsTest {
  private static final String AES_KEY = "9d4be2a7c35f81e6b47a1cd9f2683eb5";
  private static final String MAC_KEY = "e7315ac8d69b24f38ec1a5729f46db3cad58c7e1936bf42e";
  private static final Path FIRMWARE = Checkout.image("hello-ram.elf");
  private static final Pattern ACCESS = Pattern.compile("(?m)(?:read|write) +(\\S+) +0x(\\S+)");

  @TempDir Path folder;
  private Path image;
  private Path otp;

  @BeforeEach
  void pack() throws IOException {
    image = folder.resolve("secure.img");
    otp = folder.resolve("otp.bin");
    Path aes = Files.writeString(folder.resolve("aes.key"), AES_KEY);
    Path mac = Files.writeString(folder.resolve("mac.key"), MAC_KEY);
    Command.sec2410(
            "image",
            "pack",
            FIRMWARE,
            "-o",
            image,
            "--aes-key",
            aes,
            "--mac-key",
            mac,
            "--otp-out",
            otp)
        .expect(0);
  }

  private Sec2410Builder chip() {
    return Sec2410.builder().spi(image).otp(otp).symbols(FIRMWARE);
  }

  /** The words of the keys that a text has: whole, in either order, or as a run of bytes. */
  private static List<String> leaks(String text) {
    String lower = text.toLowerCase(Locale.ROOT);
    Map<String, StringBuilder> lowBytes = new HashMap<>();
    ACCESS
        .matcher(lower)
        .results()
        .forEach(
            row ->
                lowBytes
                    .computeIfAbsent(row.group(1), name -> new StringBuilder())
                    .append(row.group(2), row.group(2).length() - 2, row.group(2).length()));
    String all = lower.replaceAll("0x|[ ,]", "") + lowBytes.values();
    List<String> found = new ArrayList<>();
    for (int at = 0; at < (AES_KEY + MAC_KEY).length(); at += 8) {
      int word = HexFormat.fromHexDigits(AES_KEY + MAC_KEY, at, at + 8);
      for (int value : new int[] {word, Integer.reverseBytes(word)}) {
        String hex = HexFormat.of().toHexDigits(value);
        Stream.of(hex, Integer.toUnsignedString(value), Integer.toString(value))
            .filter(all::contains)
            .forEach(found::add);
        if (text.contains(new String(HexFormat.of().parseHex(hex), ISO_8859_1))) {
          found.add(hex);
        }
      }
    }
    return found;
  }

  /** A cycle at which the ROM has given the AES block a key, and is still at the image. */
  private long midVerification() {
    try (Sec2410 chip = chip().build()) {
      chip.runUntil(Until.symbol("main"));
      return chip.cycles() * 3 / 4;
    }
  }

  @ParameterizedTest
  @CsvSource({"passes, 0", "fails, 1", "is stopped, 124"})
  @Tag("slow")
  void noOutputOfTheCommandHasThem(String boot, int status) throws Exception {
    Path outputs = Files.createDirectory(folder.resolve("outputs"));
    List<Object> command =
        new ArrayList<>(
            OtherJvm.with(
                    "-XX:TieredStopAtLevel=1", "-Dorg.slf4j.simpleLogger.defaultLogLevel=trace")
                .commandLine(
                    Main.class, "run", "--spi=" + image, "--otp=" + otp, "--symbols=" + FIRMWARE));
    Stream.of(
            "html",
            "report",
            "vcd",
            "trace-instructions",
            "trace-registers",
            "pcap",
            "lcov",
            "profile",
            "folded",
            "save-baseline",
            "transcript",
            "record")
        .forEach(option -> command.add("--" + option + "=" + option));
    switch (boot) {
      case "fails" -> command.add("--fault=flash.bit-flip address=1100 bit=0");
      case "is stopped" -> command.add("--max-cycles=" + midVerification());
      default -> {}
    }
    Command.outside(outputs, command.toArray()).expect(status);
    assertThat(outputs.resolve("trace-registers"))
        .content()
        .containsPattern("read +OTP.RD_DATA\\S* +0x[.]*\\*\\*")
        .containsPattern("write +AES.CSR_DATA_LO +0x\\*{8} ");
    try (Stream<Path> files = Files.list(outputs)) {
      for (Path file : files.toList()) {
        assertThat(leaks(Files.readString(file, ISO_8859_1))).as("%s", file).isEmpty();
      }
    }
  }

  @Test
  void norHasAFailedScenarioOrAReplay() throws IOException {
    Path scenario =
        Files.writeString(
            folder.resolve("boot.yaml"),
            "spi: secure.img\notp: otp.bin\nsteps: [expect: { exit: 0 }]\nfaults: %s\n"
                .formatted("core.register-flip register=pc bit=31 cycle=" + midVerification()));
    Path xml = folder.resolve("junit.xml");
    Command test = Command.sec2410("test", scenario, "--junit-xml", xml).expect(1);
    Files.writeString(scenario, "spi: secure.img\notp: otp.bin\nsteps: [expect: { exit: 0 }]\n");
    Command replay =
        Command.sec2410("campaign", scenario, "--replay=flash.bit-flip address=1100 bit=0")
            .expect(1);
    assertThat(replay.out()).contains("The boot failed", "Last instructions");
    assertThat(leaks(test.out() + test.err() + Files.readString(xml) + replay.out())).isEmpty();
  }

  @Test
  void whatTheFirmwareDoesWithThemShows() throws IOException {
    Thumb code = new Thumb(0x2_0000).store(0xE000_E014, 0xA7E2_4B9D); // SysTick's reload
    for (byte each : HexFormat.of().parseHex(MAC_KEY, 0, 8)) {
      code.storeByte(0xE000_E400, each & 0xFF); // The first priority
    }
    Path trace = folder.resolve("registers.txt");
    try (Sec2410 chip = code.exit(0).builder().otp(otp).build()) {
      Trace.registers(chip, trace);
      chip.run();
    }
    assertThat(leaks(Files.readString(trace))).contains("a7e24b9d", "e7315ac8");
  }

  @Test
  void withoutKeysTheRomsAccessesShow() throws IOException {
    Path trace = folder.resolve("registers.txt");
    try (Sec2410 chip = Sec2410.builder().spi(image).build()) {
      Trace.registers(chip, trace);
      chip.run();
    }
    assertThat(trace).content().contains("OTP.").doesNotContain("**");
  }

  @Test
  void aKeyThatTheRomTakesForAnAddressIsHidden() throws IOException {
    Path trace = folder.resolve("registers.txt");
    StringBuilder told = new StringBuilder();
    try (Sec2410 chip = chip().build()) {
      chip.runCycles(midVerification());
      Snapshot inTheRom = chip.snapshot();
      Trace.registers(chip, trace);
      for (int word : new int[] {0x9D4B_E2A7, 0xA7E2_4B9D, 0x1CD9_F268}) {
        chip.restore(inTheRom);
        Stream.of(CoreRegister.values())
            .filter(register -> register.name().matches("R\\d+|LR"))
            .forEach(register -> chip.setRegister(register, word));
        told.append(chip.run(Duration.ofMillis(1)).message()).append(chip.report());
      }
    }
    assertThat(told).contains("0x********");
    assertThat(leaks(told + Files.readString(trace))).isEmpty();
  }

  @Test
  void aCampaignDoesNotQuoteAnOtpThatHasThem() {
    Campaign campaign =
        Campaign.of(Checkout.builder("otp.elf").otp(otp))
            .setUp(chip -> chip.runUntil(Until.symbol("main")))
            .steps(chip -> chip.call("otp_program", 0x2FE, 0x6_7000, 1, 0))
            .limit(Duration.ofMillis(10))
            .compare("otp", Sec2410::otpImage);
    assertThat(campaign.replay(Fault.parse("core.memory-flip address=0x67000 bit=0")).message())
        .startsWith("The 'otp' differs from byte 766, and holds keys.\nThe fault struck while")
        .doesNotContain("without the fault");
  }
}
