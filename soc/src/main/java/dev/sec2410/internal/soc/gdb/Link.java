package dev.sec2410.internal.soc.gdb;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sec2410.internal.soc.Ports;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.HexFormat;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The listening port and its one client. It waits only when told to, and has no thread. */
public final class Link implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Link.class);

  enum News {
    NONE,
    PACKET,
    /** Ctrl-C. */
    INTERRUPT,
    /** The client has gone without a word. */
    DROPPED
  }

  private final ServerSocketChannel server;
  private final Selector selector;
  private final int port;
  private @Nullable Connection client;
  private @Nullable SocketChannel caller;
  private boolean dropped;

  /** Starts to listen. */
  public Link(InetSocketAddress address) throws IOException {
    server = Ports.listen(address);
    try {
      selector = Selector.open();
      server.register(selector, SelectionKey.OP_ACCEPT);
    } catch (IOException error) {
      server.close();
      throw error;
    }
    port = server.socket().getLocalPort();
  }

  public int port() {
    return port;
  }

  public boolean isOpen() {
    return server.isOpen();
  }

  /** Returns the next thing that the client has to say, after waiting for it if there is none. */
  News poll(long waitMillis) {
    try {
      // Before the client is heard: one that reconnects has then left, and is not its own rival.
      caller = caller == null ? server.accept() : caller;
      News news = receive();
      if (news != News.NONE) {
        return news;
      }
      admitCaller();
      if (waitMillis > 0) {
        selector.select(ready -> {}, waitMillis);
        return receive();
      }
    } catch (IOException error) {
      throw new UncheckedIOException("cannot serve GDB: " + error.getMessage(), error);
    }
    return News.NONE;
  }

  /** Whether the client wants a halt or has gone, which the next {@link #poll} still tells. */
  boolean hasInterrupted() {
    News news = receive();
    dropped = news == News.DROPPED;
    return news != News.NONE;
  }

  private News receive() {
    try {
      if (client != null && !dropped) {
        return client.receive();
      }
    } catch (IOException error) {
      drop(error);
    }
    News news = dropped ? News.DROPPED : News.NONE;
    dropped = false;
    return news;
  }

  /** A second client is turned away, unless the first has never spoken. */
  private void admitCaller() throws IOException {
    SocketChannel next = caller;
    caller = null;
    if (next != null && client != null && client.hasSpoken()) {
      next.close();
    } else if (next != null) {
      closeClient();
      try {
        client = new Connection(next, selector);
      } catch (IOException goneAlready) {
        next.close();
      }
    }
  }

  /** Takes the packet of {@link News#PACKET}. */
  String take() {
    return Objects.requireNonNull(client).take();
  }

  void send(String packet) {
    try {
      if (client != null && client.hasSpoken()) {
        client.send(packet);
      }
    } catch (IOException error) {
      drop(error);
    }
  }

  /** Prints on the client's console. It listens while the chip runs, and to a monitor command. */
  void print(String text) {
    byte[] bytes = (text.stripTrailing() + "\n").getBytes(UTF_8);
    int most = Connection.PACKET_BYTES / 4;
    for (int from = 0; from < bytes.length; from += most) {
      send("O" + HexFormat.of().formatHex(bytes, from, Math.min(from + most, bytes.length)));
    }
  }

  void stopAcknowledging() {
    if (client != null) {
      client.stopAcknowledging();
    }
  }

  /** Parts from the client, and listens for the next. */
  void hangUp() {
    dropped = false;
    if (client == null || !client.hasSpoken()) {
      return;
    }
    try {
      client.sayGoodbye();
    } catch (IOException goneAlready) {
      LOG.debug("GDB has left first: {}", goneAlready.getMessage());
    }
    closeClient();
  }

  private void drop(IOException cause) {
    LOG.debug("GDB's connection has ended: {}", cause.getMessage());
    dropped = client != null && client.hasSpoken();
    closeClient();
  }

  private void closeClient() {
    try {
      if (client != null) {
        client.close();
        selector.selectNow(ready -> {}); // Only this frees a registered socket.
      }
    } catch (IOException error) {
      LOG.debug("Cannot close GDB's connection: {}", error.getMessage());
    }
    client = null;
  }

  @Override
  public void close() throws IOException {
    closeClient();
    try (server;
        selector) {
      if (caller != null) {
        caller.close();
      }
    }
  }
}
