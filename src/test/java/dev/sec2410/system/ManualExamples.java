package dev.sec2410.system;

import static dev.sec2410.Until.console;
import static dev.sec2410.Until.symbol;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.Baseline;
import dev.sec2410.BootImage;
import dev.sec2410.Bootloader;
import dev.sec2410.CallResult;
import dev.sec2410.Campaign;
import dev.sec2410.CardFaults;
import dev.sec2410.Coverage;
import dev.sec2410.Fault;
import dev.sec2410.Pin;
import dev.sec2410.Profile;
import dev.sec2410.ReaderHost;
import dev.sec2410.ReaderHost.CardAction;
import dev.sec2410.ReaderHost.Protocol;
import dev.sec2410.SdCard;
import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.Snapshot;
import dev.sec2410.Sweep;
import dev.sec2410.Trace;
import dev.sec2410.Until;
import dev.sec2410.UsbDisk;
import dev.sec2410.UsbHost;
import dev.sec2410.UsbStorage;
import dev.sec2410.UsbStorage.Exchange;
import dev.sec2410.UsbStorage.Status;
import dev.sec2410.VirtualCard;
import dev.sec2410.junit.BeforeChip;
import dev.sec2410.junit.ScenarioTests;
import dev.sec2410.junit.WithChip;
import dev.sec2410.smartcardio.ReaderProvider;
import dev.sec2410.system.AppletTest.Purse;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.smartcardio.CardChannel;
import javax.smartcardio.CardException;
import javax.smartcardio.CardTerminal;
import javax.smartcardio.CommandAPDU;
import javax.smartcardio.TerminalFactory;
import nano102.Nano102;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The manual's Java, with what it leaves out. Its paths are relative, so {@link ManualJavaTest}
 * runs it in a process with a folder of its own.
 */
@EnabledIfSystemProperty(named = ManualJavaTest.LAUNCHED, matches = "true")
class ManualExamples {
  private static final String AID = "A0 00 00 00 62 03 01";
  private static final String SELECT = "00 A4 04 00 07 " + AID;

  private final Path image = Path.of("firmware/images/reader.elf");
  private final Path token = Path.of("firmware/images/token.elf");

  @Test
  void api() {
    try (Sec2410 chip =
        Sec2410.builder().firmware(Path.of("firmware/images/checksum.elf")).build()) {
      chip.runUntil(symbol("main"));
      chip.writeBytes("buffer", "123456789".getBytes(UTF_8));
      CallResult crc = chip.call("crc32", chip.addressOf("buffer"), 9);
      assertThat(crc.value()).isEqualTo(0xCBF43926);
      chip.runUntil(console("cbf43926"), Duration.ofMillis(500));
    }
  }

  @Test
  void lookingInside() {
    try (Sec2410 chip = Sec2410.builder().firmware(Path.of("firmware/images/hello.elf")).build()) {
      Trace.waveform(chip, Path.of("hello.vcd"), "UART_*");
      Coverage coverage = Coverage.start(chip);
      chip.run();
      coverage.save(Path.of("hello.info"));
    }
    assertThat(Path.of("hello.vcd")).content().contains("UART_TX").doesNotContain("SC_IO");
    assertThat(Path.of("hello.info")).content().contains("FNDA:1,main");
  }

  @Test
  @WithChip
  void boot(Sec2410 chip) {
    Path file = Path.of("hello.img");
    BootImage.pack(Path.of("firmware/images/hello-ram.elf")).save(file);

    Bootloader bootloader = chip.usb().bootloader();
    bootloader.requestUpdate();
    bootloader.download(BootImage.read(file), Bootloader.Target.SPI);
    bootloader.endUpdate();

    chip.runUntil(console("Hello"));
  }

  @Test
  void campaigns() {
    Campaign.of(
            Sec2410.builder()
                .firmware(Path.of("examples/card-parity/sdk.elf"))
                .card(VirtualCard::t0))
        .setUp(chip -> chip.runUntil(console("card ready")))
        .sweep(CardFaults.parityError(), Sweep.characters())
        .run()
        .requirePassed();
  }

