package dev.sec2410.internal.soc.gdb;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.HexFormat;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One client's socket, as packets. A character of a packet stands for one byte. */
final class Connection {
  /** The longest packet that is taken or sent. */
  static final int PACKET_BYTES = 0x4000;

  private static final int CTRL_C = 3;
  private static final int MOST_READS = 16;
  private static final long WAIT_MILLIS = 50;

  /** A client that takes nothing for ten seconds is given up. */
  private static final int MOST_WAITS = 200;

  private static final int GOODBYE_WAITS = 4;

  private final SocketChannel channel;
  private final Selector selector;
  private final SelectionKey key;
  private final ByteBuffer received = ByteBuffer.allocate(PACKET_BYTES).limit(0);
  private final StringBuilder body = new StringBuilder();
  private final StringBuilder checksum = new StringBuilder();
  private Part part = Part.NONE;
  private @Nullable String packet;
  private String lastSent = "";
  private boolean acknowledges = true;
  private boolean hasSpoken;

  private enum Part {
    NONE,
    BODY,
    CHECKSUM
  }

  Connection(SocketChannel channel, Selector selector) throws IOException {
    this.channel = channel;
    this.selector = selector;
    channel.configureBlocking(false);
    channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
    key = channel.register(selector, SelectionKey.OP_READ);
  }

  /** Whether a whole packet has come. Until then, it may be anything that probes a port. */
  boolean hasSpoken() {
    return hasSpoken;
  }

  void stopAcknowledging() {
    acknowledges = false;
  }

  /** Reads what has come, without waiting. A packet stays until it is taken. */
  Link.News receive() throws IOException {
    for (int reads = 0; packet == null; ) {
      if (received.hasRemaining()) {
        if (isInterrupt((char) (received.get() & 0xFF))) {
          return Link.News.INTERRUPT;
        }
      } else if (reads++ == MOST_READS || !read()) {
        return Link.News.NONE;
      }
    }
    return Link.News.PACKET;
  }

  private boolean read() throws IOException {
    int count = channel.read(received.clear());
    received.flip();
    if (count < 0) {
      throw new EOFException("the client has closed the connection");
    }
    return count > 0;
  }

  private boolean isInterrupt(char next) throws IOException {
    if (next == '$') {
      body.setLength(0);
      checksum.setLength(0);
      part = Part.BODY;
    } else if (part == Part.NONE) {
      if (next == '-' && acknowledges) {
        write(lastSent);
      }
      return next == CTRL_C;
    } else if (part == Part.CHECKSUM) {
      if (checksum.append(next).length() == 2) {
        part = Part.NONE;
        finishPacket();
      }
    } else if (next == '#') {
      part = Part.CHECKSUM;
    } else if (body.length() <= PACKET_BYTES) {
      body.append(next);
    }
    return false;
  }

  private void finishPacket() throws IOException {
    boolean tooLong = body.length() > PACKET_BYTES;
    boolean intact = checksumOf(body).equalsIgnoreCase(checksum.toString());
    if (acknowledges) {
      write(intact || tooLong ? "+" : "-");
    }
    if (intact && !tooLong) {
      packet = body.toString();
      hasSpoken = true;
    } else if (tooLong || !acknowledges) {
      send(Protocol.ERROR);
    }
  }

  String take() {
    String taken = Objects.requireNonNull(packet);
    packet = null;
    return taken;
  }

  /** Sends a packet, which must have nothing in it that needs an escape. */
  void send(String text) throws IOException {
    lastSent = "$" + text + "#" + checksumOf(text);
    write(lastSent);
  }

  private static String checksumOf(CharSequence text) {
    return HexFormat.of().toHexDigits((byte) text.chars().sum());
  }

  private void write(String text) throws IOException {
    ByteBuffer bytes = ISO_8859_1.encode(text);
    channel.write(bytes);
    for (int waits = 0; bytes.hasRemaining(); waits++) {
      if (waits == MOST_WAITS) {
        throw new IOException("the client does not read");
      }
      await(SelectionKey.OP_WRITE);
      channel.write(bytes);
    }
  }

  private void await(int readiness) throws IOException {
    key.interestOps(readiness);
    selector.select(ready -> {}, WAIT_MILLIS);
    key.interestOps(SelectionKey.OP_READ);
  }

  /** Lets the client close first, as a socket that is closed unread may lose what was sent. */
  void sayGoodbye() throws IOException {
    channel.shutdownOutput();
    for (int i = 0; i < GOODBYE_WAITS && channel.read(received.clear()) >= 0; i++) {
      await(SelectionKey.OP_READ);
    }
  }

  void close() throws IOException {
    channel.close();
  }
}
