package dev.sec2410.system;

import static dev.sec2410.system.Command.sec2410;
import static dev.sec2410.system.UsbIpClient.HEX;
import static dev.sec2410.system.UsbIpClient.NO_SETUP;
import static dev.sec2410.system.UsbIpClient.RET_UNLINK;
import static dev.sec2410.system.UsbIpClient.SHORT_NOT_OK;
import static dev.sec2410.system.UsbIpClient.attached;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.system.UsbIpClient.Reply;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The protocol, against one token that outlives all clients. Statuses are Linux's errnos. */
class UsbIpServerTest {
  static final Path TOKEN = Checkout.image("token.elf");
  static final String DEVICE_DESCRIPTOR = "80 06 00 01 00 00 12 00";
  static final String SLOT_STATUS = "65 00 00 00 00 00 01 00 00 00";
  static final String POWER_ON = "62 00 00 00 00 00 02 00 00 00";

  // RDR_to_PC_SlotStatus, up to bStatus.
  static final String CARD_IS_OFF = "81 00 00 00 00 00 01 01";
  static final String CARD_IS_ON = "81 00 00 00 00 00 01 00";

  private static final String SET_CONFIGURATION = "00 09 01 00 00 00 00 00";

  private static Served run;
  private static int port;

  private final PrintStream standardError = System.err;
  private final ByteArrayOutputStream log = new ByteArrayOutputStream();

  static Served serve(Object image, Object... options) {
    return new Served(InputStream.nullInputStream(), Served.run(image, options, "--usbip", 0));
  }

  static int portOf(Served served) throws Exception {
    return Served.port(UsbIpClient.PORT, served::err);
  }

  @BeforeAll
  static void start() throws Exception {
    run = serve(TOKEN, "--card", "t1", "--sd1", "blank:8MiB");
    port = portOf(run);
  }

  @AfterAll
  static void end() throws Exception {
    assertThat(run.interrupt().expect(124).err()).contains("The run was interrupted.");
  }

  @BeforeEach
  void hearTheLog() {
    System.setErr(new PrintStream(log, true, UTF_8));
  }

  @AfterEach
  void leaveTheLog() {
    System.setErr(standardError);
  }

  /** Writes sectors from the fifth on, and reads them back. */
  static void writeAndRead(UsbIpClient client, int sectors) throws IOException {
    int tries = 0;
    do {
      assertThat(++tries).as("TEST UNIT READY").isLessThan(2000);
      client.command("00 00 00 00 00 00", 0, 0);
    } while (client.status() != 0);
    byte[] data = new byte[512 * sectors];
    new Random(sectors).nextBytes(data);
    String place =
        " 00 00 00 00 04 00 "
            + HEX.formatHex(new byte[] {(byte) (sectors >> 8), (byte) sectors})
            + " 00";
    client.command("2A" + place, 0, data.length);
    assertThat(client.expect(client.write(0x02, 0, data), 0).actualLength()).isEqualTo(data.length);
    assertThat(client.status()).isZero();
    client.command("28" + place, 0x80, data.length);
    Reply read = client.expect(client.read(0x82, SHORT_NOT_OK, data.length), 0);
    assertThat(Arrays.mismatch(HEX.parseHex(read.data()), data)).isEqualTo(-1);
    assertThat(client.status()).isZero();
  }

  @Test
  void theListHasTheConfiguredDeviceWithItsInterfaces() throws IOException {
    byte[] list = UsbIpClient.list(port).array();
    assertThat(HEX.formatHex(list, 0, 12)).isEqualTo("01 11 00 05 00 00 00 00 00 00 00 01");
    assertThat(new String(list, 0x10C, 32, US_ASCII)).isEqualTo("1-1" + "\0".repeat(29));
    assertThat(HEX.formatHex(list, 0x12C, list.length))
        .isEqualTo(
            "00 00 00 01 00 00 00 02 00 00 00 03 12 09 00 01 01 00 00 00 00 01 01 02"
                + " 08 06 50 00 0B 00 00 00");
  }

  @Test
  void controlBulkAndInterruptTransfersReachTheFirmware() throws IOException {
    try (UsbIpClient client = attached(port)) {
      assertThat(client.control(DEVICE_DESCRIPTOR)).startsWith("12 01 00 02 00 00 00 40 09 12 01");
      assertThat(client.control("80 08 00 00 00 00 01 00")).isEqualTo("01");
      assertThat(client.expect(client.read(0x81, 0, 8), 0).data()).isEqualTo("50 03");
      assertThat(client.ccid(SLOT_STATUS)).startsWith(CARD_IS_OFF);
      writeAndRead(client, 3);
    }
    assertThat(log.toString(UTF_8)).isEmpty();
  }