  @Test
  void cardsOfYourOwn() {
    Sec2410Builder builder = Sec2410.builder().firmware(image);
    builder.card(() -> VirtualCard.of("3B 80 01 81", command -> new byte[] {(byte) 0x90, 0}));
    builder.card(() -> VirtualCard.applet("A0 00 00 00 62 03 01", Purse.class).withAtr("3B 00"));

    try (Sec2410 chip = builder.build()) {
      requireSelects(chip);
    }
  }

  private static void requireSelects(Sec2410 chip) {
    ReaderHost reader = ReaderHost.overUart(chip);
    reader.connect();
    assertThat(reader.transmit(SELECT).status()).isEqualTo(0x9000);
  }

  @Test
  @WithChip(firmware = "examples/card-parity/sdk.elf", card = "t0")
  void cardFaults(Sec2410 chip) {
    chip.runUntil(console("card ready"));
    chip.inject(CardFaults.parityError().onCharacter(3));
    chip.inject(Fault.parse("card.stall apdu=2 for=3s"));
    chip.runUntil(console("read: Hello"));
    assertThat(chip.time()).isGreaterThan(Duration.ofSeconds(3));
  }

  @Test
  @WithChip(firmware = "firmware/images/hello.elf")
  void coverage(Sec2410 chip) {
    Coverage earlier = Coverage.start(chip);
    chip.runUntil(symbol("main"));
    earlier.stop();

    Coverage coverage = Coverage.start(chip);
    chip.run();
    Coverage.merge(List.of(coverage, earlier)).save(Path.of("coverage.info"));

    assertThat(Path.of("coverage.info")).content().contains("FNDA:1,Reset_Handler", "FNDA:1,main");
  }

  @Test
  @WithChip(firmware = "firmware/images/checksum.elf", limitMillis = 20)
  void profiles(Sec2410 chip) {
    Command.sec2410(
            "run", "firmware/images/checksum.elf", "--max-time=20ms", "--save-baseline=cycles.tsv")
        .expect(124);

    Profile profile = Profile.start(chip);
    chip.run();
    assertThat(profile.function("crc32").total()).isLessThan(1000);
    assertThat(profile.worstLatencies().get("SysTick")).isLessThan(20);
    Baseline.read(Path.of("cycles.tsv")).requireWithin(profile, 2);
  }

  @Test
  void reader() {
    try (Sec2410 chip = Sec2410.builder().firmware(image).card(VirtualCard::t1).build()) {
      ReaderHost reader = ReaderHost.overUart(chip);
      assertThat(reader.connect()).isEqualTo(Protocol.T1);
      assertThat(reader.transmit("00 A4 00 0C 02 00 01").status()).isEqualTo(0x9000);
      assertThat(reader.transmit("00 B0 00 00 05").data()).asString().isEqualTo("Hello");
      reader.disconnect(CardAction.UNPOWER);
    }
  }

  @Test
  @WithChip(firmware = "firmware/images/reader.elf", card = "t1")
  @SuppressWarnings("try")
  void smartcardio(Sec2410 chip) throws CardException {
    try (ReaderProvider provider = new ReaderProvider(ReaderHost.overUart(chip)).install()) {
      CardTerminal terminal = TerminalFactory.getDefault().terminals().list().get(0);
      CardChannel channel = terminal.connect("*").getBasicChannel();
      assertThat(channel.transmit(new CommandAPDU(0, 0xA4, 0, 0x0C, new byte[] {0, 1})).getSW())
          .isEqualTo(0x9000);
    }
  }

  @Test
  void sdCards() throws IOException {
    Files.write(Path.of("fat.img"), new byte[1 << 20]);
    try (Sec2410 chip =
        Sec2410.builder()
            .firmware(token)
            .sd1(SdCard.image(Path.of("fat.img")))
            .sd2(SdCard.blank(8L << 30).withType(SdCard.Type.EMMC))
            .build()) {
      chip.sdSlot(1).after(Duration.ofMillis(80)).remove();
      chip.runFor(Duration.ofMillis(100));
      assertThat(chip.sdSlot(2).read(0, 1)).hasSize(512);
      assertThat(chip.sdSlot(1).isOccupied()).isFalse();
    }
  }

