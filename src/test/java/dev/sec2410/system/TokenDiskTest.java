package dev.sec2410.system;

import static dev.sec2410.system.Token.SECTOR;
import static dev.sec2410.system.Token.SECTORS;
import static dev.sec2410.system.Token.hex;
import static dev.sec2410.system.Token.senseOf;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.CoreRegister;
import dev.sec2410.Fault;
import dev.sec2410.SdCard;
import dev.sec2410.SdFaults;
import dev.sec2410.Sec2410;
import dev.sec2410.Snapshot;
import dev.sec2410.Until;
import dev.sec2410.UsbDisk;
import dev.sec2410.UsbFaults;
import dev.sec2410.UsbHost.Speed;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The token's two units, down to the cards. */
class TokenDiskTest {
  @ParameterizedTest
  @CsvSource({
    "SDSC, 2147483648",
    "SDHC, 34359738368",
    "SDXC, 1099511627776",
    "MMC, 1073741824",
    "EMMC, 8589934592"
  })
  void unit0IsTheCardAsItIsUpToItsLastSector(SdCard.Type type, long bytes) {
    try (Token token = Token.of(Token.builder().sd1(SdCard.blank(bytes).withType(type)))) {
      long last = bytes / SECTOR - 1;
      byte[] theirs = Token.sectors(7, 1);
      byte[] ours = Token.sectors(7, 2);
      token.chip().sdSlot(1).write(last - 6, theirs);
      UsbDisk disk = token.disk(0).withCommandSize(2 * SECTOR);

      assertThat(disk.blocks()).isEqualTo(last + 1);
      assertThat(disk.read(last - 6, 7)).isEqualTo(theirs);
      disk.withLongCommands().write(last - 6, ours);
      assertThat(token.chip().sdSlot(1).read(last - 6, 7)).isEqualTo(ours);
      assertThat(senseOf(() -> disk.read(last, 2))).isEqualTo("05/21/00");
      assertThat(senseOf(() -> disk.write(last + 1, new byte[SECTOR]))).isEqualTo("05/21/00");
    }
  }

  /** After a failure, firmware moves the next command's sectors in the FMDU's place. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void unit1IsTheJdksAesOfEachSector(boolean byFirmware, @TempDir Path folder) throws Exception {
    byte[] key = Arrays.copyOf(Token.sectors(1, 3), 32);
    Path otp =
        Files.write(folder.resolve("otp"), ByteBuffer.allocate(0x400).put(0x3E0, key).array());
    Cipher aes = Cipher.getInstance("AES/CBC/NoPadding");
    aes.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(key, "AES"), new IvParameterSpec(new byte[16]));
    byte[] plain = Token.sectors(9, 4);
    byte[] ciphered = new byte[plain.length];
    for (int at = 0; at < plain.length; at += SECTOR) {
      aes.doFinal(plain, at, SECTOR, ciphered, at);
    }
    try (Token token = Token.of(Token.builder().otp(otp))) {
      token.chip().sdSlot(2).write(50, ciphered);
      token.disk(1).blockSize();
      List<Runnable> commands =
          List.of(
              () -> token.disk(1).write(20, plain),
              () -> assertThat(token.disk(1).read(50, 9)).isEqualTo(plain));
      for (Runnable command : commands) {
        if (byFirmware) {
          token.storage().exchange(token.storage().cbw(1, false, 0, hex("FF 00 00 00 00 00")));
        }
        token.chip().runFor(ofMillis(1));
        long before = token.chip().instructions();
        command.run();
        assertThat(token.chip().instructions() - before > plain.length)
            .as("firmware ran an instruction for each byte")
            .isEqualTo(byFirmware);
      }
      assertThat(token.chip().sdSlot(2).read(20, 9)).isEqualTo(ciphered);
      token.assertWorks(0);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "sd.response-crc, 03/11/00, 03/0C/00",
    "sd.no-response, 03/11/00, 03/0C/00",
    "sd.read-crc lba=203, 03/11/00,",
    "sd.no-data lba=203, 03/11/00,",
    "sd.write-crc lba=203, , 03/0C/00",
    "sd.bad-block lba=203, 03/11/00, 03/0C/00",
    "sd.long-busy time=700ms, , 03/0C/00"
  })
  void aCardsFailureIsAMediumErrorAndTheUnitGoesOn(String fault, String ofRead, String ofWrite) {
    try (Token token = Token.of(Token.builder())) {
      UsbDisk disk = token.disk(1);
      disk.blockSize();
      Snapshot start = token.chip().snapshot();
      if (ofRead != null) {
        assertFailsOnce(token, fault, () -> disk.read(200, 8), ofRead);
        token.chip().restore(start);
      }
      if (ofWrite != null) {
        assertFailsOnce(token, fault, () -> disk.write(200, new byte[8 * SECTOR]), ofWrite);
      }
    }
  }

  private static void assertFailsOnce(Token token, String fault, Runnable command, String sense) {
    token.chip().inject(Fault.parse(fault).with("slot", 2));
    assertThat(senseOf(command)).isEqualTo(sense);
    token.chip().runFor(ofMillis(200));
    assertThat(token.disk(1).isReady()).isTrue();
    token.assertWorks(1);
  }

  /** The AES block has taken a packet before its CRC shows, and must not chain the repeat to it. */
  @ParameterizedTest
  @EnumSource(Speed.class)
  void aDamagedPacketOfAnEncryptedWriteSpoilsNothing(Speed speed) {
    try (Token token = Token.of(Token.builder(), speed)) {
      token.disk(1).blockSize();
      token.chip().inject(UsbFaults.crc().with("usb.packet", 3));
      token.assertWorks(1);
      token.chip().requireFaultsFired();
    }
  }

