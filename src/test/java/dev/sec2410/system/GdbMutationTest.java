package dev.sec2410.system;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sec2410.GdbServer;
import dev.sec2410.Sec2410;
import dev.sec2410.VirtualCard;
import java.io.IOException;
import java.net.SocketException;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Whatever a client sends, the server answers or hangs up, and then serves the next. */
@Tag("any-engine")
class GdbMutationTest {
  private static final HexFormat HEX = HexFormat.of();

  private static final List<String> PACKETS =
      List.of(
          ("? ! Hg1 T1 g pf P0=78563412 Pf=25030000 Pd=00100600 P10=00000001 P16=02000000 m324,40"
                  + " me000ed00,100 m40024000,20 m60000000,2000 M60100,4:01020304 M324,2:00bf"
                  + " Me000ed0c,4:0400fa05 M40024003,1:83 X60100,3:a}]b X20000,8:abcdefgh"
                  + " M60000000,8:0010060009000060 Z0,324,2 z0,324,2 Z1,400,2 Z2,60100,4 z2,60100,4"
                  + " Z3,40024000,8 Z4,60000,100 z4,60000,100 c C05 s S05 vCont? vCont;c"
                  + " vCont;s:1;c bs bc D D;1 k vKill;1 vRun; qSupported:swbreak+ QStartNoAckMode"
                  + " qXfer:features:read:target.xml:0,fff qAttached qC qfThreadInfo qsThreadInfo"
                  + " qRcmd,68656c70 G"
                  + "00100600".repeat(23))
              .split(" ", -1));

  private static final List<String> COMMANDS =
      List.of(
          ("help|reset|reset halt|halt|cycles|regs|regs UART|regs UART.LCR|faults|faults card"
                  + "|diagnostics|transcript|where|step-into on|inject card.parity character=3"
                  + "|inject card.removal at=20ms out=2ms|inject core.skip reaches=main+0x4 nth=2"
                  + "|inject card.parity character=1 times=2|inject core.skip cycle=1000")
              .split("\\|", -1));

  private final Mutator mutator = new Mutator();
  private final Debugged<Void> chip =
      new Debugged<>(
          Checkout.builder("reader.elf").card(VirtualCard::t1), GdbMutationTest::runForEver);
  private GdbClient gdb;
  private int probes;
  private int accepted;
  private int refused;

  private static Void runForEver(Sec2410 chip, GdbServer server) {
    while (true) {
      chip.run(Duration.ofMillis(5));
      chip.reset();
    }
  }

  @BeforeEach
  void connect() throws IOException {
    gdb = chip.connect();
  }

  @AfterEach
  void aGoodClientIsStillServed() throws Exception {
    try (chip) {
      gdb.close();
      try (GdbClient next = chip.connect()) {
        next.setRegister(3, 0x2410);
        assertThat(next.register(3)).isEqualTo(0x2410);
        chip.interrupt();
        assertThatThrownBy(chip::result).cause().isInstanceOf(CancellationException.class);
      }
    } catch (IOException noServer) {
      chip.result(); // It throws what has ended the server.
      throw noServer;
    }
  }

  @Test
  void packetsWithARightChecksum() throws IOException {
    for (int round = 0; round < Mutator.rounds(400); round++) {
      String packet = PACKETS.get(round % PACKETS.size());
      tell(framed(mutator.below(4) == 0 ? packet : mutate(packet).replaceAll("[$#]", "0")));
    }
    requireBothOutcomes();
  }

  @Test
  void monitorCommands() throws IOException {
    for (int round = 0; round < Mutator.rounds(200); round++) {
      String command = COMMANDS.get(round % COMMANDS.size());
      String mutant = mutator.below(4) == 0 ? command : mutator.mutate(command);
      tell(framed(monitor(mutant)) + (round % 16 == 0 ? framed("c") : ""));
    }
    requireBothOutcomes();
  }

  @Test
  void brokenFraming() throws IOException {
    for (int round = 0; round < Mutator.rounds(200); round++) {
      String packet = PACKETS.get(round % PACKETS.size());
      tell(mutate("+" + framed(packet) + "+\3" + framed("Hg1")));
    }
    requireBothOutcomes();
  }

  @Test
  void injectedFaultsAreBounded() throws IOException {
    for (int i = 0; i < 1024; i++) {
      gdb.order(monitor("inject card.parity character=" + (i + 1)));
    }
    assertThat(gdb.monitor("inject card.parity character=1")).contains("1,024 injected faults");
  }

  private void requireBothOutcomes() {
    assertThat(accepted).as("accepted").isGreaterThan(20);
    assertThat(refused).as("refused").isGreaterThan(20);
  }

  /** Sends anything, and reads up to the answer to a probe that follows it. */
  private void tell(String bytes) throws IOException {
    String probe = "probe" + probes++;
    String echo = HEX.formatHex(probe.getBytes(ISO_8859_1));
    StringBuilder heard = new StringBuilder();
    try {
      // An extended client is seen off once it has asked for the threads.
      gdb.sendRaw(bytes + framed("qfThreadInfo") + framed(monitor(probe)));
      if (readThrough(echo, heard) && readThrough("$E01#a6", new StringBuilder())) {
        boolean isRefused = heard.indexOf("$E01") >= 0 || heard.indexOf("-") == 0;
        refused += isRefused ? 1 : 0;
        accepted += !isRefused && heard.indexOf("$OK#") >= 0 ? 1 : 0;
        return;
      }
    } catch (SocketException hungUp) {
      heard.append(hungUp);
    }
    assertThat(bytes).as("what made the server hang up after %s", heard).containsPattern("[DkK]");
    gdb.close();
    connect();
  }

  private boolean readThrough(String end, StringBuilder heard) throws IOException {
    while (heard.indexOf(end, heard.length() - end.length()) < 0) {
      int next = gdb.readRaw();
      if (next < 0) {
        return false;
      }
      heard.append((char) next);
    }
    return true;
  }

  /** Half of the mutants keep to hexadecimal digits, and so get past the syntax. */
  private String mutate(String packet) {
    if (mutator.below(2) == 0) {
      return new String(mutator.mutate(packet.getBytes(ISO_8859_1)), ISO_8859_1);
    }
    String[] digits = {"", "0", "1", "7", "f", "ffff", "7fffffff", "80000000", "ffffffff"};
    int from = 1 + mutator.below(packet.length());
    int to = from + mutator.below(Math.min(packet.length() - from, 8) + 1);
    return packet.substring(0, from) + digits[mutator.below(digits.length)] + packet.substring(to);
  }

  private static String monitor(String command) {
    return "qRcmd," + HEX.formatHex(command.getBytes(UTF_8));
  }

  private static String framed(String packet) {
    return "$" + packet + "#" + HEX.toHexDigits((byte) packet.chars().sum());
  }
}
