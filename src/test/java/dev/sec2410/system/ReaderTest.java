package dev.sec2410.system;

import static dev.sec2410.ReaderHost.CardAction.COLD_RESET;
import static dev.sec2410.ReaderHost.CardAction.EJECT;
import static dev.sec2410.ReaderHost.CardAction.NO_RESET;
import static dev.sec2410.ReaderHost.CardAction.UNPOWER;
import static dev.sec2410.ReaderHost.Protocol.RAW;
import static dev.sec2410.ReaderHost.Protocol.T0;
import static dev.sec2410.ReaderHost.Protocol.T1;
import static dev.sec2410.system.CardReader.bytes;
import static dev.sec2410.system.Hosted.HELLO;
import static dev.sec2410.system.Hosted.READ;
import static dev.sec2410.system.Hosted.SELECT;
import static dev.sec2410.system.Hosted.builtIn;
import static dev.sec2410.system.Hosted.failure;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.sec2410.Board;
import dev.sec2410.ReaderAttribute;
import dev.sec2410.ReaderException;
import dev.sec2410.ReaderException.Reason;
import dev.sec2410.ReaderHost;
import dev.sec2410.ReaderHost.CardAction;
import dev.sec2410.ReaderStatus.State;
import dev.sec2410.Sec2410;
import dev.sec2410.Snapshot;
import dev.sec2410.Transcript.Kind;
import dev.sec2410.Until;
import dev.sec2410.VirtualCard;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The host's API through the reference firmware, held to what the card has seen. */
class ReaderTest {
  /** T=0 first and T=1 too, with Fi = 512 and Di = 32. */
  private static final String BOTH = "3B 90 96 80 01 87";

  private static Hosted offeringBoth() {
    return Hosted.strict(() -> VirtualCard.t1().withAtr(BOTH));
  }

  @Test
  void t1IsPreferredAndAgreedByPps() {
    try (Hosted host = offeringBoth()) {
      assertThat(host.reader().connect(COLD_RESET, Set.of(T0, T1, RAW))).isEqualTo(T1);

      assertThat(host.frames("pps")).containsExactly("FF 11 96 78", "FF 11 96 78");
      assertThat(host.greeting()).isEqualTo(HELLO);
      assertThat(host.seen(Kind.COMMAND)).containsExactly(SELECT, READ);
      assertThat(host.chip().uartBytes()).containsSequence(bytes(HELLO));
    }
  }

  @Test
  void theMaskChoosesAndOnlyAResetChangesTheProtocol() {
    try (Hosted host = offeringBoth()) {
      ReaderHost reader = host.reader();
      assertThat(reader.connect(NO_RESET, Set.of(T0))).isEqualTo(T0);
      assertThat(host.greeting()).isEqualTo(HELLO);
      reader.disconnect();

      assertThat(failure(() -> reader.connect(NO_RESET, Set.of(T1))).reason())
          .isEqualTo(Reason.UNSUPPORTED);
      assertThat(reader.connect(CardAction.WARM_RESET, Set.of(T1))).isEqualTo(T1);
      assertThat(host.greeting()).isEqualTo(HELLO);
    }
  }

