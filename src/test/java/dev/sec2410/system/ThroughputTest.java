package dev.sec2410.system;

import static dev.sec2410.system.Token.SECTOR;
import static java.time.Duration.ofNanos;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.sec2410.SdCard;
import dev.sec2410.SdCard.Latency;
import dev.sec2410.Sec2410;
import dev.sec2410.UsbDisk;
import dev.sec2410.UsbHost.Speed;
import dev.sec2410.UsbTransfer;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Megabytes a second of chip time, between the host and a card. */
class ThroughputTest {
  private static final SdCard EMMC = SdCard.blank(8L << 30).withType(SdCard.Type.EMMC);
  private static final int COMMAND = 64 * 1024;

  /** At 48 MHz, a block takes a start bit, its data, a CRC of 16 bits and an end bit. */
  private static double cardBusLimit(int lines) {
    return 48.0 * SECTOR / (SECTOR * 8.0 / lines + 18);
  }

  private record Rates(double write, double read) {
    static Rates of(SdCard card, Speed speed, int lun, int commands) {
      try (Token token = Token.of(Token.builder().sd1(card).sd2(card), speed)) {
        UsbDisk disk = token.disk(lun).withCommandSize(COMMAND);
        byte[] data = Token.sectors(commands * COMMAND / SECTOR, lun);
        disk.blockSize();
        long start = token.chip().cycles();
        disk.write(0, data);
        long written = token.chip().cycles();
        assertThat(Arrays.equals(disk.read(0, data.length / SECTOR), data)).isTrue();
        double scaled = 60.0 * data.length;
        return new Rates(scaled / (written - start), scaled / (token.chip().cycles() - written));
      }
    }
  }

  @Test
  void anEightBitMmcSustainsTheDatasheets35WithAndWithoutAes() {
    Rates plain = Rates.of(EMMC, Speed.HIGH, 0, 8);
    Rates ciphered = Rates.of(EMMC, Speed.HIGH, 1, 8);

    assertThat(List.of(plain.read, plain.write, ciphered.read, ciphered.write))
        .allSatisfy(rate -> assertThat(rate).isBetween(35.0, cardBusLimit(8)));
    assertThat(ciphered.read).isCloseTo(plain.read, withinPercentage(0.5));
    assertThat(ciphered.write).isCloseTo(plain.write, withinPercentage(0.5));
  }

  @Test
  void fourLinesLimitAnSdCard() {
    assertThat(Rates.of(SdCard.blank(8L << 30), Speed.HIGH, 0, 4).read)
        .isBetween(0.85 * cardBusLimit(4), cardBusLimit(4));
  }

  /** USB 2.0, table 5-9. */
  @Test
  void fullSpeedLimitsBothDirections() {
    Rates rates = Rates.of(EMMC, Speed.FULL, 0, 1);
    assertThat(rates.read).isBetween(1.15, 1.216);
    assertThat(rates.write).isBetween(1.15, 1.216);
  }

  @Test
  void eachBlockCostsTheCardsLatencies() {
    SdCard slow =
        EMMC.withLatency(Latency.WRITE_BUSY, ofNanos(30_000))
            .withLatency(Latency.READ_GAP, ofNanos(10_000));
    SdCard slower =
        EMMC.withLatency(Latency.WRITE_BUSY, ofNanos(50_000))
            .withLatency(Latency.READ_GAP, ofNanos(40_000));
    Rates first = Rates.of(slow, Speed.HIGH, 0, 2);
    Rates second = Rates.of(slower, Speed.HIGH, 0, 2);

    assertThat(SECTOR / second.write - SECTOR / first.write).isCloseTo(20, within(0.3));
    assertThat(SECTOR / second.read - SECTOR / first.read).isCloseTo(30, within(0.3));
  }

  /** Datasheet 21.3. */
  @Test
  void theProcessorWaitsForTheBufferRamWhileDmaUsesIt() {
    try (Token token = Token.of(Token.builder().sd1(EMMC))) {
      Sec2410 chip = token.chip();
      int[] copy = {0x0006_6000, 0x2000_4000, 2048};
      long alone = chip.call("memcpy", copy).cycles();

      token
          .usb()
          .write(
              2, token.storage().cbw(0, true, COMMAND, Token.hex("28 00 00 00 00 00 00 00 80 00")));
      UsbTransfer read = token.usb().startRead(0x82, COMMAND);
      chip.runFor(ofNanos(300_000));

      assertThat(chip.call("memcpy", copy).cycles()).isGreaterThan(alone * 11 / 10);
      assertThat(read.await()).hasSize(COMMAND);
    }
  }
}
