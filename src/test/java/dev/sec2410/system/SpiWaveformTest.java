package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.Trace;
import dev.sec2410.Until;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The SPI pins in a waveform, against datasheet chapter 12. */
class SpiWaveformTest {
  private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();
  private static final int FLASH = 0x6000_0000;
  private static final int CTL = 0x6100_0000;
  private static final int CMD_BUF = 0x6100_0008;
  private static final int GO = 0x01;
  private static final int CACHE_EN = 0x02;
  private static final int MODE_3 = 0x04;
  private static final int DUAL = 0x08;
  private static final int FORCE_CE = 0x10;

  @TempDir private Path folder;
  private long cycles;

  private static Thumb inRom() {
    return new Thumb(0).store(0x6200_0404, 1 << 10);
  }

  /** Sends up to four bytes, and waits for them. */
  private static Thumb command(Thumb code, int control, int bytes, int length) {
    code.store(CMD_BUF, bytes).store(CTL, 0x0BDB_0000 | length << 8 | control | GO);
    return code.op(0x7808, 0x07C0, 0xD1FC); // 1: ldrb r0, [r1]; lsls r0, #31; bne 1b
  }

  private Vcd record(Sec2410Builder builder, Consumer<Sec2410> run) throws IOException {
    Path file = folder.resolve("run.vcd");
    try (Sec2410 chip = builder.build()) {
      Trace.waveform(chip, file, "SPI_*", "GPIO7");
      run.accept(chip);
      cycles = chip.cycles();
    }
    return new Vcd(file);
  }

  /** Without the pulses of the chip select by which the boot ROM ends its own reads. */
  private List<Vcd.Frame> clockedFrames(Thumb code) throws IOException {
    return record(code.builder(), Sec2410::run).frames("SPI_CEN").stream()
        .filter(frame -> !frame.clocks.isEmpty())
        .toList();
  }

  private static Vcd.Frame last(List<Vcd.Frame> frames) {
    return frames.get(frames.size() - 1);
  }

