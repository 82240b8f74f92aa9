package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.BootImage;
import dev.sec2410.Bootloader;
import dev.sec2410.CoreRegister;
import dev.sec2410.FlashFaults;
import dev.sec2410.SdCard;
import dev.sec2410.SdFaults;
import dev.sec2410.Sec2410;
import dev.sec2410.SpiDevice;
import dev.sec2410.Until;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Datasheet 22.1.1 and 22.1.2: where the boot ROM looks, and what it leaves behind. */
class BootSearchTest {
  private final BootBench bench;

  BootSearchTest(@TempDir Path folder) {
    bench = new BootBench(folder);
  }

  private static byte[] image(int status) {
    return new Forge(status).bytes();
  }

  @Test
  void theFlashComesBeforeSd1AndThatBeforeSd2() {
    assertThat(bench.sd2(image(32)).status()).isEqualTo(32);
    assertThat(bench.sd1(image(31)).status()).isEqualTo(31);
    assertThat(bench.spi(image(30)).status()).isEqualTo(30);
  }

  @Test
  void aPlainImageInTheFlashComesBeforeACard() {
    bench.sd1(image(31)).spi(Checkout.image("hello-spi.elf"));
    assertThat(bench.status()).isZero();
  }

  @ParameterizedTest
  @EnumSource(
      value = SdCard.Type.class,
      names = {"SDSC", "SDHC", "SDXC", "MMC", "EMMC"})
  void anyMemoryCardBoots(SdCard.Type type) {
    bench
        .secure()
        .sd1(bench.card(new Forge(7).secure().bytes()).withType(type).withWriteProtection());
    assertThat(bench.status()).isEqualTo(7);
  }

  @Test
  void withNothingToBootTheRunFailsAtOnceAndTellsOfEachSource() {
    bench.sd2(new byte[0]);
    assertThat(bench.failure().lines())
        .containsExactly(
            "The boot failed.",
            "  The SPI flash is erased where its media layout descriptor or vector table should"
                + " be.",
            "  SD1 has no card.",
            "  SD2 does not begin with the String ID of a media layout descriptor.",
            "  No USB host is attached to send an update.");
    assertThat(bench.run().cycles()).as("a tenth of the limit").isLessThan(60_000_000);
  }

  @Test
  void aCardThatFailsGivesWayToTheNext() {
    bench.sd1(image(31));
    assertThat(bench.status(SdFaults.readCrc().times(2))).as("after retries").isEqualTo(31);
    assertThat(bench.failure(SdFaults.badBlock(2))).contains("SD1 has a block that could not be");
    bench.sd1(SdCard.sdio());
    assertThat(bench.failure()).contains("SD1 has a card that does not start");
    assertThat(bench.sd2(image(32)).status()).isEqualTo(32);
  }

  @Test
  void anAbsentFlashGivesWayToACard() {
    assertThat(bench.spi(image(30)).failure(FlashFaults.absent())).contains("gives only zeros");
    assertThat(bench.sd1(image(31)).status(FlashFaults.absent())).isEqualTo(31);
  }

  /** Answers fast reads in just one way, and notes each opcode with the clock's idle level. */
  private static final class PickyFlash implements SpiDevice {
    final List<String> tried = new ArrayList<>();
    private final byte[] contents = image(9);
    private final String liked;
    BooleanSupplier clockIdlesHigh = () -> false;
    private int count;
    private int address;
    private String way = "";

    PickyFlash(String liked) {
      this.liked = liked;
    }

    @Override
    public void select(long cycle) {
      count = 0;
      address = 0;
    }