  @Test
  @Tag("slow")
  void aTransferMayBeLongerThanTheSocketsBuffers() throws IOException {
    try (UsbIpClient client = attached(port)) {
      writeAndRead(client, 12_000);
    }
  }

  @Test
  void anUnlinkAnswersForAPendingTransferAndOnlyForItselfOtherwise() throws IOException {
    try (UsbIpClient client = attached(port)) {
      int pending = client.read(0x83, 0, 512);
      int done = client.request(DEVICE_DESCRIPTOR);
      client.expect(done, 0);
      int late = client.unlink(done);
      assertThat(client.next()).isEqualTo(new Reply(RET_UNLINK, late, 0, 0, ""));
      int timely = client.unlink(pending);
      assertThat(client.next()).isEqualTo(new Reply(RET_UNLINK, timely, -104, 0, ""));
      assertThat(client.ccid(SLOT_STATUS)).startsWith(CARD_IS_OFF);
    }
  }

  @Test
  void aTransferThatFailsGetsItsStatusAndTheClientStays() throws IOException {
    try (UsbIpClient client = attached(port)) {
      client.expect(client.request("C0 7F 00 00 00 00 01 00"), -32);
      client.expect(client.read(0x87, 0, 8), -2);
      client.expect(client.write(0x07, 0, new byte[9]), -2);
      ByteBuffer mismatched = client.header(0x80, 0, 8, DEVICE_DESCRIPTOR);
      client.send(mismatched.array());
      client.expect(mismatched.getInt(4), -53);

      client.expect(client.write(0x03, 0, HEX.parseHex(SLOT_STATUS)), 0);
      assertThat(client.expect(client.read(0x83, SHORT_NOT_OK, 512), -121).data())
          .startsWith(CARD_IS_OFF);
      client.expect(client.write(0x03, 0, HEX.parseHex(SLOT_STATUS)), 0);
      client.expect(client.read(0x83, 0, 9), -75);
    }
  }

  @Test
  @Tag("slow")
  void anIsochronousTransferIsRefusedWithItsDescriptors() throws IOException {
    try (UsbIpClient client = attached(port)) {
      ByteBuffer header = client.header(0x05, 0, 3, NO_SETUP).putInt(0x20, 2);
      client.send(header.array());
      client.send(new byte[3]);
      client.send(ByteBuffer.allocate(32).putInt(4, 1).putInt(16, 1).putInt(20, 2).array());
      int[] words = new int[20];
      client.take(80).asIntBuffer().get(words);
      assertThat(words)
          .containsExactly(
              3, header.getInt(4), 0, 0, 0, -22, 0, 0, 2, 2, 0, 0, 0, 1, 0, -22, 1, 2, 0, -22);
      assertThat(client.ccid(SLOT_STATUS)).startsWith(CARD_IS_OFF);
    }
    assertThat(log.toString(UTF_8)).contains("refuses isochronous transfers");
  }

  /** After one exchange both toggles are DATA1, and a side that kept one would lose a message. */
  @ParameterizedTest
  @Tag("slow")
  @CsvSource({
    SET_CONFIGURATION + ", " + SET_CONFIGURATION,
    "01 0B 00 00 01 00 00 00, 01 0B 00 00 01 00 00 00",
    "02 01 00 00 03 00 00 00, 02 01 00 00 83 00 00 00",
    "00 05 09 00 00 00 00 00, " + DEVICE_DESCRIPTOR
  })
  void togglesAndTheAddressSurviveStandardRequests(String one, String other) throws IOException {
    try (UsbIpClient client = attached(port)) {
      client.ccid(SLOT_STATUS);
      client.control(one);
      client.control(other);
      assertThat(client.ccid(SLOT_STATUS)).startsWith(CARD_IS_OFF);
    }
  }

  @Test
  @Tag("slow")
  void aPortResetEndsPendingTransfersAndLeavesTheDeviceEnumerated() throws IOException {
    try (UsbIpClient client = attached(port)) {
      client.ccid(POWER_ON);
      int pending = client.read(0x83, 0, 512);
      int reset = client.request("23 03 04 00 01 00 00 00");
      int next = client.request(DEVICE_DESCRIPTOR);
      client.expect(pending, -108);
      client.expect(reset, 0);
      client.expect(next, 0);
      assertThat(client.ccid(SLOT_STATUS)).startsWith(CARD_IS_OFF);
    }
  }