  /** Tables 12.9 and 12.10. */
  private static void assertTiming(List<Vcd.Frame> frames, int megahertz) {
    double nanos = 1000 / 60.0;
    for (int n = 0; n < frames.size(); n++) {
      Vcd.Frame frame = frames.get(n);
      assertThat((frame.clocks.get(0) - frame.from) * nanos).isGreaterThanOrEqualTo(12);
      assertThat((frame.to - frame.clocks.get(frame.clocks.size() - 1)) * nanos)
          .isGreaterThanOrEqualTo(12);
      assertThat(frame.clocks.get(7) - frame.clocks.get(0)).isEqualTo(7 * 60.0 / megahertz);
      if (n > 0) {
        assertThat((frame.from - frames.get(n - 1).to) * nanos + 0.001)
            .isGreaterThan(megahertz == 60 ? 50 : 100);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"30, 0", "30, 3", "60, 0", "60, 3"})
  void aCommandIsFigure12dot6(int megahertz, int mode) throws IOException {
    int control = mode == 3 ? MODE_3 : 0;
    Thumb code = command(command(inRom(), control, 0x9F, 4), control, 0x05, 2).exit(0);
    Vcd vcd = record(code.builder().set("spi.mhz", "" + megahertz), Sec2410::run);
    List<Vcd.Frame> frames = vcd.frames("SPI_CEN");
    assertThat(frames.stream().map(frame -> frame.bytes(0, "SPI_DO")))
        .containsExactly("9F 00 00 00", "05 00");
    assertThat(frames.stream().map(frame -> frame.bytes(8, "SPI_DI")))
        .containsExactly("BF 25 8E", "1C");
    assertTiming(frames, megahertz);
    Vcd.Frame first = frames.get(0);
    assertThat(first.to - first.from).isEqualTo(32 * 60.0 / megahertz + 2);
    assertThat(List.of(vcd.at("SPI_CLK", first.from), vcd.at("SPI_CLK", first.to)))
        .containsOnly(mode == 3 ? 1L : 0L);
  }

  @ParameterizedTest
  @CsvSource({"30, false", "60, false", "30, true", "60, true"})
  void aLoadIsFigure12dot1Or12dot2AndEndsWithItsLastBit(int megahertz, boolean dual)
      throws IOException {
    Thumb code = inRom().store(CTL, dual ? 0x3B00_0000 | DUAL : 0x0B00_0000);
    int after = code.load(FLASH).load(FLASH + 0x1_2344).op(0x3001).here() - 2;
    Sec2410Builder builder = code.exit(0).builder().set("spi.mhz", "" + megahertz);
    builder.firmware(HEX.parseHex("A5 3C 01 96"), FLASH + 0x1_2344);
    List<Vcd.Frame> frames =
        record(builder, chip -> chip.runUntil(Until.address(after))).frames("SPI_CEN");
    Vcd.Frame frame = frames.get(1);
    assertThat(frame.bytes(0, "SPI_DO")).startsWith(dual ? "3B 01 23 44" : "0B 01 23 44");
    assertThat(dual ? frame.bytes(40, "SPI_DI", "SPI_DO") : frame.bytes(40, "SPI_DI"))
        .isEqualTo("A5 3C 01 96");
    assertTiming(frames, megahertz);
    double lastBitEnds = frame.clocks.get(frame.clocks.size() - 1) + 30.0 / megahertz;
    assertThat(lastBitEnds).as("the data's cycle is the load's last").isEqualTo(cycles - 1.0);
  }

  @Test
  void eachWordThatIsExecutedInPlaceCrossesThePinsJustBefore() throws IOException {
    Thumb code = new Thumb(FLASH);
    for (int n = 0; n < 40; n++) {
      code.op(0x3400 + n); // adds r4, #n
    }
    byte[] image = code.exit(0).bytes();
    Vcd vcd =
        record(
            code.builder().set("spi.mhz", "60"),
            chip -> chip.runUntil(Until.address(FLASH + Thumb.START + 64)));
    Vcd.Frame frame = last(vcd.frames("SPI_CEN"));
    assertThat(frame.bytes(0, "SPI_DO")).startsWith("0B 00 01 00");
    assertThat(frame.bytes(40, "SPI_DI"))
        .startsWith(HEX.formatHex(image, Thumb.START, Thumb.START + 68));
    double lastBitEnds = frame.clocks.get(40 + 8 * 68 - 1) + 0.5;
    assertThat(lastBitEnds)
        .as("then a cycle for the bus, and one to decode")
        .isEqualTo(cycles - 2.0);
    assertThat(frame.clocks.get(40 + 64) - frame.clocks.get(40 + 32)).isEqualTo(34);
  }

  @Test
  void aChangeOfModeOrACommandInPlaceLeavesEveryBitInItsPlace() throws IOException {
    Thumb code = new Thumb(FLASH).storeByte(CTL, MODE_3 | CACHE_EN).set(2, 0).set(3, 0);
    byte[] image = command(code, CACHE_EN, 0x9F, 4).exit(0).bytes();
    List<Vcd.Frame> frames = clockedFrames(code);
    assertThat(frames.stream().map(frame -> frame.bytes(8, "SPI_DI")))
        .contains("BF 25 8E")
        .anyMatch(bytes -> bytes.contains(HEX.formatHex(image, Thumb.START, Thumb.START + 64)));
    assertTiming(frames, 60);
  }

  @Test
  void theClockFollowsTheChipToItsRingOscillator() throws IOException {
    Thumb code = new Thumb(FLASH).storeByte(0x6200_0400, 0x04).set(2, 0).set(3, 0).set(4, 0);
    byte[] image = command(code, CACHE_EN, 0x9F, 4).exit(0).bytes();
    List<Vcd.Frame> frames = clockedFrames(code);
    assertThat(frames.stream().map(frame -> frame.bytes(8, "SPI_DI")))
        .contains("BF 25 8E")
        .anyMatch(bytes -> bytes.contains(HEX.formatHex(image, Thumb.START, Thumb.START + 64)));
    assertThat(last(frames).clocks.get(1) - last(frames).clocks.get(0)).isEqualTo(60.0 / 15);
  }

  @Test
  void aHalfwordOfTraceIsTwoMessages() throws IOException {
    Thumb code = inRom().storeByte(CTL + 2, 0xDB).load(FLASH);
    code.set(0, 0x6948).set(1, 0x6100_BFFE).op(0x8008); // strh r0, [r1]
    command(code, 0, 0x06, 1).exit(0);
    List<Vcd.Frame> frames = record(code.builder(), Sec2410::run).frames("SPI_CEN");
    assertThat(frames.stream().skip(1).map(frame -> frame.bytes(0, "SPI_DO")))
        .containsExactly("DB 00 BF FE 48", "DB 00 BF FF 69", "06");
    assertTiming(frames, 60);
    assertThat(frames.get(2).to - frames.get(1).from).isEqualTo(2 * (40 + 2) + 3);
  }

  @Test
  void aUsersDeviceAnswersWithinItsOwnChipSelect() throws IOException {
    Thumb code = command(inRom(), FORCE_CE, 0x00, 1).store(0x4000_0830, 1 << 7);
    command(code, FORCE_CE, 0x3412, 2).store(0x4000_0830, 0).exit(0);
    Sec2410Builder builder = code.builder().spiDevice("GPIO7", () -> (value, cycle) -> value + 1);
    Vcd vcd = record(builder, Sec2410::run);
    assertThat(vcd.frames("GPIO7").get(0).bytes(0, "SPI_DO")).isEqualTo("12 34");
    assertThat(vcd.frames("GPIO7").get(0).bytes(0, "SPI_DI")).isEqualTo("13 35");
  }

  @Test
  void asGpiosThePinsShowWhatFirmwareDrives() throws IOException {
    Thumb code = inRom().storeByte(0x4000_080A, 4).store(0x4000_0830, 1 << 4);
    code.store(0x4000_0834, 1 << 4).store(0x4000_0834, 0).exit(0);
    assertThat(record(code.builder(), Sec2410::run).values("SPI_CLK")).containsExactly(0L, 1L, 0L);
  }

  @Test
  void aCommandThatOutlivesTheFirmwareIsWhole() throws IOException {
    Thumb code = inRom().store(CMD_BUF, 0x03).store(CTL, 0x0B00_FF00 | GO).exit(0);
    Vcd.Frame frame = record(code.builder(), Sec2410::run).frames("SPI_CEN").get(0);
    assertThat(frame.clocks).hasSize(8 * 255);
    assertThat(frame.to).isGreaterThan(cycles + 2000.0);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, CACHE_EN})
  void aBranchToItselfShowsTheReadsOfEveryTurnAsSteppingDoes(int control) throws IOException {
    Sec2410Builder builder = new Thumb(FLASH).storeByte(CTL, control).op(Thumb.SPIN).builder();
    Vcd vcd = record(builder, chip -> chip.runCycles(30_000));
    String counted = Files.readString(folder.resolve("run.vcd"));
    assertThat(last(vcd.frames("SPI_CEN")).from > 29_500).isEqualTo(control == 0);
    record(
        builder,
        chip -> {
          while (chip.cycles() < 29_000) {
            chip.step();
          }
          chip.runCycles(30_000 - chip.cycles());
        });
    assertThat(Files.readString(folder.resolve("run.vcd")).equals(counted)).isTrue();
  }
}
