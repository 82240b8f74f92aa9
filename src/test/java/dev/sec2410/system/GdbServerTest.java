package dev.sec2410.system;

import static dev.sec2410.system.GdbClient.PC;
import static dev.sec2410.system.GdbClient.SP;
import static dev.sec2410.system.GdbClient.TRAP;
import static dev.sec2410.system.GdbClient.XPSR;
import static dev.sec2410.system.Thumb.NOP;
import static dev.sec2410.system.Thumb.SPIN;
import static dev.sec2410.system.Thumb.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sec2410.GdbServer;
import dev.sec2410.Outcome;
import dev.sec2410.RunResult;
import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.Until;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The GDB server going forwards, by the packets of appendix E of GDB's manual. */
class GdbServerTest {
  static final int RAM = 0x6_0000;
  static final int ICSR = 0xE000_ED04;
  static final int PENDSVSET = 1 << 28;
  static final Duration FOR_EVER = Duration.ofDays(365_000);

  private static final int BKPT_1 = 0xBE01;

  static int addressOf(String image, String symbol) {
    try (Sec2410 chip = Checkout.builder(image).build()) {
      return chip.addressOf(symbol);
    }
  }

  @Test
  void registersAndMemoryAreReadAndWritten() throws Exception {
    try (Debugged<RunResult> run = Debugged.run(new Thumb(0).op(SPIN).builder());
        GdbClient gdb = run.connect()) {
      assertThat(gdb.ask("?")).isEqualTo(TRAP);
      assertThat(gdb.ask("qXfer:features:read:target.xml:0,5")).isEqualTo("m<?xml");
      assertThat(gdb.ask("qXfer:features:read:target.xml:5,ffffffff"))
          .startsWith("l")
          .contains("org.gnu.gdb.arm.m-profile", "org.gnu.gdb.arm.m-system", "faultmask");
      assertThat(gdb.ask("g")).hasSize(23 * 8).contains("00800600ffffffff0001000000000001");
      gdb.setRegister(18, 0x6_4000);
      gdb.setRegister(22, 2);
      assertThat(gdb.register(SP)).as("SP with CONTROL.SPSEL").isEqualTo(0x6_4000);
      gdb.order("G78563412" + gdb.ask("g").substring(8));
      assertThat(gdb.register(0)).isEqualTo(0x1234_5678);

      gdb.order("X60000,4:}\u0003}\u0004}]\u0003");
      assertThat(gdb.ask("m60000,4")).isEqualTo("23247d03");
      assertThat(gdb.ask("m67ffe,8")).as("up to the end of the RAM").isEqualTo("0000");
      assertThat(gdb.ask("m68000,4")).isEqualTo("E01");
      assertThat(gdb.ask("M68000,1:00")).isEqualTo("E01");
      assertThat(gdb.ask("M60100000,1:00")).as("beyond the flash part").isEqualTo("E01");
    }
  }

  @Test
  void stopsAndUnchangedWritesLeaveEachWaitOfATestAtItsCycle() throws Exception {
    Sec2410Builder builder = Checkout.builder("checksum.elf");
    Debugged.Driver<List<Long>> test =
        (chip, server) -> {
          List<Long> cycles = new ArrayList<>();
          chip.runUntil(Until.symbol("crc32"));
          for (int i = 0; i < 30; i++) {
            chip.step();
            cycles.add(chip.cycles());
          }
          chip.runUntil(Until.console("cbf43926"));
          cycles.add(chip.cycles());
          chip.runUntil(Until.condition("two ticks", it -> it.read("ticks") == 2));
          cycles.add(chip.cycles());
          cycles.add(chip.call("crc32", chip.addressOf("buffer"), 8).cycles());
          chip.runCycles(70_001);
          cycles.add(chip.cycles());
          return cycles;
        };
    try (Debugged<List<Long>> run = new Debugged<>(builder, test);
        GdbClient gdb = run.connect()) {
      gdb.point("Z1", addressOf("checksum.elf", "crc32"), 2);
      gdb.point("Z4", gdb.register(SP) - 64, 64);
      gdb.monitor("reset halt");
      int stops = 0;
      for (; gdb.ask(stops % 3 == 0 ? "s" : "c").startsWith("T05"); stops++) {
        gdb.setRegister(PC, gdb.register(PC));
        gdb.order("G" + gdb.ask("g"));
      }
      assertThat(stops).isGreaterThan(20);
      assertThat(gdb.printed()).contains("The run is over");
      assertThat(run.result()).isEqualTo(Debugged.alone(builder, test));
    }
  }