  @Test
  @Tag("slow")
  void theResetThatLinuxKeepsToItselfIsMadeOnlyAtItsTwoRequests() throws IOException {
    String first = "80 06 00 01 00 00 40 00";
    try (UsbIpClient client = attached(port)) {
      client.control(SET_CONFIGURATION);
      client.ccid(POWER_ON);
      client.control(first);
      assertThat(client.ccid(SLOT_STATUS)).startsWith(CARD_IS_ON);
      client.control(DEVICE_DESCRIPTOR);
      assertThat(client.ccid(SLOT_STATUS)).startsWith(CARD_IS_ON);
      client.control(first);
      client.control(DEVICE_DESCRIPTOR);
      assertThat(client.ccid(SLOT_STATUS)).startsWith(CARD_IS_OFF);
    }
  }

  @Test
  void oneClientHasTheDeviceAndTheNextGetsItAfresh() throws IOException {
    try (UsbIpClient first = attached(port);
        UsbIpClient second = new UsbIpClient(port);
        UsbIpClient astray = new UsbIpClient(port)) {
      assertThat(second.askFor("1-1")).isEqualTo(2);
      assertThat(second.rest()).isEmpty();
      assertThat(astray.askFor("1-10")).isEqualTo(4);
      assertThat(UsbIpClient.list(port).getInt(8)).isOne();
      first.ccid(POWER_ON);
      first.read(0x83, 0, 512);
    }
    try (UsbIpClient next = attached(port)) {
      assertThat(next.ccid(SLOT_STATUS)).startsWith(CARD_IS_OFF);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "47 45 54 20 2F 20 48 54 54 50, 'it speaks version 0x4745, and not 0x0111'",
    "01 11 80 06 00 00 00 00, 0x8006 is neither OP_REQ_DEVLIST nor OP_REQ_IMPORT",
    "01 11 80, 'it has left within a message, 5 bytes short'",
    "01 11 80 03 00 00 00 00, 'it has left within a message, 32 bytes short'"
  })
  void aBadRequestIsNamed(String bytes, String cause) throws IOException {
    try (UsbIpClient client = new UsbIpClient(port)) {
      client.send(HEX.parseHex(bytes));
      client.finishSending();
      assertDropped(client, cause);
    }
  }

  private void assertDropped(UsbIpClient client, String cause) throws IOException {
    assertThat(client.rest()).isEmpty();
    assertThat(log.toString(UTF_8)).contains("A USB/IP client is dropped: " + cause);
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource({
    "0x00, 3, command 3 is neither submit nor unlink",
    "0x04, 1, seqnum 1 is pending already",
    "0x08, 7, devid 0x00000007 is not the device",
    "0x0C, 2, direction 2 is neither 0 nor 1",
    "0x10, 16, endpoint 16 is not 0 to 15",
    "0x18, -1, a transfer of 4294967295 bytes is longer than 16 MiB",
    "0x18, 0x1000001, a transfer of 16777217 bytes is longer than 16 MiB",
    "0x20, 1025, '1025 isochronous packets are more than 1,024'"
  })
  void aBadCommandIsNamed(int offset, int value, String cause) throws IOException {
    try (UsbIpClient client = attached(port)) {
      client.read(0x83, 0, 512);
      client.send(client.header(0x85, 0, 8, NO_SETUP).putInt(offset, value).array());
      assertDropped(client, cause);
    }
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource({"1024, 1", "2, 0x1000000"})
  void pendingTransfersAreBounded(int most, int length) throws IOException {
    try (UsbIpClient client = attached(port)) {
      for (int i = 0; i < most; i++) {
        client.read(0x83, 0, length);
      }
      client.unlink(most);
      assertThat(client.next().status()).isEqualTo(-104);
      client.read(0x83, 0, length);
      client.read(0x83, 0, 1);
      assertDropped(client, "it has more than 1,024 transfers or 32 MiB pending");
    }
  }

  @Test
  @Tag("slow")
  void silentConnectionsKeepNobodyOut() throws IOException {
    List<UsbIpClient> silent = new ArrayList<>();
    try {
      while (silent.size() < 16) {
        silent.add(new UsbIpClient(port));
      }
      assertThat(UsbIpClient.list(port).getInt(8)).isOne();
      assertDropped(silent.get(0), "it is the oldest of more than 16");
    } finally {
      for (UsbIpClient client : silent) {
        client.close();
      }
    }
  }

  @Test
  void whatCannotBeServedIsRefused() {
    assertThat(sec2410("run", TOKEN, "--usbip", port).refusal())
        .contains("cannot serve USB/IP on ");
    assertThat(sec2410("run", TOKEN, "--usbip", "soon").refusal()).contains("--usbip");
    assertThat(sec2410("run", TOKEN, "--usbip", 0, "--replay", TOKEN).refusal())
        .contains("leave out --usbip");
  }
}
