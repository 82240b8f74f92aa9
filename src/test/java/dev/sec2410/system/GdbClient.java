package dev.sec2410.system;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.util.HexFormat;

/** The client's side of GDB's remote protocol, packet by packet. */
final class GdbClient implements AutoCloseable {
  static final String TRAP = "T05thread:1;";
  static final String BEGIN = "T05replaylog:begin;thread:1;";
  static final int SP = 13;
  static final int PC = 15;
  static final int XPSR = 16;

  private static final HexFormat HEX = HexFormat.of();

  private final Socket socket;
  private final InputStream in;
  private final ByteArrayOutputStream printed = new ByteArrayOutputStream();

  GdbClient(int port) throws IOException {
    socket = new Socket(InetAddress.getLoopbackAddress(), port);
    socket.setSoTimeout(30_000);
    socket.setTcpNoDelay(true);
    in = new BufferedInputStream(socket.getInputStream());
  }

  void sendRaw(String bytes) throws IOException {
    socket.getOutputStream().write(bytes.getBytes(ISO_8859_1));
  }

  int readRaw() throws IOException {
    return in.read();
  }

  void send(String packet) throws IOException {
    sendRaw("$" + packet + "#" + HEX.toHexDigits((byte) packet.chars().sum()));
  }

  /** The next packet that is not console output. */
  String receive() throws IOException {
    until('$');
    String packet = until('#');
    assertThat(new String(in.readNBytes(2), ISO_8859_1))
        .isEqualTo(HEX.toHexDigits((byte) packet.chars().sum()));
    if (packet.startsWith("O") && !packet.equals("OK")) {
      printed.writeBytes(HEX.parseHex(packet.substring(1)));
      return receive();
    }
    return packet;
  }

  private String until(char end) throws IOException {
    StringBuilder text = new StringBuilder();
    for (int next = in.read(); next != end; next = in.read()) {
      if (next < 0) {
        throw new EOFException("the server has hung up");
      }
      text.append((char) next);
    }
    return text.toString();
  }

  String ask(String packet) throws IOException {
    send(packet);
    return receive();
  }

  void order(String packet) throws IOException {
    assertThat(ask(packet)).as(packet).isEqualTo("OK");
  }

  /** The console output since the last call. */
  String printed() {
    String text = printed.toString(UTF_8);
    printed.reset();
    return text;
  }

  String monitor(String command) throws IOException {
    printed.reset();
    ask("qRcmd," + HEX.formatHex(command.getBytes(UTF_8)));
    return printed();
  }

  long cycles() throws IOException {
    return Long.parseLong(monitor("cycles").replaceFirst("(?s) .*", "").replace(",", ""));
  }

  int register(int number) throws IOException {
    return valueOf(ask("p" + hex(number)));
  }

  void setRegister(int number, int value) throws IOException {
    order("P" + hex(number) + "=" + wordOf(value));
  }

  int word(int address) throws IOException {
    return valueOf(ask("m" + hex(address) + ",4"));
  }

  void setWord(int address, int value) throws IOException {
    order("M" + hex(address) + ",4:" + wordOf(value));
  }

  void load(int address, byte[] bytes) throws IOException {
    order("M" + hex(address) + "," + hex(bytes.length) + ":" + HEX.formatHex(bytes));
  }

  /** Inserts or removes a point, as in {@code Z2}. */
  void point(String type, int address, int length) throws IOException {
    order(type + "," + hex(address) + "," + hex(length));
  }

  /** Runs to an address, either way, and leaves no breakpoint there. */
  void runTo(String how, int address) throws IOException {
    point("Z0", address, 2);
    assertThat(ask(how)).isEqualTo(TRAP);
    assertThat(register(PC)).isEqualTo(address);
    point("z0", address, 2);
  }

  static String hex(int value) {
    return Integer.toHexString(value);
  }

  private static int valueOf(String littleEndian) {
    return Integer.reverseBytes(HexFormat.fromHexDigits(littleEndian));
  }

  private static String wordOf(int value) {
    return HEX.toHexDigits(Integer.reverseBytes(value));
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
