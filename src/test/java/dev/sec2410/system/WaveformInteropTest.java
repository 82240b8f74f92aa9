package dev.sec2410.system;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.Outcome;
import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.Trace;
import dev.sec2410.Until;
import dev.sec2410.VirtualCard;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** sigrok decodes unfiltered waveforms, and GTKWave's reader takes them. */
@Tag("interop")
class WaveformInteropTest {
  private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();
  private static final String UART = "uart:rx=UART_TX:baudrate=115200";
  private static final String CARD = "uart:rx=SC_IO:baudrate=10753:parity=even";
  private static final String SPI = "spi:clk=SPI_CLK:mosi=SPI_DO:miso=SPI_DI:cs=SPI_CEN";

  @TempDir private Path folder;

  private Path file() {
    return folder.resolve("run.vcd");
  }

  /** Returns the console. */
  private String record(Sec2410Builder builder) {
    try (Sec2410 chip = builder.build()) {
      Trace.waveform(chip, file());
      assertThat(chip.run().outcome()).isEqualTo(Outcome.PASSED);
      return chip.console();
    }
  }

  private Command sigrok(String input, String decoders, String option, String output)
      throws Exception {
    Command run =
        Command.outside(
            folder, "sigrok-cli", "-I", input, "-i", file(), "-P", decoders, option, output);
    assertThat(run.expect(0).err()).isEmpty();
    return run;
  }

  @ParameterizedTest
  @CsvSource({"hello.elf, vcd", "rtos.elf, vcd:downsample=10", "timers.elf, vcd:downsample=100"})
  void theUartCarriesTheConsole(String image, String input) throws Exception {
    String console = record(Checkout.builder(image));
    assertThat(sigrok(input, UART, "-B", "uart=rx").out()).isNotEmpty().isEqualTo(console);
  }

  @Test
  void aByteThatOutlivesTheFirmwareHasItsStopBit() throws Exception {
    record(new Thumb(0).print('z').exit(0).builder());
    assertThat(sigrok("vcd", UART, "-A", "uart=rx-data:rx-stop:rx-parity-ok:rx-warnings").out())
        .isEqualTo("uart-1: 7A\nuart-1: Stop bit\n");
  }

  /** TA1 allows only 4 MHz, so the line keeps its first rate. T=1's blocks end with their XOR. */
  @ParameterizedTest
  @CsvSource({
    "3B 10 01, vcd, 00 A4 00 0C 02 A4 00 01 90 00, 00 B0 00 00 02 B0 4F 4B 90 00",
    "3B 90 01 01 90, vcd:downsample=100, 00 00 07 00 A4 00 0C 02 00 01 AC 00 00 02 90 00 92,"
        + " 00 40 05 00 B0 00 00 00 F5 00 40 04 4F 4B 90 00 D0"
  })
  void theCardsLineCarriesItsAtrAndBothCommands(
      String atr, String input, String select, String read) throws Exception {
    record(
        Checkout.builder("smartcard.elf")
            .card(
                () ->
                    VirtualCard.of(
                        atr,
                        command ->
                            HEX.parseHex(command[1] == (byte) 0xB0 ? "4F 4B 90 00" : "90 00"))));
    String line =
        sigrok(input, CARD, "-A", "uart=rx-data:rx-parity-err")
            .out()
            .replace("uart-1: ", "")
            .replace('\n', ' ');
    assertThat(line).startsWith(atr).containsSubsequence(select, read).doesNotContain("error");
  }

  @Test
  void afterPpsTheLineIsDecodedAtItsNewRate() throws Exception {
    record(Checkout.builder("smartcard.elf").card(VirtualCard::t1));
    String fast = CARD.replace("10753", "312500");
    assertThat(new String(sigrok("vcd:downsample=100", fast, "-B", "uart=rx").bytes(), US_ASCII))
        .contains("Hello from a virtual card!");
  }

