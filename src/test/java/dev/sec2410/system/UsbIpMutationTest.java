package dev.sec2410.system;

import static dev.sec2410.system.UsbIpClient.HEX;
import static dev.sec2410.system.UsbIpClient.NO_SETUP;
import static dev.sec2410.system.UsbIpClient.RET_UNLINK;
import static dev.sec2410.system.UsbIpClient.attached;
import static dev.sec2410.system.UsbIpServerTest.CARD_IS_OFF;
import static dev.sec2410.system.UsbIpServerTest.SLOT_STATUS;
import static dev.sec2410.system.UsbIpServerTest.TOKEN;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.EOFException;
import java.io.IOException;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Whatever a client sends, the server answers or hangs up, and then serves the next. */
@Tag("any-engine")
class UsbIpMutationTest {
  private static final int HEADER = 48;

  // Offsets in a command's header, and in a reply's.
  private static final int DIRECTION = 0x0C;
  private static final int STATUS = 0x14;
  private static final int LENGTH = 0x18;
  private static final int PACKETS = 0x20;

  private record Submission(int endpoint, int length, String setup, String data) {}

  private static final List<Submission> SUBMISSIONS =
      List.of(
          new Submission(0x80, 18, "80 06 00 01 00 00 12 00", ""),
          new Submission(0x80, 255, "80 06 00 02 00 00 FF 00", ""),
          new Submission(0x00, 0, "00 09 01 00 00 00 00 00", ""),
          new Submission(0x00, 0, "01 0B 00 00 01 00 00 00", ""),
          new Submission(0x00, 0, "02 01 00 00 82 00 00 00", ""),
          new Submission(0x00, 0, "00 05 07 00 00 00 00 00", ""),
          new Submission(0x00, 2, "21 01 00 00 01 00 02 00", "01 02"),
          new Submission(0x03, 10, NO_SETUP, SLOT_STATUS),
          new Submission(0x83, 512, NO_SETUP, ""),
          new Submission(0x81, 8, NO_SETUP, ""),
          new Submission(
              0x02,
              31,
              NO_SETUP,
              "55 53 42 43 07 00 00 00 00 02 00 00 80 00 0A 28 00 00 00 00 04 00 00 01"
                  + " 00".repeat(7)),
          new Submission(0x82, 512, NO_SETUP, ""),
          new Submission(0x82, 13, NO_SETUP, ""),
          new Submission(0x85, 64, NO_SETUP, ""));

  private final Mutator mutator = new Mutator();
  private final Served run = UsbIpServerTest.serve(TOKEN, "--card", "t1", "--sd1", "blank:1MiB");

  /** Whether the pending submissions are reads, by their seqnums. */
  private final Map<Integer, Boolean> pending = new HashMap<>();

  private int port;
  private int accepted;
  private int refused;

  @BeforeEach
  void awaitThePort() throws Exception {
    port = UsbIpServerTest.portOf(run);
  }

  @AfterEach
  void aGoodClientIsStillServed() throws Exception {
    try (run) {
      try (UsbIpClient client = attached(port)) {
        assertThat(client.ccid(SLOT_STATUS)).startsWith(CARD_IS_OFF);
      } finally {
        run.interrupt().expect(124);
      }
    }
  }

  @Test
  void commandsWhoseDataMatchesTheirLength() throws IOException {
    for (int left = Mutator.rounds(100); left > 0; ) {
      try (UsbIpClient client = attached(port)) {
        pending.clear();
        while (left-- > 0) {
          byte[] mutant = mutant(client, SUBMISSIONS.get(left % SUBMISSIONS.size()));
          client.send(mutant);
          // Each round trip lets a millisecond pass, and the second cancels what is still pending.
          readUpTo(client, client.unlink(0));
          readUpTo(client, client.unlink(ByteBuffer.wrap(mutant).getInt(4)));
        }
      } catch (EOFException | SocketException dropped) {
        refused++;
      }
    }
    requireBothOutcomes();
  }

