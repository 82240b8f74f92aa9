package dev.sec2410.junit;

import static dev.sec2410.Until.console;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.Sec2410;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.platform.testkit.engine.Events;

/** The properties that ask for a debugger and for reports. */
class OnlookersTest {
  @WithChip(firmware = Kit.HELLO)
  static class Greeting {
    @Test
    void passes(Sec2410 chip) {
      chip.runUntil(console("Hello"));
    }

    @Test
    void waitsInVain(Sec2410 chip) {
      chip.runUntil(console("Goodbye"));
    }
  }

  @WithChip(firmware = Kit.CHECKSUM)
  static class Debugged {
    @Test
    void seesWhatTheDebuggerWrote(Sec2410 chip) {
      assertThat(chip.read32(0x6_4000)).isEqualTo(0x04030201);
    }
  }

  private static Events run(Class<?> sample, String property, Object value) {
    return Kit.engine(sample)
        .configurationParameter(property, value.toString())
        .execute()
        .allEvents();
  }

  @Test
  void onlyAFailedTestLeavesAReport(@TempDir Path folder) throws IOException {
    Path reports = folder.resolve("new/reports");
    assertThat(Kit.failures(run(Greeting.class, "sec2410.reports", reports)))
        .containsOnlyKeys("waitsInVain");
    try (Stream<Path> files = Files.list(reports)) {
      List<Path> pages = files.toList();
      assertThat(pages).singleElement().asString().matches(".*Greeting.waitsInVain-.*\\.html");
      assertThat(pages.get(0)).content().contains("Goodbye", "UART_TX");
    }
  }

  @Test
  void aTestWaitsForTheDebugger() throws Exception {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, loopback)) {
      port = free.getLocalPort();
    }
    CompletableFuture<Events> test =
        CompletableFuture.supplyAsync(() -> run(Debugged.class, "sec2410.gdb", port));
    while (!test.isDone()) {
      try (Socket client = new Socket(loopback, port)) {
        client
            .getOutputStream()
            .write((packet("M64000,4:01020304") + packet("D")).getBytes(US_ASCII));
        assertThat(new String(client.getInputStream().readAllBytes(), US_ASCII)).contains("$OK#");
        break;
      } catch (ConnectException notYet) {
        Thread.sleep(10);
      }
    }
    assertThat(Kit.failures(test.get())).isEmpty();
    assertThat(Kit.failures(run(Debugged.class, "sec2410.gdb", "yes")).values())
        .singleElement()
        .asString()
        .contains("sec2410.gdb: 'yes' is no port");
  }

  /** With the acknowledgement of its answer. */
  private static String packet(String text) {
    return String.format("$%s#%02x+", text, text.chars().sum() & 0xFF);
  }
}
