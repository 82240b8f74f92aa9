package dev.sec2410.system;

import static dev.sec2410.system.Token.hex;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.sec2410.ReaderHost;
import dev.sec2410.Sec2410;
import dev.sec2410.UsbException;
import dev.sec2410.UsbHost;
import dev.sec2410.UsbTransfer;
import dev.sec2410.VirtualCard;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

/** The token as a whole device: chapter 9 of USB 2.0, suspend, and both functions at once. */
class TokenDeviceTest {
  private static final int SIE_CONF = 0x4000_2C02;
  private static final int RESUME = 0x02;
  private static final int SIE_SRC = 0x4000_2C0A;
  private static final int SUSPEND = 0x10;

  private static void assertStalls(Runnable request) {
    assertThat(catchThrowableOfType(UsbException.class, request::run))
        .extracting(UsbException::reason)
        .isEqualTo(UsbException.Reason.STALLED);
  }

  @Test
  void itFollowsTheStandardRequests() {
    try (Token token = Token.of(Token.builder())) {
      UsbHost usb = token.usb();
      byte[] high = usb.controlIn(0x80, 6, 0x0200, 0, 0xFFFF);
      assertThat(high).hasSize(9 + 9 + 2 * 7 + 9 + 54 + 3 * 7);
      assertThat(usb.controlIn(0x80, 6, 0x0200, 0, 64)).isEqualTo(Arrays.copyOf(high, 64));
      assertThat(usb.controlIn(0x80, 6, 0x0600, 0, 10))
          .isEqualTo(hex("0A 06 00 02 00 00 00 40 01 00"));
      assertThat(usb.controlIn(0x80, 6, 0x0700, 0, 255))
          .startsWith(9, 7)
          .containsSequence(hex("07 05 82 02 40 00 00"));
      assertThat(usb.controlIn(0x80, 0, 0, 0, 2)).as("bus-powered").containsExactly(0, 0);
      for (int missing : new int[] {0x0201, 0x03EE, 0x0400, 0x0F00}) {
        assertStalls(() -> usb.controlIn(0x80, 6, missing, 0, 18));
      }
      assertStalls(() -> usb.controlOut(0x00, 7, 0x0100, 0, new byte[18]));
      assertStalls(() -> usb.controlOut(0x01, 11, 1, 0));

      for (int endpoint : new int[] {0x02, 0x82, 0x03, 0x83, 0x81}) {
        usb.controlOut(0x02, 3, 0, endpoint);
        assertThat(usb.controlIn(0x82, 0, 0, endpoint, 2)).containsExactly(1, 0);
        usb.clearHalt(endpoint);
        assertThat(usb.controlIn(0x82, 0, 0, endpoint, 2)).containsExactly(0, 0);
      }
      token.assertWorks(0);
      usb.controlOut(0x01, 11, 0, 0);
      token.assertWorks(0);
      usb.controlOut(0x00, 9, 0, 0);
      assertThat(usb.controlIn(0x80, 8, 0, 0, 1)).containsExactly(0);
      assertStalls(() -> usb.controlIn(0xA1, 0xFE, 0, 0, 1));
      usb.controlOut(0x00, 9, 1, 0);
      token.assertWorks(1);
    }
  }

  /** 16.1.9.2: the SIE tells of a suspend after 5 ms. */
  @Test
  void aCommandGoesOnAfterASuspend() {
    try (Token token = Token.of(Token.builder())) {
      Sec2410 chip = token.chip();
      byte[] data = Token.sectors(8, 1);
      token.disk(1).write(0, data);
      byte[] read = hex("28 00 00 00 00 00 00 00 08 00");
      token.usb().write(0x02, token.storage().cbw(1, true, data.length, read));
      chip.write8(SIE_SRC, SUSPEND);

      token.usb().suspend();
      chip.runFor(ofMillis(4));
      assertThat(chip.read8(SIE_SRC) & SUSPEND).isZero();
      chip.runFor(ofMillis(2));
      assertThat(chip.read8(SIE_SRC) & SUSPEND).isNotZero();
      token.usb().resume();

      assertThat(token.usb().read(0x82, data.length)).isEqualTo(data);
      assertThat(token.usb().read(0x82, 13)).endsWith(0, 0, 0, 0, 0);
    }
  }

  /** The firmware never wakes the host, so the test sets RESUME in its place. */
  @Test
  void aRemoteWakeUpNeedsTheHostsLeave() {
    try (Token token = Token.of(Token.builder())) {
      assertThat(wakesTheHost(token)).isFalse();
      token.usb().resume();
      token.usb().controlOut(0x00, 3, 1, 0);
      assertThat(wakesTheHost(token)).isTrue();
      token.assertWorks(1);
    }
  }

  private static boolean wakesTheHost(Token token) {
    Sec2410 chip = token.chip();
    token.usb().suspend();
    chip.runFor(ofMillis(6));
    chip.write8(SIE_CONF, chip.read8(SIE_CONF) | RESUME);
    chip.runFor(ofMillis(2));
    chip.write8(SIE_CONF, chip.read8(SIE_CONF) & ~RESUME);
    chip.runFor(ofMillis(30));
    return !token.usb().isSuspended();
  }

  @Test
  void theDisksAreServedWhileAnApduWaits() {
    try (Token token =
        Token.of(Token.builder().card(() -> VirtualCard.t0().withDelay(ofMillis(100))))) {
      ReaderHost.overUsb(token.chip()).connect();
      token.usb().write(0x03, hex("6F 07 00 00 00 00 77 00 00 00 00 A4 00 0C 02 00 01"));
      UsbTransfer answer = token.usb().startRead(0x83, 512);
      for (int lun = 0; lun < 2; lun++) {
        token.assertWorks(lun);
        token.disk(lun).inquiry();
        token.storage().resetRecovery();
      }
      assertThat(answer.isPending()).isTrue();
      assertThat(answer.await()).isEqualTo(hex("80 02 00 00 00 00 77 00 00 00 90 00"));
    }
  }
}