  @Test
  void brokenFraming() throws IOException {
    for (int round = 0; round < Mutator.rounds(12); round++) {
      try (UsbIpClient client = attached(port)) {
        byte[] unlink = client.header(0, 0, 0, NO_SETUP).putInt(0, 2).array();
        byte[] submit = bytesOf(client, SUBMISSIONS.get(round % SUBMISSIONS.size()));
        ByteBuffer stream = ByteBuffer.allocate(HEADER + submit.length).put(unlink).put(submit);
        count(answerTo(client, mutator.mutate(stream.array())).length > 0);
      }
    }
    requireBothOutcomes();
  }

  @Test
  void requestsForTheListAndTheDevice() throws IOException {
    for (int round = 0; round < Mutator.rounds(40); round++) {
      String request = round % 4 == 0 ? "01 11 80 03 00 00 00 00 31 2D 31" : "01 11 80 05";
      byte[] bytes = Arrays.copyOf(HEX.parseHex(request), round % 4 == 0 ? 40 : 16);
      try (UsbIpClient client = new UsbIpClient(port)) {
        count(answerTo(client, mutator.mutate(bytes)).length > 312);
      }
    }
    requireBothOutcomes();
  }

  @Test
  void aClientThatLeavesManyCommandsBehindDoesNotKeepTheDeviceBusy() throws IOException {
    try (UsbIpClient client = attached(port)) {
      ByteBuffer reads = ByteBuffer.allocate(1000 * HEADER);
      while (reads.hasRemaining()) {
        reads.put(client.header(0x83, 0, 512, NO_SETUP).array());
      }
      client.send(reads.array());
    }
    try (UsbIpClient next = new UsbIpClient(port)) {
      assertThat(next.askFor("1-1")).isZero();
    }
  }

  private void count(boolean isAccepted) {
    accepted += isAccepted ? 1 : 0;
    refused += isAccepted ? 0 : 1;
  }

  private void requireBothOutcomes() {
    assertThat(accepted).as("accepted").isPositive();
    assertThat(refused).as("refused").isPositive();
  }

  private static byte[] answerTo(UsbIpClient client, byte[] bytes) throws IOException {
    client.send(bytes);
    client.finishSending();
    return client.rest();
  }

  private static byte[] bytesOf(UsbIpClient client, Submission good) {
    byte[] data = HEX.parseHex(good.data());
    return ByteBuffer.allocate(HEADER + data.length)
        .put(client.header(good.endpoint(), 0, good.length(), good.setup()).array())
        .put(data)
        .array();
  }

  /** It keeps the command, the seqnum and the devid, and mostly the endpoint and the length. */
  private byte[] mutant(UsbIpClient client, Submission submission) {
    byte[] good = bytesOf(client, submission);
    int from = mutator.below(4) == 0 ? DIRECTION : LENGTH + 4;
    byte[] rest = mutator.mutate(Arrays.copyOfRange(good, from, good.length));
    ByteBuffer mutant = ByteBuffer.allocate(1 << 17).put(good, 0, from).put(rest);
    boolean isRead = mutant.getInt(DIRECTION) != 0;
    int written = isRead ? 0 : mutant.getInt(LENGTH) & 0xFFFF;
    mutant.putInt(LENGTH, isRead ? mutant.getInt(LENGTH) : written);
    // Descriptors follow only for an endpoint that may be isochronous, as one that is unknown.
    boolean isUnknown = mutant.getInt(DIRECTION + 4) > 3;
    int packets = isUnknown ? mutant.getInt(PACKETS) & 0x7FF : 0;
    mutant.putInt(PACKETS, packets);
    pending.put(mutant.getInt(4), isRead);
    return Arrays.copyOf(mutant.array(), HEADER + written + 16 * packets);
  }

  private void readUpTo(UsbIpClient client, int unlink) throws IOException {
    for (ByteBuffer reply = client.take(HEADER); ; reply = client.take(HEADER)) {
      if (reply.getInt(0) != RET_UNLINK) {
        Boolean isRead = pending.remove(reply.getInt(4));
        assertThat(isRead).as("the submission of a reply").isNotNull();
        assertThat(reply.getInt(STATUS)).isBetween(-121, 0);
        int descriptors = 16 * Math.max(reply.getInt(PACKETS), 0);
        client.take((isRead ? reply.getInt(LENGTH) : 0) + descriptors);
        count(reply.getInt(STATUS) == 0);
      } else if (reply.getInt(4) == unlink) {
        return;
      }
    }
  }
}