  @Test
  void rawModePassesBlocksAsTheyAre() {
    try (Hosted host = Hosted.strict(VirtualCard::t1)) {
      assertThat(host.reader().connect(NO_RESET, Set.of(T0, RAW))).isEqualTo(RAW);

      assertThat(host.transmit("00 C1 01 FE 3E")).isEqualTo("00 E1 01 FE 1E");
      assertThat(host.frames("pps")).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource({"NO_RESET, 0, 0, true", "WARM_RESET, 1, 0, false", "COLD_RESET, 1, 1, false"})
  void anActionHappensAtEitherEndOfAConnection(
      CardAction action, int resets, int powerCycles, boolean keepsFile) {
    try (Hosted host = Hosted.strict(() -> VirtualCard.t0().withAtr("3B 90 96 80 1F 04 9D"))) {
      host.connected().transmit(SELECT);
      host.reader().disconnect(action);
      host.reader().connect(action, Set.of(T0));

      assertThat(host.count("rst high")).isEqualTo(1 + 2 * resets);
      assertThat(host.count("vcc off")).isEqualTo(2 * powerCycles);
      assertThat(host.transmit(READ).equals(HELLO)).isEqualTo(keepsFile);
    }
  }

  @Test
  void statusFollowsTheCardAndTheReaderAloneNeedsNone() {
    try (Hosted host = Hosted.of(Hosted.builder().strict())) {
      ReaderHost reader = host.reader();
      assertThat(reader.status().state()).isEqualTo(State.ABSENT);
      assertThat(failure(reader::connect).reason()).isEqualTo(Reason.NO_CARD);
      reader.connectToReader();
      assertThat(failure(reader::connect).reason()).isEqualTo(Reason.ACCESS_DENIED);
      assertThat(failure(() -> reader.transmit(READ)).reason()).isEqualTo(Reason.NO_CARD);

      host.chip().cardSlot().after(ofMillis(30)).insert(VirtualCard::t0);
      assertThat(reader.awaitCard(true, ofMillis(20))).isFalse();
      assertThat(reader.awaitCard(true)).isTrue();
      assertThat(reader.status().state()).isEqualTo(State.INACTIVE);
      assertThat(failure(() -> reader.transmit(READ)).reason()).isEqualTo(Reason.NOT_READY);

      reader.disconnect();
      reader.connect();
      assertThat(reader.status().toString())
          .startsWith("SEC2410")
          .endsWith(": ACTIVE, T0, ATR 3B 17 96 53 45 43 32 34 31 30");
      assertThat(failure(() -> reader.disconnect(EJECT)).reason()).isEqualTo(Reason.UNSUPPORTED);
      assertThat(reader.isConnected()).isTrue();
      reader.disconnect(UNPOWER);
      assertThat(reader.status().state()).isEqualTo(State.INACTIVE);
      assertThat(reader.status().atr()).isEmpty();
    }
  }

  @Test
  void aCardThatHasGoneIsNoErrorToDisconnectAndOneThatWasSwappedIsNotReady() {
    try (Hosted host = Hosted.of(Hosted.builder().card(VirtualCard::t0)).connected()) {
      host.chip().cardSlot().remove();
      host.chip().cardSlot().after(ofMillis(50)).insert(VirtualCard::t1);
      host.chip().runFor(ofMillis(500));
      assertThat(failure(() -> host.transmit(READ)).reason()).isEqualTo(Reason.NOT_READY);

      host.chip().cardSlot().remove();
      host.reader().disconnect(COLD_RESET);
      host.reader().disconnect(EJECT);
      assertThat(host.reader().isConnected()).isFalse();
    }
  }

  @Test
  void attributesAreThoseOfTheAtrAndThePps() {
    String atr = "3B D0 13 05 81 71 40 35 01 42";
    try (Hosted host = Hosted.strict(() -> VirtualCard.t1().withAtr(atr))) {
      ReaderHost reader = host.reader();
      assertThat(reader.attribute(ReaderAttribute.ICC_PRESENCE)).isTrue();
      assertThat(reader.attribute(ReaderAttribute.ICC_INTERFACE_STATUS)).isFalse();
      assertThat(failure(() -> reader.attribute(ReaderAttribute.ATR_STRING)).reason())
          .isEqualTo(Reason.NOT_READY);
      reader.connect();

      assertThat(reader.attribute(ReaderAttribute.ATR_STRING)).hasToString(atr);
      assertThat(reader.attribute(ReaderAttribute.CURRENT_PROTOCOL_TYPE)).isEqualTo(T1);
      assertThat(reader.attribute(ReaderAttribute.CURRENT_F)).isEqualTo(372);
      assertThat(reader.attribute(ReaderAttribute.CURRENT_D)).isEqualTo(4);
      assertThat(reader.attribute(ReaderAttribute.CURRENT_N)).isEqualTo(5);
      assertThat(reader.attribute(ReaderAttribute.CURRENT_IFSC)).isEqualTo(64);
      assertThat(reader.attribute(ReaderAttribute.CURRENT_IFSD)).isEqualTo(254);
      assertThat(reader.attribute(ReaderAttribute.CURRENT_BWT)).isEqualTo(11 + 8 * 960 * 4);
      assertThat(reader.attribute(ReaderAttribute.CURRENT_CWT)).isEqualTo(11 + 32);
      assertThat(reader.attribute(ReaderAttribute.CURRENT_EBC_ENCODING)).isOne();
      assertThat(failure(() -> reader.attribute(ReaderAttribute.CURRENT_W)).reason())
          .isEqualTo(Reason.UNSUPPORTED);
      assertThat(host.greeting()).isEqualTo(HELLO);
    }
  }

  @Test
  void theFeatureListLeadsToTheEscape() {
    try (Hosted host = Hosted.of(Hosted.builder())) {
      ReaderHost reader = host.reader();
      ByteBuffer features = ByteBuffer.wrap(reader.control(0x4200_0D48, new byte[0]));
      assertThat(features.getShort()).isEqualTo((short) 0x1304);

      assertThat(new String(reader.control(features.getInt(), bytes("06")), US_ASCII))
          .startsWith(reader.attribute(ReaderAttribute.VENDOR_IFD_VERSION));
      assertThat(failure(() -> reader.control(ReaderHost.ESCAPE, bytes("77"))).reason())
          .isEqualTo(Reason.UNSUPPORTED);
      assertThat(failure(() -> reader.control(0x4200_0002, bytes("06"))).reason())
          .isEqualTo(Reason.UNSUPPORTED);
    }
  }

  private static byte[] apdu(boolean extended, byte[] data, int ne) {
    ByteBuffer apdu = ByteBuffer.allocate(data.length + 9);
    apdu.put(bytes(data.length == 0 && ne > 0 ? "00 CA 01 02" : "00 2A 01 02"));
    if (extended) {
      apdu.put((byte) 0);
    }
    if (data.length > 0) {
      (extended ? apdu.putShort((short) data.length) : apdu.put((byte) data.length)).put(data);
    }
    if (ne > 0) {
      apdu = extended ? apdu.putShort((short) ne) : apdu.put((byte) ne);
    }
    return Arrays.copyOf(apdu.array(), apdu.position());
  }

  /** Each size is Nc, Ne, and 1 for the extended form. */
  private static void exchangesEach(int protocol, int[]... sizes) {
    byte[][] heardAndSaid = new byte[2][];
    String atr = protocol == 0 ? "3B 10 96" : "3B 90 96 81 11 FE 68";
    try (Hosted host =
        Hosted.strict(
            () ->
                VirtualCard.of(
                    atr,
                    command -> {
                      heardAndSaid[0] = command;
                      return heardAndSaid[1];
                    }))) {
      ReaderHost reader = host.connected().reader().within(ofMillis(60_000));
      Random random = new Random(1);
      for (int[] size : sizes) {
        byte[] data = new byte[size[0]];
        random.nextBytes(data);
        byte[] response = new byte[size[1]];
        random.nextBytes(response);
        heardAndSaid[1] = ByteBuffer.allocate(size[1] + 2).put(response).put(bytes("9000")).array();

        assertThat(reader.transmit(apdu(size[2] == 1, data, size[1]), size[1]).bytes())
            .as(Arrays.toString(size))
            .isEqualTo(heardAndSaid[1]);
        assertThat(CardReader.hex(heardAndSaid[0])).contains(CardReader.hex(data));
      }
      assertThat(host.seen(Kind.COMMAND)).hasSameSizeAs(sizes);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void everyCaseGoesThroughShortAndExtended(int protocol) {
    exchangesEach(
        protocol,
        new int[][] {
          {0, 0, 0}, {0, 256, 0}, {255, 0, 0}, {1, 1, 0}, {0, 257, 1}, {256, 0, 1}, {300, 300, 1}
        });
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void soDoesTheLongest(int protocol) {
    exchangesEach(protocol, new int[] {65_535, 65_536, 1});
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void aWrongLengthAndAResponseThatIsTooLongLeaveTheCardUsable(int protocol) {
    try (Hosted host = Hosted.strict(builtIn(protocol)).connected()) {
      for (String command : new String[] {"00 B0 00", "00 D6 00 00 02 01", "00 B0 00 00 00 01"}) {
        assertThat(failure(() -> host.transmit(command)).reason()).isEqualTo(Reason.WRONG_LENGTH);
      }
      assertThat(host.seen(Kind.COMMAND)).isEmpty();

      host.transmit(SELECT);
      ReaderException tooLong = failure(() -> host.reader().transmit(bytes("00 B0 00 00 00"), 25));
      assertThat(tooLong.reason()).isEqualTo(Reason.RESPONSE_TOO_LONG);
      assertThat(tooLong.requiredLength()).hasValue(26);
      assertThat(host.reader().transmit(bytes("00 B0 00 00 00"), 26).data())
          .asString(US_ASCII)
          .isEqualTo("Hello from a virtual card!");
    }
  }

  @Test
  void aStatusStraightAfterTheHeaderIsToldFromOneAfterTheData() {
    String card = "{ atr: 3B 10 96, apdus: [{ command: 00 D6 00 00 01 xx, response: 6D 00 }] }";
    try (Hosted host = Hosted.strict(() -> VirtualCard.parse(card)).connected()) {
      assertThat(host.reader().transmit("00 DA 00 00 01 07").statusFollowedHeader()).contains(true);
      assertThat(host.reader().transmit("00 D6 00 00 01 07").statusFollowedHeader())
          .contains(false);

      assertThat(host.seen(Kind.RESPONSE)).containsOnly("6D 00");
      assertThat(host.frames("data")).containsExactly("07");
    }
  }

  @Test
  void aSnapshotFileHoldsTheConnection(@TempDir Path folder) {
    try (Hosted one = Hosted.strict(VirtualCard::t1).connected();
        Hosted other = Hosted.strict(VirtualCard::t1)) {
      one.transmit(SELECT);
      one.chip().snapshot().save(folder.resolve("s"));
      other.chip().restore(Snapshot.read(folder.resolve("s")));

      assertThat(other.transmit(READ)).isEqualTo(one.transmit(READ)).isEqualTo(HELLO);
      assertThat(other.chip().snapshot().differences(one.chip().snapshot())).isEmpty();
    }
  }

  @Test
  void misuseIsRefusedBeforeAnythingIsSent() {
    try (Hosted host = Hosted.of(Hosted.builder());
        Sec2410 bare = Sec2410.builder(Board.BARE_M3).firmware(new byte[8], 0).build()) {
      ReaderHost reader = host.reader();
      assertThatIllegalArgumentException().isThrownBy(() -> reader.connect(UNPOWER, Set.of(T0)));
      assertThatIllegalArgumentException().isThrownBy(() -> reader.connect(NO_RESET, Set.of()));
      assertThatIllegalArgumentException().isThrownBy(() -> reader.transmit(new byte[0]));
      assertThatIllegalArgumentException().isThrownBy(() -> ReaderHost.overUart(host.chip(), 0x30));
      assertThatIllegalArgumentException().isThrownBy(() -> ReaderHost.overUart(bare));
      assertThatIllegalStateException().isThrownBy(() -> reader.transmit(READ));
      assertThat(host.chip().cycles()).isLessThan(10);

      Until nested = Until.condition("a card", chip -> reader.awaitCard(true));
      assertThat(failure(() -> host.chip().runUntil(nested)).reason())
          .isEqualTo(Reason.ACCESS_DENIED);
    }
  }
}
