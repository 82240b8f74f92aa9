package dev.sec2410;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;

/** Serves GDB's remote protocol for one chip after another. */
public final class GdbServer implements AutoCloseable {
  private final ServerSocket socket;

  private GdbServer(ServerSocket socket) {
    this.socket = socket;
  }

  /** Listens on a port of the loopback address, or on a free one for 0. */
  public static GdbServer listen(int port) {
    return listen(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
  }

  /** Listens on any address. */
  public static GdbServer listen(InetSocketAddress address) {
    try {
      return new GdbServer(new ServerSocket(address.getPort(), 1, address.getAddress()));
    } catch (IOException error) {
      throw new UncheckedIOException("cannot listen for GDB: " + error.getMessage(), error);
    }
  }

  /** Returns the port on which it listens. */
  public int port() {
    return socket.getLocalPort();
  }

  /** Waits for a client, and returns when that first resumes the chip, or leaves. */
  public void attach(Sec2410 chip) {
    throw new UnsupportedOperationException("the protocol is not served yet");
  }

  /** Stops in the debugger with a message. Without a client it does nothing. */
  public void halt(String why) {}

  @Override
  public void close() {
    try {
      socket.close();
    } catch (IOException error) {
      throw new UncheckedIOException(error);
    }
  }
}
