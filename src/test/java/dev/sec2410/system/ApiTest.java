package dev.sec2410.system;

import static dev.sec2410.Until.address;
import static dev.sec2410.Until.condition;
import static dev.sec2410.Until.console;
import static dev.sec2410.Until.symbol;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sec2410.CallResult;
import dev.sec2410.CoreRegister;
import dev.sec2410.Outcome;
import dev.sec2410.RunException;
import dev.sec2410.RunResult;
import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.Snapshot;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ApiTest {
  @AutoClose private final Sec2410 chip = Checkout.builder("checksum.elf").build();

  @Test
  void aFunctionIsCalledWithArgumentsAndTheFirmwareGoesOn() {
    byte[] data = new byte[64];
    new Random(1).nextBytes(data);
    CRC32 expected = new CRC32();
    expected.update(data);

    chip.runUntil(symbol("main"));
    List<Integer> before = Stream.of(CoreRegister.values()).map(chip::register).toList();
    chip.writeBytes("buffer", data);
    CallResult crc = chip.call("crc32", chip.addressOf("buffer"), data.length);

    assertThat(crc.value()).isEqualTo((int) expected.getValue());
    assertThat(Stream.of(CoreRegister.values()).map(chip::register)).isEqualTo(before);
    chip.runUntil(console("cbf43926\n"));
  }

  @Test
  void aCallGivesItsCyclesAndItsDeepestStack() {
    Thumb code = new Thumb(0).op(Thumb.SPIN, Thumb.NOP);
    int empty = code.here();
    int sum = code.op(Thumb.RETURN, Thumb.NOP).here();
    // push {r4, lr}; sub sp, #16; ldr r4, [sp, #24]; add r0, r4; add sp, #16; pop {r4, pc}
    code.op(0xB510, 0xB084, 0x9C06, 0x4420, 0xB004, 0xBD10);
    try (Sec2410 bare = code.builder().build()) {
      assertThat(bare.call(empty).cycles()).as("rule 18").isEqualTo(2);
      CallResult result = bare.call(sum, 1, 2, 3, 4, 50);
      assertThat(result.longValue()).isEqualTo(0x2_0000_0033L);
      assertThat(result.stackBytes()).isEqualTo(24);
      // PUSH 3, SUB 1, LDR 2 and its interlock on SP 1, ADD 1, ADD 1, POP 6 and its interlock 1.
      assertThat(result.cycles()).isEqualTo(16);
    }
  }

  @Test
  void aStepIsOneInstruction() {
    try (Sec2410 bare = new Thumb(0).op(0x2005, 0x3001, Thumb.SPIN).builder().build()) {
      assertThat(bare.register(CoreRegister.SP)).isEqualTo(0x6_8000);
      bare.step();
      assertThat(bare.register(CoreRegister.R0)).isEqualTo(5);
      bare.setRegister(CoreRegister.R0, 40);
      long before = bare.cycles();
      bare.step();
      assertThat(bare.register(CoreRegister.R0)).isEqualTo(41);
      assertThat(bare.register(CoreRegister.PC)).isEqualTo(0x104);
      assertThat(bare.cycles()).isEqualTo(before + 1);
      assertThat(bare.instructions()).isEqualTo(2);
    }
  }

  @Test
  void eachWaitForASymbolIsTheNextArrival() {
    chip.runUntil(console("\n"));
    chip.runFor(Duration.ofMillis(2));
    chip.runUntil(symbol("SysTick_Handler"));
    long first = chip.cycles();
    chip.call("crc32", chip.addressOf("buffer"), 1);
    chip.runUntil(address(chip.addressOf("SysTick_Handler")));
    assertThat(chip.cycles() - first).isEqualTo(60_000);
    assertThat(chip.register(CoreRegister.XPSR) & 0x1FF).isEqualTo(15);
  }

  @Test
  void aConditionStopsAtTheInstructionThatMakesItTrue() {
    chip.runUntil(console("\n"));
    chip.write("ticks", 100);
    chip.runUntil(condition("three ticks", c -> c.read("ticks") == 103));
    assertThat(chip.read32(chip.addressOf("ticks"))).isEqualTo(103);
    assertThat(chip.register(CoreRegister.XPSR) & 0x1FF).as("still in the handler").isEqualTo(15);
  }

  @Test
  void aSleepingChipRunsForExactlyTheTimeAsked() {
    chip.runFor(Duration.ofNanos(20_500_000));
    assertThat(chip.cycles()).isEqualTo(1_230_000);
    assertThat(chip.time()).isEqualTo(Duration.ofNanos(20_500_000));
    assertThat(chip.read("ticks")).isEqualTo(20);
  }

  @Test
  void aWaitThatFailsSaysForWhatAndWhereTheFirmwareIs() {
    assertThatThrownBy(() -> chip.runUntil(console("ATR ok"), Duration.ofMillis(500)))
        .isInstanceOfSatisfying(
            RunException.class,
            error -> assertThat(error.result().outcome()).isEqualTo(Outcome.LIMIT))
        .hasMessageContainingAll(
            "console text \"ATR ok\"", "500.000 ms", "asleep at main+", "cbf43926\\n\"");
  }

  @Test
  void aSemihostingReadWaitsForInputAndSaysSo() {
    try (Sec2410 cat = Checkout.builder("tests/cat.elf").build()) {
      assertThat(cat.run(Duration.ofMillis(5)).message()).contains("waits for input");
      cat.sendInput("abc");
      cat.endInput();
      assertThat(cat.run().outcome()).isEqualTo(Outcome.PASSED);
      assertThat(cat.console()).isEqualTo("ABC");
    }
  }

  @Test
  void everyKindOfWaitHasALimit() {
    Thumb code = new Thumb(0).op(Thumb.WFI, Thumb.SPIN);
    try (Sec2410 bare = code.builder().limit(Duration.ofMillis(1)).build()) {
      bare.step();
      assertThatThrownBy(bare::step).hasMessageContaining("the next instruction after 1.000 ms");
      assertThatThrownBy(() -> bare.runUntil(address(0x200))).hasMessageContaining("0x00000200");
      assertThatThrownBy(() -> bare.runUntil(condition("rain", c -> false)))
          .hasMessageContaining("rain");
      assertThatThrownBy(() -> bare.call(0x102)).hasMessageContaining("0x00000102 to return");
      assertThat(bare.run().outcome()).isEqualTo(Outcome.LIMIT);
    }
  }

  @Test
  void aCrashEndsAWaitWithItsReportAndAResetStartsAgain() {
    try (Sec2410 crashing = Checkout.builder("crash.elf").build()) {
      assertThatThrownBy(() -> crashing.runUntil(console("never")))
          .hasMessageContainingAll("\"never\"", "BusFault at", "uart_start");
      assertThat(crashing.result().orElseThrow().outcome()).isEqualTo(Outcome.CRASHED);
      crashing.reset();
      crashing.runUntil(symbol("main"));
      assertThat(crashing.result()).isEmpty();
    }
  }

  @Test
  void inputReachesTheUartAtLineRate() {
    try (Sec2410 echo = Checkout.builder("echo.elf").build()) {
      echo.runUntil(console("echo ready\n"));
      long start = echo.cycles();
      echo.sendInput("x".repeat(114) + "\n");
      echo.runUntil(console("\n"));
      // 115 characters of 10 bits at 115,200 baud take 598,958 cycles, and their echo trails them.
      assertThat(echo.cycles() - start).isBetween(598_958L, 598_958L + 20 * 5209);
      echo.sendInput("quit\n");
      assertThat(echo.run().exitStatus()).hasValue(0);
      assertThat(echo.console()).isEqualTo("echo ready\n" + "x".repeat(114) + "\nquit\n");
    }
  }

  @Test
  void eachWidthOfAccessIsLittleEndian() {
    chip.write32(0x6_0000, 0x4433_2211);
    chip.write16(0x6_0001, 0xBBAA);
    assertThat(chip.read32(0x6_0000)).isEqualTo(0x44BB_AA11);
    assertThat(chip.read16(0x6_0001)).isEqualTo(0xBBAA);
    assertThat(chip.read8(0x6_0002)).isEqualTo(0xBB);
  }

  @Test
  void aDebuggersReadHasNoSideEffect() {
    chip.runUntil(console("\n"));
    chip.write("UART.MCR", 0x10);
    chip.write("UART.THR", 'x');
    chip.runFor(Duration.ofMillis(1));
    assertThat(List.of(chip.read("UART.RBR"), chip.read8(0x4002_4000))).containsOnly((int) 'x');
    assertThat(chip.read("UART.LSR") & 1).as("DATA_READY").isOne();
  }

  @Test
  void mistakesAreNamed() {
    assertThatThrownBy(() -> chip.runUntil(symbol("crc23")))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("crc32");
    assertThatThrownBy(() -> chip.read32(0x5_0000)).hasMessageContaining("0x00050000");
    assertThatThrownBy(() -> chip.read("buffer")).hasMessageContaining("256 bytes");
    assertThatThrownBy(() -> chip.writeBytes("ticks", new byte[5])).hasMessageContaining("4 bytes");
    assertThatThrownBy(() -> chip.write("UART.LCR", 3)).hasMessageContaining("UART_CLK_EN");
    assertThatThrownBy(() -> chip.runUntil(condition("nested", c -> c.run() == null)))
        .hasMessageContaining("already running");
    assertThatThrownBy(() -> chip.read("DEV_CLK_EN")).hasMessageContaining("CLK.DEV_CLK_EN");
    assertThatThrownBy(() -> chip.write("GPIO.UTIL_CONFIG1", 256)).hasMessageContaining("8 bits");
    assertThatThrownBy(() -> chip.runUntil(symbol("ticks"))).hasMessageContaining("data");
    chip.close();
    assertThatThrownBy(chip::step).hasMessageContaining("closed");
  }

  @Test
  void anExceptionInTheConsolesStreamReachesTheCallerAndCostsNothing() {
    RuntimeException failure = new IllegalStateException("the listener broke");
    OutputStream breaksOnF =
        new OutputStream() {
          @Override
          public void write(int value) {
            if (value == 'f') {
              throw failure;
            }
          }
        };
    try (Sec2410 disturbed = Checkout.builder("hello.elf").console(breaksOnF).build();
        Sec2410 plain = Checkout.builder("hello.elf").build()) {
      assertThatThrownBy(disturbed::run).isSameAs(failure);
      assertThat(disturbed.run()).isEqualTo(plain.run());
      assertThat(disturbed.console()).isEqualTo("Hello from the SEC2410!\n");
    }
  }

  @Test
  void aTestsTimeOutInterruptsARun() {
    Thread.currentThread().interrupt();
    assertThatThrownBy(chip::run).isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void aSnapshotInMidCharacterGoesOnWithoutPrintingTwice() {
    ByteArrayOutputStream host = new ByteArrayOutputStream();
    try (Sec2410 hello = Checkout.builder("hello.elf").console(host).build()) {
      hello.runCycles(40_000);
      Snapshot middle = hello.snapshot();
      RunResult first = hello.run();
      hello.restore(middle);
      assertThat(hello.console()).isEqualTo("Hello f");
      assertThat(hello.run()).isEqualTo(first);
      assertThat(host.toString(UTF_8)).isEqualTo("Hello from the SEC2410!\n");
    }
  }

  @Test
  void aSnapshotOfOtherImagesIsRefusedWhole() {
    try (Sec2410 large = Sec2410.builder().firmware(new byte[1], 0x6010_0000).build()) {
      Snapshot before = chip.snapshot();
      assertThatThrownBy(() -> chip.restore(large.snapshot())).hasMessageContaining("other images");
      assertThat(chip.snapshot().differences(before)).isEmpty();
    }
  }

  @Test
  void parametersShowInTheChip() {
    Sec2410Builder builder =
        Sec2410.builder().set("core.priority-bits", "3").set("ram.random", "true");
    try (Sec2410 one = builder.seed(1).build();
        Sec2410 same = builder.build();
        Sec2410 other = builder.seed(2).build()) {
      one.write8(0xE000_E400, 0xFF);
      assertThat(one.read8(0xE000_E400)).isEqualTo(0xE0);
      assertThat(one.readBytes(0x6_0000, 64))
          .isEqualTo(same.readBytes(0x6_0000, 64))
          .isNotEqualTo(other.readBytes(0x6_0000, 64));
      assertThat(chip.readBytes(0x6_0000, 64)).containsOnly(0);
    }
  }
}