  /** At 60 MHz the file is longer than the 4 MiB that sigrok reads at once. */
  @ParameterizedTest
  @ValueSource(ints = {30, 60})
  void whatIsExecutedInPlaceIsTheImage(int megahertz) throws Exception {
    Path elf = Checkout.image("hello-spi.elf");
    String objcopy = "arm-none-eabi-objcopy";
    String erasedUpTo = "--pad-to=0x60002000";
    Command.outside(folder, objcopy, "-Obinary", "--gap-fill=255", erasedUpTo, elf, "image.bin")
        .expect(0);
    byte[] image = Files.readAllBytes(folder.resolve("image.bin"));
    String console = record(Checkout.builder("hello-spi.elf").set("spi.mhz", "" + megahertz));

    String commands = sigrok("vcd", SPI + ",spiflash", "-A", "spiflash=commands:warnings").out();
    List<MatchResult> reads =
        Pattern.compile("Fast read data \\(addr 0x(\\w+), (\\d+) bytes\\): (.*)")
            .matcher(commands)
            .results()
            .toList();
    // The boot ROM begins with opcode 3B, which sigrok does not know.
    assertThat(reads)
        .hasSizeGreaterThan(300)
        .hasSameSizeAs(commands.lines().dropWhile(line -> !line.contains("Fast read")).toList());
    for (MatchResult read : reads) {
      int address = Integer.parseInt(read.group(1), 16);
      int end = address + Integer.parseInt(read.group(2));
      assertThat(read.group(3)).startsWithIgnoringCase(HEX.formatHex(image, address, end));
    }
    assertThat(sigrok("vcd", UART, "-B", "uart=rx").out()).isEqualTo(console);
  }

  @ParameterizedTest
  @CsvSource({"0, ''", "3, :cpol=1:cpha=1"})
  void theDriversCommandsAreThoseOfTable12dot1(int mode, String options) throws Exception {
    try (Sec2410 chip = Checkout.builder("flash.elf").set("flash.erase-us", "20").build()) {
      chip.runUntil(Until.symbol("spi_flash_erase"));
      chip.write8(0x6100_0000, mode == 3 ? 0x06 : 0x02);
      chip.call("spi_flash_status");
      chip.write8(0x6_7000, 0x5A);
      Trace.waveform(chip, file());
      assertThat(chip.call("spi_flash_erase", 0x8_1000, 0x1000).value()).isOne();
      assertThat(chip.call("spi_flash_write", 0x8_1235, 0x6_7000, 1).value()).isOne();
    }
    assertThat(sigrok("vcd", SPI + options, "-A", "spi=mosi-transfer").out())
        .containsSubsequence(": 06\n", ": 20 08 10 00\n", ": 05 00\n", ": 02 08 12 35 5A\n");
    assertThat(sigrok("vcd", SPI + options + ",spiflash", "-A", "spiflash=commands").out())
        .containsSubsequence("Write enable", "Erase sector", "(0x081000)", "Read status register")
        .contains("Page program (addr 0x081235, 1 bytes): 5a");
  }

  @Test
  void gtkwaveReadsEveryChange() throws Exception {
    record(Checkout.builder("rtos.elf"));
    Command.outside(folder, "vcd2fst", file(), "run.fst").expect(0);
    String again = Command.outside(folder, "fst2vcd", "run.fst").expect(0).out();
    Path copy = folder.resolve("copy.vcd");
    Files.writeString(copy, "$timescale 1 ns $end\n" + again.substring(again.indexOf("$scope")));
    Vcd ours = new Vcd(file());
    Vcd theirs = new Vcd(copy);
    assertThat(theirs.names()).isEqualTo(ours.names());
    assertThat(theirs.values("EXCEPTION")).contains(14L, 15L);
    for (String name : ours.names()) {
      assertThat(theirs.values(name)).as(name).isEqualTo(ours.values(name));
      assertThat(theirs.times(name, 0)).as(name).isEqualTo(ours.times(name, 0));
    }
  }
}