  @Test
  void aWatchpointStopsAfterAnAccessOfItsKindThroughAnAliasToo() throws Exception {
    int flags = 0x2000_4000;
    Thumb code = new Thumb(0).load(RAM);
    int read = code.here();
    int written = code.store(RAM, 7).here();
    code.store(0x6200_0404, -1).store(0x2208_0000 + 32 * 2 + 4 * 3, 1);
    int aliased = code.here();
    try (Debugged<RunResult> run = Debugged.run(code.exit(0).builder());
        GdbClient gdb = run.connect()) {
      gdb.point("Z3", RAM, 4);
      gdb.point("Z2", RAM + 1, 1);
      gdb.point("Z2", flags + 2, 1);
      gdb.point("Z2", flags + 3, 1);
      assertThat(gdb.ask("c")).isEqualTo("T05rwatch:60000;thread:1;");
      assertThat(gdb.register(PC)).isEqualTo(read);
      assertThat(gdb.ask("c")).isEqualTo("T05watch:60001;thread:1;");
      assertThat(gdb.register(PC)).isEqualTo(written);
      assertThat(gdb.ask("c")).isEqualTo("T05watch:20004002;thread:1;");
      assertThat(gdb.register(PC)).isEqualTo(aliased);
      assertThat(gdb.word(flags)).isEqualTo(1 << 19);
      assertThat(gdb.ask("c")).isEqualTo("W00");
    }
  }

  @Test
  void aStepPassesOverAnInterruptUnlessToldOtherwiseAndAWatchpointSeesItsFrame() throws Exception {
    Thumb code = new Thumb(0).store(ICSR, PENDSVSET);
    int pended = code.here();
    code.op(NOP, NOP, NOP, NOP, NOP, SPIN);
    int handler = code.here();
    code.vector(14).op(0x3401, Thumb.RETURN); // ADDS r4, #1
    try (Debugged<RunResult> run = Debugged.run(code.builder());
        GdbClient gdb = run.connect()) {
      gdb.runTo("c", pended);
      for (int i = 1; i <= 5; i++) {
        assertThat(gdb.ask("vCont;s:1;c")).isEqualTo(TRAP);
        assertThat(gdb.register(PC)).isEqualTo(pended + 2 * i);
      }
      assertThat(gdb.register(4)).isOne();
      for (int i = 4; i >= 0; i--) {
        assertThat(gdb.ask("bs")).isEqualTo(TRAP);
        assertThat(gdb.register(PC)).isEqualTo(pended + 2 * i);
      }
      assertThat(gdb.register(4)).isZero();

      gdb.monitor("step-into on");
      for (int i = 0; i < 5 && gdb.register(PC) != handler; i++) {
        gdb.ask("s");
      }
      assertThat(gdb.register(XPSR) & 0x1FF).isEqualTo(14);
      gdb.point("Z3", Thumb.STACK_TOP - 4, 4);
      assertThat(gdb.ask("c")).as("unstacking xPSR").isEqualTo("T05rwatch:67ffc;thread:1;");
      assertThat(gdb.register(SP)).isEqualTo(Thumb.STACK_TOP);
    }
  }

