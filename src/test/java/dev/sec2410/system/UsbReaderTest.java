package dev.sec2410.system;

import static dev.sec2410.system.UsbBench.blocks;
import static dev.sec2410.system.UsbBench.token;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sec2410.ReaderException;
import dev.sec2410.ReaderException.Reason;
import dev.sec2410.ReaderHost;
import dev.sec2410.Sec2410;
import dev.sec2410.Snapshot;
import dev.sec2410.UsbFaults;
import dev.sec2410.UsbHost.Speed;
import dev.sec2410.VirtualCard;
import dev.sec2410.smartcardio.ReaderProvider;
import java.time.Duration;
import java.util.Arrays;
import javax.smartcardio.CardChannel;
import javax.smartcardio.CardException;
import javax.smartcardio.CardTerminal;
import javax.smartcardio.CommandAPDU;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The reader's host over USB, against the token. */
class UsbReaderTest {
  private static final String SELECT = "00 A4 00 0C 02 00 01";

  private static void fails(Reason reason, ThrowingCallable call) {
    assertThatThrownBy(call)
        .isInstanceOfSatisfying(
            ReaderException.class,
            thrown -> assertThat(thrown.reason()).as(thrown.getMessage()).isEqualTo(reason));
  }

  /**
   * With CCID's 10 bytes and T=1's 4, 44 bytes of data fill a command's packet, and 48 an answer's.
   */
  @Test
  void messagesMayFillTheirLastPacket() {
    VirtualCard echo =
        VirtualCard.of(
            "3B 97 96 81 31 FE 45 53 45 43 32 34 31 30 58",
            command -> Arrays.copyOfRange(command, 5, command.length + 1));
    try (Sec2410 chip = token().card(() -> echo).build()) {
      chip.usb().offer(Speed.FULL);
      ReaderHost reader = ReaderHost.overUsb(chip);
      assertThat(reader.connect()).isEqualTo(ReaderHost.Protocol.T1);
      for (int length : new int[] {43, 44, 45, 47, 48, 49}) {
        byte[] data = Arrays.copyOf(blocks(1), length);
        byte[] command = new CommandAPDU(0x80, 0x10, 0, 0, data, 256).getBytes();
        assertThat(reader.transmit(command).data()).isEqualTo(data);
      }
    }
  }

  /** The host polls only every 100 ms, and the endpoint has a period of 16 ms. */
  @Test
  void aSlotChangeComesByTheInterruptEndpoint() {
    try (Sec2410 chip = token().build()) {
      ReaderHost reader = ReaderHost.overUsb(chip);
      reader.connect();
      Duration start = chip.time();
      chip.cardSlot().after(Duration.ofMillis(10)).remove();
      assertThat(reader.awaitCard(false)).isTrue();
      assertThat(chip.time().minus(start)).isBetween(Duration.ofMillis(10), Duration.ofMillis(60));
      fails(Reason.NO_CARD, () -> reader.transmit(SELECT));
    }
  }

  @Test
  @Tag("slow")
  void aSlowCardIsWaitedForOrAborted() {
    VirtualCard slow = VirtualCard.t0().withDelay(Duration.ofSeconds(8));
    try (Sec2410 chip = token().card(() -> slow).build()) {
      ReaderHost reader = ReaderHost.overUsb(chip);
      reader.connect();
      assertThat(reader.transmit(SELECT).status()).isEqualTo(0x9000);
      fails(Reason.TIMEOUT, () -> reader.within(Duration.ofMillis(100)).transmit(SELECT));
      assertThat(reader.within(Duration.ofMillis(100)).status().name()).startsWith("SEC2410");
    }
  }

  @Test
  void itOutlivesAStallAResetAndASnapshot() {
    try (Sec2410 chip = token().build()) {
      ReaderHost reader = ReaderHost.overUsb(chip);
      reader.connect();
      Snapshot connected = chip.snapshot();
      reader.transmit(SELECT);
      long end = chip.cycles();

      chip.usb().controlOut(0x02, 3, 0, 0x03);
      fails(Reason.DEVICE_ERROR, reader::status);
      chip.inject(UsbFaults.reset().with("endpoint", 0x83));
      fails(Reason.DEVICE_ERROR, reader::status);
      fails(Reason.NOT_READY, () -> reader.transmit(SELECT));
      reader.disconnect();
      reader.connect();
      assertThat(reader.transmit(SELECT).status()).isEqualTo(0x9000);

      chip.restore(connected);
      assertThat(reader.transmit(SELECT).status()).isEqualTo(0x9000);
      assertThat(chip.cycles()).isEqualTo(end);
    }
  }

  @Test
  void smartcardioIsNotMisledByOldNotices() throws CardException {
    try (Sec2410 chip = token().build();
        ReaderProvider provider = new ReaderProvider(ReaderHost.overUsb(chip))) {
      CardTerminal terminal = provider.terminalFactory().terminals().list().get(0);
      assertThat(terminal.isCardPresent()).isTrue();
      for (int i = 0; i < 2; i++) {
        chip.cardSlot().remove();
        chip.runFor(Duration.ofMillis(100));
        chip.cardSlot().putBack();
        chip.runFor(Duration.ofMillis(100));
      }
      CardChannel channel = terminal.connect("*").getBasicChannel();
      for (int i = 0; i < 3; i++) {
        chip.runFor(Duration.ofMillis(20));
        CommandAPDU select = new CommandAPDU(0, 0xA4, 0, 0x0C, new byte[] {0, 1});
        assertThat(channel.transmit(select).getSW()).isEqualTo(0x9000);
      }
    }
  }
}
