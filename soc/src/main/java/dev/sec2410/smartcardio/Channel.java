package dev.sec2410.smartcardio;

import dev.sec2410.ReaderHost;
import dev.sec2410.ReaderResponse;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ReadOnlyBufferException;
import java.util.Arrays;
import javax.smartcardio.Card;
import javax.smartcardio.CardChannel;
import javax.smartcardio.CardException;
import javax.smartcardio.CommandAPDU;
import javax.smartcardio.ResponseAPDU;

/** A logical channel (ISO/IEC 7816-4), which acts on 61 XX and 6C XX as the JDK's provider does. */
final class Channel extends CardChannel {
  private static final byte MANAGE_CHANNEL = 0x70;
  private static final byte CLOSE = (byte) 0x80;
  private static final byte GET_RESPONSE = (byte) 0xC0;
  private static final int OK = 0x9000;
  private static final int MORE_DATA = 0x61;
  private static final int WRONG_LE = 0x6C;
  private static final int HEADER = 4;
  private static final int LAST_CHANNEL = 19;
  private static final int LEAST_ROOM = 258;

  /** Enough for the longest response in pieces of 256 bytes, after a first 61 XX. */
  private static final int MOST_FOLLOW_UPS = 257;

  private final Connection card;
  private final int number;
  private volatile boolean closed;

  Channel(Connection card, int number) {
    this.card = card;
    this.number = number;
  }

  static Channel open(Connection card) throws CardException {
    ReaderResponse response =
        card.use(reader -> reader.transmit(new byte[] {0, MANAGE_CHANNEL, 0, 0, 1}));
    byte[] data = response.data();
    if (response.status() != OK || data.length != 1 || data[0] < 1 || data[0] > LAST_CHANNEL) {
      throw new CardException("The card answered MANAGE CHANNEL with " + response + ".");
    }
    return new Channel(card, data[0]);
  }

  @Override
  public Card getCard() {
    return card;
  }

  @Override
  public int getChannelNumber() {
    requireOpen();
    return number;
  }

  private void requireOpen() {
    card.requireConnected();
    if (closed) {
      throw new IllegalStateException("the channel has been closed");
    }
  }

  @Override
  public ResponseAPDU transmit(CommandAPDU command) throws CardException {
    requireOpen();
    return new ResponseAPDU(transmit(command.getBytes()));
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  public int transmit(ByteBuffer command, ByteBuffer response) throws CardException {
    requireOpen();
    if (response.isReadOnly()) {
      throw new ReadOnlyBufferException();
    } else if (command == response) {
      throw new IllegalArgumentException("the command and the response need a buffer each");
    } else if (response.remaining() < LEAST_ROOM) {
      throw new IllegalArgumentException("the response needs room for at least 258 bytes");
    }
    byte[] bytes = new byte[command.remaining()];
    command.get(bytes);
    byte[] answer = transmit(bytes);
    response.put(answer);
    return answer.length;
  }

  private byte[] transmit(byte[] command) throws CardException {
    if (command.length < HEADER) {
      throw new IllegalArgumentException("a command has at least 4 bytes");
    } else if (command[0] >= 0 && command[1] == MANAGE_CHANNEL) {
      throw new IllegalArgumentException("use openLogicalChannel and close for MANAGE CHANNEL");
    }
    command[0] = onThisChannel(command[0]);
    String property = "sun.security.smartcardio.t" + (card.isT0() ? 0 : 1) + "GetResponse";
    boolean followsUp = !"false".equalsIgnoreCase(System.getProperty(property));
    return card.use(
        reader -> followsUp ? followUp(reader, command) : reader.transmit(command).bytes());
  }

  private static byte[] followUp(ReaderHost reader, byte[] first) throws CardException {
    ByteArrayOutputStream whole = new ByteArrayOutputStream();
    byte[] command = first;
    for (int i = 0; i <= MOST_FOLLOW_UPS; i++) {
      ReaderResponse response = reader.transmit(command);
      int sw1 = response.status() >> Byte.SIZE;
      byte length = (byte) response.status();
      if (sw1 == MORE_DATA) {
        whole.writeBytes(response.data());
        command = new byte[] {first[0], GET_RESPONSE, 0, 0, length};
      } else if (sw1 == WRONG_LE && response.data().length == 0 && hasShortLe(command)) {
        command = Arrays.copyOf(command, command.length);
        command[command.length - 1] = length;
      } else {
        whole.writeBytes(response.bytes());
        return whole.toByteArray();
      }
    }
    throw new CardException("The card keeps answering 61 XX or 6C XX.");
  }

  private static boolean hasShortLe(byte[] command) {
    int lc = command.length > HEADER + 1 ? Byte.toUnsignedInt(command[HEADER]) : 0;
    return command.length == HEADER + 1 || (lc > 0 && command.length == HEADER + lc + 2);
  }

  /**
   * Only an interindustry class has a channel: 0 to 3 in its first form, and the rest in its
   * further one. They share the chaining bit, and code secure messaging differently.
   */
  private byte onThisChannel(byte cla) {
    boolean isFurther = (cla & 0xC0) == 0x40;
    if (!isFurther && (cla & 0xE0) != 0) {
      return cla;
    }
    int chaining = cla & 0x10;
    int secure = isFurther ? (cla & 0x20) >> 2 : cla & 0x0C;
    return (byte)
        (number < 4
            ? chaining | secure | number
            : 0x40 | (secure == 0 ? 0 : 0x20) | chaining | (number - 4));
  }

  @Override
  public void close() throws CardException {
    if (number == 0) {
      throw new IllegalStateException("the basic channel cannot be closed");
    }
    requireOpen();
    ReaderResponse response =
        card.use(
            reader -> {
              closed = true;
              byte cla = onThisChannel((byte) 0);
              return reader.transmit(new byte[] {cla, MANAGE_CHANNEL, CLOSE, (byte) number});
            });
    if (response.status() != OK) {
      throw new CardException("The card answered the channel's closing with " + response + ".");
    }
  }

  @Override
  public String toString() {
    return "PC/SC channel " + number;
  }
}