  /** Its data line then rises, as it does when the card has finished. */
  @Test
  void aWriteFailsIfItsCardGoesInTheLastBusyTime() {
    try (Token token = Token.of(Token.builder())) {
      token.disk(0).blockSize();
      token.chip().sdSlot(1).after(Duration.ofNanos(600_000)).remove();
      assertThat(senseOf(() -> token.disk(0).write(0, new byte[SECTOR]))).isEqualTo("02/3A/00");
    }
  }

  @Test
  void aWriteFailsIfTheAesBlockStalls() {
    try (Token token = Token.of(Token.builder().allow("aes-residual"))) {
      token.chip().inject(Fault.parse("aes.stall"));
      assertThat(senseOf(() -> token.disk(1).write(0, new byte[SECTOR]))).isEqualTo("03/0C/00");
      token.disk(1).isReady();
      token.assertWorks(1);
    }
  }

  /** The driver's SWITCH is given a bus width that does not exist. */
  @Test
  void anMmcThatRefusesEightLinesIsUsedOnOne() {
    SdCard card = SdCard.blank(1 << 20).withType(SdCard.Type.EMMC);
    try (Sec2410 chip = Token.builder().sd1(card).build()) {
      do {
        chip.runUntil(Until.symbol("sd_command"));
      } while (chip.register(CoreRegister.R2) != 0x03B7_0200);
      chip.setRegister(CoreRegister.R2, 0x03B7_0F00);
      chip.usb().enumerate();
      new Token(chip, chip.usb(), chip.usb().storage()).assertWorks(0);
    }
  }

