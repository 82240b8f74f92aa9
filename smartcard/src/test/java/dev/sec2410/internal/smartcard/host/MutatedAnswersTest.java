package dev.sec2410.internal.smartcard.host;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.time.Ticks;
import dev.sec2410.internal.smartcard.iso.Bytes;
import dev.sec2410.internal.smartcard.iso.Hex;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever the firmware's CCID answers hold, each call ends with a result or a named failure. */
class MutatedAnswersTest {
  private static final int ROUNDS = 500 * Integer.getInteger("mutants.scale", 1);

  private static final List<Consumer<Host>> CALLS =
      List.of(
          Host::activate,
          host -> host.select(Set.of(0, 1, HostState.RAW)),
          host -> host.transmit(Hex.parse("00 B0 00 00 02"), 70_000, true),
          host -> host.transmit(Hex.parse("00 A4 00 00 02 3F 00 00"), 256, true),
          Host::parameters,
          Host::version,
          host -> host.escape(Hex.parse("06")),
          host -> host.reset(false),
          Host::powerOff);

  private final Random random = new Random(Long.getLong("mutants.seed", 2410));

  /** It answers at once, and damages every fifth answer. */
  private final class Reader implements Transport {
    private final boolean isT1 = random.nextBoolean();
    private final boolean takesTpdus;
    private byte[] answer = {};
    private boolean isPowered;
    private int sequenceBit;
    private long now;

    Reader(Features features) {
      takesTpdus = features.takesTpdus();
    }

    @Override
    public long now() {
      return now;
    }

    @Override
    public void send(byte[] message) {
      int type = message[0];
      isPowered = type == 0x62 || (isPowered && type != 0x63);
      byte[] good =
          switch (type) {
            case 0x62 -> answer(0x80, isT1 ? "3B 90 96 81 31 FE 45 0D" : "3B D2 13 00 40 0A 41 42");
            case 0x61, 0x6C -> answer(0x82, isT1 ? "96 10 00 45 00 FE 00" : "13 00 00 0A 00");
            case 0x6B -> answer(0x83, "41 42");
            case 0x6F -> answer(0x80, transfer(Arrays.copyOfRange(message, 10, message.length)));
            default -> answer(0x81, "");
          };
      good[6] = message[6];
      answer = random.nextInt(5) == 0 ? damaged(good) : good;
    }

    private byte[] answer(int type, String data) {
      int protocol = type == 0x82 && isT1 ? 1 : 0;
      return Bytes.join(
          Bytes.of(type, 0, 0, 0, 0, 0, 0, isPowered ? 0 : 1, 0, protocol), Hex.parse(data));
    }

    private String transfer(byte[] sent) {
      if (sent.length > 0 && sent[0] == (byte) 0xFF) {
        return Hex.format(sent);
      } else if (!isT1 || !takesTpdus) {
        return "01 02 90 00";
      }
      byte[] block = Hex.parse(sent[1] == (byte) 0xC1 ? "00 E1 01 FE" : "00 00 04 01 02 90 00");
      if (block[1] == 0) {
        block[1] = (byte) sequenceBit;
        sequenceBit ^= 0x40;
      }
      return Hex.format(Bytes.join(block, Bytes.of(Bytes.xor(block, 0, block.length))));
    }

    /** The transports have checked dwLength, and that a header is there. */
    private byte[] damaged(byte[] good) {
      int length =
          random.nextInt(4) == 0 ? 10 + random.nextInt(300 >> random.nextInt(7)) : good.length;
      byte[] bytes = Arrays.copyOf(good, length);
      for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
        int at = random.nextInt(10) == 0 ? 0 : 5 + random.nextInt(Math.min(length, 24) - 5);
        int[] values = {0, 0xFF, random.nextInt(256), bytes[at] ^ (1 << random.nextInt(8))};
        bytes[at] = (byte) values[random.nextInt(values.length)];
      }
      return bytes;
    }

    @Override
    public Arrival receive(long deadline) {
      byte[] bytes = answer;
      answer = new byte[0];
      if (bytes.length == 0 || now > deadline) {
        now = Math.max(now, deadline);
        return new Arrival(Kind.NOTHING);
      }
      now += Ticks.PER_MILLISECOND;
      return new Arrival(Kind.MESSAGE, bytes);
    }
  }

  /** At the levels of TPDUs and of APDUs, with and without the reader's own negotiation. */
  @ParameterizedTest
  @ValueSource(ints = {0x1_0230, 0x1_06B0, 0x1_0270, 0x2_0670, 0x4_0670})
  void eachCallEndsWithAResultOrAFailure(int bits) {
    Features features = new Features(bits);
    int passed = 0;
    int failed = 0;
    for (int round = 0; round < ROUNDS; round++) {
      Reader reader = new Reader(features);
      HostState state = new HostState();
      for (Consumer<Host> call : CALLS) {
        try {
          call.accept(new Host(reader, state, features, 10 * Ticks.PER_SECOND));
          passed++;
        } catch (HostFailure named) {
          assertThat(named).hasMessageEndingWith(".");
          failed++;
        }
      }
    }
    assertThat(Math.min(passed, failed)).isGreaterThan(ROUNDS);
  }
}