    @Override
    public int transfer(int value, long cycle) {
      if (count == 0) {
        way = String.format("%02X mode %d", value, clockIdlesHigh.getAsBoolean() ? 3 : 0);
        if (way.contains("B ") && (tried.isEmpty() || !tried.get(tried.size() - 1).equals(way))) {
          tried.add(way);
        }
      } else if (count <= 3) {
        address = address << 8 | value;
      }
      return count++ < 5 || !way.equals(liked) || address >= contents.length
          ? 0
          : contents[address++] & 0xFF;
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void theFourSpiModesAreTriedInTheDatasheetsOrderAndTheFirstThatWorksStays(int attempts) {
    List<String> order = List.of("3B mode 0", "3B mode 3", "0B mode 0", "0B mode 3");
    PickyFlash flash = new PickyFlash(order.get(attempts - 1));
    try (Sec2410 chip = bench.builder().spiDevice("SPI_CEN", () -> flash).build()) {
      chip.pin("SPI_CLK").onChange((high, cycle) -> flash.clockIdlesHigh = () -> high);
      assertThat(BootBench.statusOf(chip.run())).isEqualTo(9);
      assertThat(flash.tried).isEqualTo(order.subList(0, attempts));
      assertThat(chip.read8(0x6100_0000) & 0x08).as("DUAL_OUT_EN").isEqualTo(attempts <= 2 ? 8 : 0);
    }
  }

  @Test
  void aPlainImageFindsAllRamAsItWas() {
    try (Sec2410 chip = Checkout.builder("hello-spi.elf").set("ram.random", "true").build()) {
      Supplier<List<byte[]>> ram =
          () ->
              List.of(
                  chip.readBytes(0x2_0000, 96 << 10),
                  chip.readBytes(0x6_0000, 32 << 10),
                  chip.readBytes(0x2000_4000, 10 << 10));
      List<byte[]> before = ram.get();
      chip.runUntil(Until.symbol("Reset_Handler"));
      assertThat(ram.get()).containsExactlyElementsOf(before);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain", "spi", "sd", "usb"})
  void theFirmwareFindsTheRegistersAsAResetLeavesThem(String way) throws IOException {
    Forge forge = new Forge(5).secure();
    switch (way) {
      case "plain" ->
          bench.spi(new Forge(5).with(it -> it.payload.putInt(4, 0x6000_0009)).payload.array());
      case "spi" -> bench.secure().spi(forge.bytes());
      case "sd" -> bench.secure().sd1(new byte[0]).sd2(forge.bytes());
      default -> bench.secure();
    }
    try (Sec2410 chip = bench.builder().build()) {
      Map<String, Integer> atReset = registers(chip);
      if (way.equals("usb")) {
        chip.usb().bootloader().download(BootImage.of(forge.bytes()), Bootloader.Target.RAM);
        chip.usb().bootloader().endUpdate();
      }
      chip.runUntil(Until.address(way.equals("plain") ? 0x6000_0008 : Forge.CODE + 8));

      assertThat(chip.read("CLK.DEV_CLK_EN")).as("only SPI_CLK_EN").isEqualTo(1 << 10);
      assertThat(chip.read("SCB.VTOR")).isEqualTo(way.equals("plain") ? 0x6000_0000 : Forge.CODE);
      assertThat(chip.register(CoreRegister.SP)).isEqualTo(0x6_8000);
      assertThat(chip.register(CoreRegister.PRIMASK)).isZero();
      assertThat(chip.readBytes(0x2000_4000, 10 << 10)).containsOnly(0);
      Map<String, Integer> changed = registers(chip);
      changed.entrySet().removeAll(atReset.entrySet());
      // The exceptions that docs/boot.md lists.
      String left =
          switch (way) {
            case "plain" -> "";
            case "spi" -> "|SPI\\..*";
            case "sd" -> "|SD[12]\\..*";
            default -> "|SIE.(SIE_CONF|USB_CONF|EP0_.*_(INT|MTU))|PHY.AFE_STATUS";
          };
      String used = way.equals("plain") ? "" : "|OTP.(RD|WR)_DATA.*|AES.CSR_ADDR";
      changed.keySet().removeIf(name -> name.matches("CLK.DEV_CLK_EN|SCB.VTOR" + used + left));
      assertThat(changed).isEmpty();
    }
  }

  /** Each byte of each register of the reference, by a debugger's read. */
  private static Map<String, Integer> registers(Sec2410 chip) throws IOException {
    Pattern row =
        Pattern.compile(
            "\\| `0x(\\w+)` \\| \\*\\*(\\w+)(?:\\[0\\.\\.(\\d+)\\])?\\*\\* \\| (\\d+):0.*");
    Map<String, Integer> values = new TreeMap<>();
    String block = "";
    for (String line : Files.readAllLines(Checkout.ROOT.resolve("docs/registers.md"))) {
      Matcher match = row.matcher(line);
      if (line.startsWith("## ")) {
        block = line.substring(3);
      } else if (match.matches() && !block.equals("DWT")) {
        int count = match.group(3) == null ? 1 : Integer.parseInt(match.group(3)) + 1;
        int bytes = count * (Integer.parseInt(match.group(4)) + 1) / 8;
        int address = Integer.parseUnsignedInt(match.group(1), 16);
        values.put(block + "." + match.group(2), Arrays.hashCode(chip.readBytes(address, bytes)));
      }
    }
    assertThat(values).containsKeys("GPIO.PU", "NVIC.ISER", "SIE.SIE_CONF");
    return values;
  }

  @Test
  void theRomFitsIn32KiB() {
    try (Sec2410 chip = bench.builder().build()) {
      assertThat(chip.readBytes(32 << 10, 32 << 10)).containsOnly(chip.read8(0xFFFC));
      assertThat(chip.read32(4)).as("the reset vector").isBetween(1, 32 << 10);
    }
  }
}