  @Test
  void aBusyCardOnlyDelaysAWrite() {
    try (Token token = Token.of(Token.builder())) {
      token.chip().inject(SdFaults.longBusy().with("time", "240ms"));
      Duration start = token.chip().time();
      token.assertWorks(0);
      assertThat(token.chip().time().minus(start)).isBetween(ofMillis(240), ofMillis(245));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aCardThatGoesWithinACommandFailsItAndAnotherIsAnnounced(boolean writes) {
    try (Token token = Token.of(Token.builder())) {
      UsbDisk disk = token.disk(0);
      disk.blockSize();
      token.chip().inject(Fault.parse("sd.removal block=5"));
      Runnable command =
          writes ? () -> disk.write(0, new byte[16 * SECTOR]) : () -> disk.read(0, 16);

      assertThat(senseOf(command)).isEqualTo("02/3A/00");
      assertThat(disk.isReady()).isFalse();
      token.assertWorks(1);

      token.chip().sdSlot(1).insert(SdCard.blank(4L << 20).withType(SdCard.Type.MMC));
      token.chip().runFor(ofMillis(300));
      byte[] write = hex("2A 00 00 00 00 00 00 00 01 00");
      assertThat(senseOf(() -> disk.commandOut(write, new byte[SECTOR]))).isEqualTo("06/28/00");
      assertThat(disk.blocks()).isEqualTo(8192);
      token.assertWorks(0);
    }
  }

  @Test
  void aProtectedCardIsReadButNotWritten() {
    try (Token token = Token.of(Token.builder().sd1(SdCard.blank(1 << 20).withWriteProtection()))) {
      byte[] modeSense = hex("1A 00 3F 00 C0 00");
      assertThat(token.disk(0).commandIn(modeSense, 0xC0)[2]).isEqualTo((byte) 0x80);
      assertThat(token.disk(1).commandIn(modeSense, 0xC0)[2]).isZero();
      assertThat(senseOf(() -> token.disk(0).write(0, Token.sectors(2, 1)))).isEqualTo("07/27/00");
      assertThat(token.disk(0).read(0, 2)).containsOnly(0);
    }
  }

  @Test
  void itDescribesEjectsAndLoadsAUnit() {
    try (Token token = Token.of(Token.builder())) {
      UsbDisk disk = token.disk(1);
      assertThat(disk.inquiry())
          .isEqualTo(new UsbDisk.Inquiry(0, true, "SEC2410", "Encrypted disk", "1.0"));
      assertThat(disk.commandIn(hex("23 00 00 00 00 00 00 00 FC 00"), 0xFC))
          .isEqualTo(hex("00 00 00 08 00 00 08 00 02 00 02 00"));
      assertThat(senseOf(() -> disk.commandOut(hex("FF 00 00 00 00 00")))).isEqualTo("05/20/00");
      assertThat(senseOf(() -> disk.commandIn(hex("12 01 80 00 24 00"), 36))).isEqualTo("05/24/00");
      disk.read(0, 4);
      disk.commandOut(hex("35 00 00 00 00 00 00 00 00 00"));
      disk.read(4, 4);

      disk.commandOut(hex("1B 00 00 00 12 00")); // With a power condition, LOEJ means nothing.
      assertThat(disk.isReady()).isTrue();
      disk.commandOut(hex("1B 00 00 00 02 00"));
      assertThat(senseOf(() -> disk.read(0, 1))).isEqualTo("02/3A/00");
      disk.commandOut(hex("1B 00 00 00 03 00"));
      assertThat(senseOf(disk::blocks)).isEqualTo("02/04/01");
      token.chip().runFor(ofMillis(50));
      assertThat(disk.blocks()).isEqualTo(SECTORS);
      token.assertWorks(1);
    }
  }

  @Tag("slow")
  @Test
  void commandsInAnyOrderLeaveBothUnitsAsTheyWereWritten() {
    Random random = new Random(21);
    byte[][] contents = {Token.sectors(64, 0), Token.sectors(64, 1)};
    try (Token token = Token.of(Token.builder())) {
      token.disk(0).write(0, contents[0]);
      token.disk(1).write(0, contents[1]);
      int next = 0;
      for (int i = 0; i < 200; i++) {
        int lun = random.nextInt(2);
        int first = random.nextBoolean() && next < 56 ? next : random.nextInt(56);
        int count = 1 + random.nextInt(8);
        next = first + count;
        if (random.nextInt(3) == 0) {
          byte[] data = Token.sectors(count, i);
          token.disk(lun).write(first, data);
          System.arraycopy(data, 0, contents[lun], first * SECTOR, data.length);
        } else if (random.nextInt(8) == 0) {
          token.disk(lun).inquiry();
        } else {
          assertThat(token.disk(lun).read(first, count))
              .isEqualTo(Arrays.copyOfRange(contents[lun], first * SECTOR, next * SECTOR));
        }
      }
    }
  }
}