  @Test
  @WithChip(firmware = "firmware/images/hello.elf")
  void snapshots(Sec2410 chip) {
    chip.runUntil(symbol("main"));
    try (Sec2410 other = Sec2410.builder().firmware(Path.of("firmware/images/hello.elf")).build()) {
      Snapshot booted = chip.snapshot();
      chip.restore(booted);
      booted.save(Path.of("booted.snap"));
      other.restore(Snapshot.read(Path.of("booted.snap")));
      assertThat(other.cycles()).isPositive().isEqualTo(chip.cycles());
    }
  }

  @Test
  void usb() {
    byte[] sector = "a sector".repeat(64).getBytes(UTF_8);
    try (Sec2410 chip =
        Sec2410.builder()
            .firmware(token)
            .sd1(SdCard.blank(64 << 20))
            .card(VirtualCard::t1)
            .build()) {
      UsbHost usb = chip.usb();
      assertThat(usb.enumerate().interfaceClasses()).containsExactly(0x08, 0x0B);

      UsbDisk disk = usb.storage().disk(0);
      disk.write(100, sector);
      assertThat(chip.sdSlot(1).read(100, 1)).isEqualTo(sector);

      ReaderHost reader = ReaderHost.overUsb(chip);
      reader.connect();
      assertThat(reader.transmit("00 A4 00 0C 02 00 01").status()).isEqualTo(0x9000);
    }
  }

  @Test
  @WithChip(firmware = "firmware/images/token.elf")
  void bulkOnlyTransport(Sec2410 chip) {
    UsbHost usb = chip.usb();
    usb.enumerate();

    UsbStorage storage = usb.storage();
    byte[] inquiry = {0x12, 0, 0, 0, 36, 0};
    Exchange seen = storage.exchange(storage.cbw(0, true, 64, inquiry));
    assertThat(seen.status()).isEqualTo(Status.PASSED);
    assertThat(seen.residue()).isEqualTo(64 - 36);
  }

  @Test
  @WithChip(firmware = "firmware/images/gpio.elf")
  void pins(Sec2410 chip) {
    List<Long> blinks = new ArrayList<>();
    chip.pin("LED0").onChange((high, cycle) -> blinks.add(cycle));

    Pin button = chip.pin("GPIO3");
    button.drive(false);
    button.after(Duration.ofMillis(20)).release();
    chip.runUntil(Until.pin("LED0", true));

    assertThat(blinks).hasSize(1);
  }

  @Test
  void spiDevice() {
    Sec2410Builder builder = Sec2410.builder().firmware(image);
    builder.spiDevice("GPIO7", () -> (value, cycle) -> value + 1);
    try (Sec2410 chip = builder.build()) {
      assertThat(chip.pin("GPIO7").isHigh()).isTrue();
    }
  }

  @Test
  void nano102() {
    Sec2410Builder builder =
        Sec2410.builder().firmware(Path.of("examples/nano102/reader.elf")).card(VirtualCard::t1);
    try (Sec2410 chip = Nano102.mount(builder).build()) {
      chip.run();
      assertThat(chip.console()).contains("90 00");
    }
  }

  @Nested
  @WithChip(firmware = "build/reader.elf", card = "t0")
  class ReaderTest {
    @BeforeEach
    void activate(Sec2410 chip) {
      chip.runUntil(console("ATR ok"));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 5, 6})
    void recoversFromAParityError(int character, Sec2410 chip) {
      chip.inject(CardFaults.parityError().onCharacter(character));
      chip.runUntil(console("Hello from a virtual card!"));
    }
  }

  @Nested
  @WithChip(firmware = "firmware/images/reader.elf")
  class SettingsInCode {
    @BeforeChip
    void setUp(Sec2410Builder builder, @TempDir Path folder) {
      builder.card(() -> VirtualCard.applet(AID, Purse.class)).semihostingDir(folder);
    }

    @Test
    void theAppletAnswers(Sec2410 chip) {
      requireSelects(chip);
    }
  }

  @TestFactory
  Stream<DynamicTest> scenarios() {
    return ScenarioTests.from("src/test/scenarios");
  }
}