  @Test
  void aStepAfterWfiWaitsForTheInterrupt() throws Exception {
    Thumb code = new Thumb(0).store(0xE000_E014, 599_999).store(0xE000_E010, 7);
    int wfi = code.here();
    code.op(Thumb.WFI, NOP, SPIN).vector(15).op(Thumb.RETURN);
    try (Debugged<RunResult> run = Debugged.run(code.builder());
        GdbClient gdb = run.connect()) {
      gdb.runTo("c", wfi);
      gdb.ask("s");
      assertThat(gdb.cycles()).isLessThan(100);
      gdb.ask("s");
      assertThat(gdb.register(PC)).isEqualTo(wfi + 4);
      assertThat(gdb.cycles()).isBetween(600_000L, 600_100L);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {SPIN, Thumb.WFI})
  void ctrlCStopsIdleFirmwareThatHasNotRacedToAFarLimit(int idle) throws Exception {
    try (Debugged<RunResult> run = Debugged.run(new Thumb(0).op(idle).builder().limit(FOR_EVER));
        GdbClient gdb = run.connect()) {
      gdb.ask("?");
      gdb.send("c");
      Thread.sleep(50);
      gdb.sendRaw("\u0003");
      assertThat(gdb.receive()).isEqualTo("T02thread:1;");
      assertThat(gdb.cycles()).isBetween(1L, 30 * 60_000_000L);
      gdb.order("vKill;1");
      assertThat(run.result().outcome()).isEqualTo(Outcome.FAILED);
      assertThat(run.result().message()).startsWith("The debugger killed the run.");
    }
  }

  @Test
  void bkptStopsForAClientAndFaultsWithoutOne() throws Exception {
    try (Debugged<RunResult> run =
            Debugged.run(new Thumb(0).op(NOP, BKPT_1, NOP, BKPT_1).builder());
        GdbClient gdb = run.connect()) {
      assertThat(gdb.ask("c")).isEqualTo(TRAP);
      assertThat(gdb.printed()).contains("BKPT", "0x00000102");
      assertThat(gdb.ask("c")).isEqualTo(TRAP);
      assertThat(gdb.register(PC)).isEqualTo(START + 6);
      assertThat(gdb.ask("bc")).isEqualTo(GdbClient.BEGIN);
      assertThat(gdb.ask("c")).isEqualTo(TRAP);
      assertThat(gdb.register(PC)).isEqualTo(START + 2);
      gdb.order("D");
      assertThat(run.result().message()).contains("BKPT 1 ran without a debugger", "0x00000106");
    }
  }

  static Stream<Arguments> failures() {
    return Stream.of(
        Arguments.of(new Thumb(0).op(Thumb.UDF).builder(), "0b", "spins for ever"),
        Arguments.of(new Thumb(0).op(0xB671, Thumb.UDF).builder(), "0b", "locked up"),
        Arguments.of(new Thumb(0).load(0x10_0000).builder().strict(), "06", "unused-address"),
        Arguments.of(new Thumb(0).op(Thumb.WFI).builder(), "18", "did not end within 10"));
  }

  @ParameterizedTest
  @MethodSource("failures")
  void aFailureIsToldAndCanBeReplayedBeforeTheRunEnds(
      Sec2410Builder builder, String signal, String words) throws Exception {
    try (Debugged<RunResult> run = Debugged.run(builder);
        GdbClient gdb = run.connect()) {
      assertThat(gdb.ask("c")).startsWith("T" + signal);
      assertThat(gdb.printed()).contains(words);
      assertThat(gdb.ask("bc")).isEqualTo(GdbClient.BEGIN);
      assertThat(gdb.register(PC)).isEqualTo(START);
      assertThat(gdb.ask("C" + signal)).startsWith("T" + signal);
      assertThat(gdb.ask("C" + signal)).isEqualTo("X" + signal);
      assertThat(run.result().cycles()).isEqualTo(Debugged.cyclesAlone(builder));
    }
  }

  @Test
  void aTestHaltsWithAMessageAfterTheExitWhoseStatusComesLast() throws Exception {
    Debugged.Driver<Boolean> test =
        (chip, server) -> {
          chip.run();
          server.halt("expected 0 but was 42");
          return true;
        };
    try (Debugged<Boolean> run = new Debugged<>(new Thumb(0).exit(42).builder(), test);
        GdbClient gdb = run.connect()) {
      assertThat(gdb.ask("c")).startsWith("T06");
      assertThat(gdb.printed()).contains("exited with status 42", "expected 0 but was 42");
      assertThat(gdb.ask("c")).isEqualTo("W2a");
    }
  }

  @Test
  void aLoadedImageStartsAfterAResetAndAPowerLossUnderNoStaleName() throws Exception {
    byte[] image = new Thumb(0x2_0000).op(NOP, Thumb.UDF).bytes();
    try (Debugged<RunResult> run = Debugged.run(Checkout.builder("hello-ram.elf"));
        GdbClient gdb = run.connect()) {
      gdb.load(0x2_0000, image);
      gdb.monitor("reset");
      gdb.runTo("c", 0x2_0102);
      gdb.monitor("inject chip.power-loss");
      assertThat(gdb.ask("c")).startsWith("T0b");
      assertThat(gdb.printed()).contains("undefined instruction", "at 0x00020102: ");
    }
  }

  @Test
  void aRebuiltImageLeavesTheUsersOwnBootRomToStartIt() throws Exception {
    Thumb rom = new Thumb(0).set(0, 0x2_0000 + START + 1).op(0x4700); // BX r0
    Sec2410Builder builder = rom.builder().firmware(new Thumb(0x2_0000).exit(1).bytes(), 0x2_0000);
    try (Debugged<RunResult> run = Debugged.run(builder);
        GdbClient gdb = run.connect()) {
      gdb.ask("s");
      gdb.load(0x2_0000, new Thumb(0x2_0000).exit(2).bytes());
      gdb.monitor("reset init");
      assertThat(gdb.register(PC)).isEqualTo(START);
      assertThat(gdb.ask("c")).isEqualTo("W02");
    }
  }

  @Test
  void theMonitorDecodesRegistersWithoutSideEffectsAndInjectsFaults() throws Exception {
    Thumb code = new Thumb(0).store(0xE000_E014, 9).store(0xE000_E010, 5).op(SPIN);
    try (Debugged<RunResult> run = Debugged.run(code.builder().limit(Duration.ofMillis(1)));
        GdbClient gdb = run.connect()) {
      assertThat(gdb.monitor("cycles")).startsWith("0 cycles");
      gdb.ask("c");
      assertThat(gdb.monitor("cycles")).containsPattern("\\(1.000 ms\\), \\+60,00\\d since");
      assertThat(gdb.monitor("regs")).containsPattern("UART +0x40024000 .*clock is off");
      assertThat(gdb.monitor("regs systick")).contains("ENABLE=1", "COUNTFLAG=1");
      assertThat(gdb.word(0xE000_E010)).isEqualTo(0x1_0005);
      assertThat(gdb.monitor("regs SysTick.CTRL")).containsPattern("16 +COUNTFLAG +1 ");
      assertThat(gdb.monitor("regs UART.LSQ")).contains("no register 'LSQ'", "LSR");
      gdb.monitor("inject core.memory-flip address=0x60000 bit=9");
      assertThat(gdb.word(RAM)).isEqualTo(0x200);
      assertThat(gdb.monitor("inject card.party")).contains("card.parity");
      gdb.monitor("inject card.parity");
      assertThat(gdb.monitor("faults")).contains("bit=9 fired at", "card.parity never fired");
      assertThat(gdb.monitor("fly")).contains("monitor help");
      gdb.order("D");
      assertThat(run.result().outcome()).isEqualTo(Outcome.LIMIT);
    }
  }

  @Test
  void badPacketsAreRefusedAndTheSessionGoesOn() throws Exception {
    try (Debugged<RunResult> run = Debugged.run(new Thumb(0).exit(0).builder());
        GdbClient gdb = run.connect()) {
      gdb.sendRaw("noise\u0003\u00ff$unfinished$g#00");
      assertThat(gdb.readRaw()).isEqualTo('-');
      assertThat(gdb.ask("qC")).isEqualTo("QC1");
      gdb.sendRaw("-");
      assertThat(gdb.receive()).isEqualTo("QC1");
      for (String bad :
          "m mzz,4 m0 m100000000,4 p17 P0=1 G00 M0,2:00 X0,ffffffff: Z2,0,0 Z0 qRcmd,z"
              .split(" ", -1)) {
        assertThat(gdb.ask(bad)).as(bad).isEqualTo("E01");
      }
      assertThat(gdb.ask("X0,0:" + "a".repeat(1 << 20))).isEqualTo("E01");
      assertThat(gdb.ask("m0,ffffffff")).hasSize(0x4000);
      assertThat(gdb.ask("")).isEmpty();
      assertThat(gdb.ask("vMustReplyEmpty")).isEmpty();
      gdb.order("QStartNoAckMode");
      gdb.send("c");
      assertThat(gdb.readRaw()).as("no acknowledgement").isEqualTo('$');
      assertThat(run.result().outcome()).isEqualTo(Outcome.PASSED);
    }
  }

  @Test
  void aClientThatDropsLeavesTheChipAsItIsForTheNext() throws Exception {
    Sec2410Builder builder = new Thumb(0).op(NOP, NOP, SPIN).builder().limit(FOR_EVER);
    try (Debugged<RunResult> run = Debugged.run(builder)) {
      run.connect().close();
      try (GdbClient first = run.connect()) {
        first.ask("s");
        try (GdbClient second = run.connect()) {
          assertThat(second.readRaw()).as("a second client").isEqualTo(-1);
        }
      }
      try (GdbClient next = run.connect()) {
        assertThat(next.register(PC)).isEqualTo(START + 2);
        next.send("c");
        assertThat(next.readRaw()).isEqualTo('+');
      }
      try (GdbClient last = run.connect()) {
        assertThat(last.ask("?")).isEqualTo(TRAP);
        assertThat(last.register(PC)).isEqualTo(START + 4);
        run.interrupt();
        assertThatThrownBy(run::result).hasCauseInstanceOf(CancellationException.class);
      }
    }
  }

  @Test
  void oneServerServesChipsInTurn() throws Exception {
    Debugged.Driver<RunResult> twoChips =
        (chip, server) -> {
          chip.run();
          try (Sec2410 second = new Thumb(0).exit(2).builder().build()) {
            server.attach(second);
            return second.run();
          }
        };
    try (Debugged<RunResult> run = new Debugged<>(new Thumb(0).exit(1).builder(), twoChips)) {
      for (String status : List.of("W01", "W02")) {
        try (GdbClient gdb = run.connect()) {
          assertThat(gdb.ask("c")).isEqualTo(status);
        }
      }
    }
  }

  @Test
  void anOccupiedPortIsRefusedAndAHaltWithoutAClientDoesNothing() {
    try (GdbServer server = GdbServer.listen(0)) {
      server.halt("nobody hears this");
      assertThatThrownBy(() -> GdbServer.listen(server.port()))
          .isInstanceOf(UncheckedIOException.class)
          .hasMessageContaining("cannot listen for GDB on localhost:" + server.port());
    }
  }
}
