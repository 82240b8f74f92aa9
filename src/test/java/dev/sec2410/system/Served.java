package dev.sec2410.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.cli.Main;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The sec2410 command on a thread of its own, while a test is its client. */
final class Served implements AutoCloseable {
  static final Pattern UART_PORT = Pattern.compile("Serving the UART on \\S+:(\\d+)\\R");

  private static final Pattern GDB_PORT = Pattern.compile("target remote \\S+:(\\d+)\\R");
  private static final long PATIENCE_SECONDS = 60;

  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();
  private final FutureTask<Integer> task;
  private final Thread thread;

  Served(InputStream in, Object... arguments) {
    String[] words = Stream.of(arguments).map(String::valueOf).toArray(String[]::new);
    task = new FutureTask<>(() -> Main.run(in, out, err, words));
    thread = new Thread(task);
    thread.start();
  }

  /** Runs an image with {@code --uart tcp:0}. */
  static Served uart(Object image, Object... options) {
    return new Served(InputStream.nullInputStream(), run(image, options, "--uart", "tcp:0"));
  }

  static Object[] run(Object image, Object[] options, Object... more) {
    return Stream.of(new Object[] {"run", image}, options, more).flatMap(Stream::of).toArray();
  }

  /** The command in a JVM of its own, which can be sent signals. */
  static ProcessBuilder process(Object... arguments) {
    String engine = "-Dsec2410.engine=" + System.getProperty("sec2410.engine", "unicorn");
    return new ProcessBuilder(OtherJvm.with(engine).commandLine(Main.class, arguments));
  }

  static void await(String what, Callable<Boolean> condition) throws Exception {
    long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
    while (!condition.call()) {
      assertThat(end - System.nanoTime()).as("the time to wait for %s", what).isPositive();
      Thread.sleep(5);
    }
  }

  static int port(Pattern announcement, Callable<String> said) throws Exception {
    await("the port", () -> announcement.matcher(said.call()).find());
    Matcher found = announcement.matcher(said.call());
    assertThat(found.find()).isTrue();
    return Integer.parseInt(found.group(1));
  }

  static Socket connect(int port) throws IOException {
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
    socket.setSoTimeout((int) TimeUnit.SECONDS.toMillis(PATIENCE_SECONDS));
    socket.setTcpNoDelay(true);
    return socket;
  }

  static void say(Socket socket, String text) throws IOException {
    socket.getOutputStream().write(text.getBytes(UTF_8));
  }

  static void hear(Socket socket, String text) throws IOException {
    assertThat(socket.getInputStream().readNBytes(text.length())).asString(UTF_8).isEqualTo(text);
  }

  static String rest(Socket socket) throws IOException {
    return new String(socket.getInputStream().readAllBytes(), UTF_8);
  }

  int port() throws Exception {
    return port(UART_PORT, this::err);
  }

  Socket connect() throws Exception {
    return connect(port());
  }

  GdbClient debug() throws Exception {
    return new GdbClient(port(GDB_PORT, this::err));
  }

  String out() {
    return out.toString(UTF_8);
  }

  String err() {
    return err.toString(UTF_8);
  }

  Command result() throws Exception {
    int status = task.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
    return new Command(status, out.toByteArray(), err());
  }

  /** Does what Ctrl-C does. */
  Command interrupt() throws Exception {
    thread.interrupt();
    return result();
  }

  @Override
  public void close() {
    thread.interrupt();
    try {
      thread.join(TimeUnit.SECONDS.toMillis(PATIENCE_SECONDS));
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
