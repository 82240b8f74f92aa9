package dev.sec2410.system;

import static dev.sec2410.system.CardReader.bytes;
import static dev.sec2410.system.CardReader.hex;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.Fault;
import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.Transcript;
import dev.sec2410.VirtualCard;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;

/**
 * The reference reader on a strict chip, seen as raw bytes on its UART. A message is written
 * without dwLength, bSlot and bSeq: its type, the header's last three bytes, and its data.
 */
final class CcidWire implements AutoCloseable {
  static final String POWER_ON = "62 00 00 00";
  static final String POWER_OFF = "63 00 00 00";
  static final String GET_SLOT_STATUS = "65 00 00 00";
  static final String GET_PARAMETERS = "6C 00 00 00";
  static final String ABORT = "72 00 00 00";
  static final String XFR_BLOCK = "6F 00 00 00 ";
  static final String DATA_BLOCK = "80 00 00 00 ";
  static final String NAK = "03 15 16";
  static final String T0_ATR = "3B 17 96 53 45 43 32 34 31 30";

  private static final Duration STEP = Duration.ofMillis(5);
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  final Sec2410 chip;

  /** When each time extension came. */
  final List<Duration> extensions = new ArrayList<>();

  /** What came between frames. */
  final List<String> notices = new ArrayList<>();

  private int taken;
  private int sequence;

  CcidWire(Supplier<VirtualCard> card) {
    this(builder().card(card));
  }

  CcidWire(Sec2410Builder builder) {
    chip = builder.build();
    chip.runFor(Duration.ofMillis(1));
  }

  static Sec2410Builder builder() {
    return Checkout.builder("reader.elf").strict().terminal("115200,8N2");
  }

  static CcidWire active(Supplier<VirtualCard> card) {
    CcidWire wire = new CcidWire(card);
    assertThat(wire.ask(POWER_ON)).startsWith(DATA_BLOCK);
    return wire;
  }

  /** Appends the XOR of all bytes: the checksum of a frame, a PPS or a T=1 block. */
  static String summed(String text) {
    int sum = 0;
    for (byte value : bytes(text)) {
      sum ^= value;
    }
    return text + " " + hex(new byte[] {(byte) sum});
  }

  static String whole(int slot, int sequence, String message) {
    int length = bytes(message).length - 4;
    return String.format(
        Locale.ROOT,
        "%s %02X %02X 00 00 %02X %02X%s",
        message.substring(0, 2),
        length & 0xFF,
        length >> 8,
        slot,
        sequence,
        message.substring(2).stripTrailing());
  }

  static String frame(int slot, int sequence, String message) {
    return summed("03 06 " + whole(slot, sequence, message));
  }

  void sendRaw(String text) {
    chip.sendInput(bytes(text));
  }

  /** Lets time pass, and returns all that the reader has sent and no call has taken. */
  String rawAfter(long millis) {
    chip.runFor(Duration.ofMillis(millis));
    byte[] all = chip.uartBytes();
    int from = taken;
    taken = all.length;
    return hex(Arrays.copyOfRange(all, from, taken));
  }

  /** Returns the command's bSeq. */
  int send(String message) {
    sequence = (sequence + 1) & 0xFF;
    sendRaw(frame(0, sequence, message));
    return sequence;
  }

  String ask(String message) {
    return answerTo(send(message));
  }

  /** Returns the data of an XfrBlock that must succeed. */
  String transfer(String data) {
    String answer = ask(XFR_BLOCK + data);
    assertThat(answer).as("%s", chip.cardSlot().transcript()).startsWith(DATA_BLOCK);
    return answer.substring(DATA_BLOCK.length());
  }

  /** Returns the next message but for time extensions, which must be sound and have that bSeq. */
  String answerTo(int expected) {
    while (true) {
      if (peek(1)[0] == 0x50) {
        notices.add(take(2));
        continue;
      }
      byte[] start = peek(5);
      String frame = take(13 + (start[3] & 0xFF) + 256 * (start[4] & 0xFF));
      String message = frame.substring(6, 9) + frame.substring(27, frame.length() - 3);
      if (message.equals("80 80 01 00")) {
        extensions.add(chip.time());
      } else {
        assertThat(frame).isEqualTo(frame(0, expected, message));
        return message;
      }
    }
  }

  private byte[] peek(int count) {
    Duration deadline = chip.time().plus(PATIENCE);
    while (chip.uartBytes().length < taken + count) {
      assertThat(chip.time()).as("the reader's silence").isLessThan(deadline);
      chip.runFor(STEP);
    }
    return Arrays.copyOfRange(chip.uartBytes(), taken, taken + count);
  }

  private String take(int count) {
    String text = hex(peek(count));
    taken += count;
    return text;
  }

  void inject(String fault) {
    chip.inject(Fault.parse(fault));
  }

  /** Returns the bytes of each entry of a kind, after its direction. */
  List<String> seen(Transcript.Kind kind) {
    return chip.cardSlot().transcript().entries(kind).stream()
        .map(entry -> (entry.isFromCard() ? "< " : "> ") + entry.hex())
        .toList();
  }

  /** Returns the changes of one contact, such as {@code 3 V} for {@code vcc}. */
  List<String> changes(String contact) {
    return chip.cardSlot().transcript().entries(Transcript.Kind.CONTACT).stream()
        .map(entry -> entry.toString().replaceFirst(".*? ms +", "").split(" +", 2))
        .filter(words -> words[0].equals(contact))
        .map(words -> words[1])
        .toList();
  }

  @Override
  public void close() {
    try (chip) {
      chip.requireFaultsFired();
    }
  }
}
