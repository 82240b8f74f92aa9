package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.sec2410.Board;
import dev.sec2410.ChipFaults;
import dev.sec2410.CoreFaults;
import dev.sec2410.CoreRegister;
import dev.sec2410.Fault;
import dev.sec2410.GpioFaults;
import dev.sec2410.InjectedFault;
import dev.sec2410.Outcome;
import dev.sec2410.Pin;
import dev.sec2410.ResetCause;
import dev.sec2410.Sec2410;
import dev.sec2410.Until;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the faults of the core, the bus, the pins and the supply do. */
class ChipFaultTest {
  private static final int CELL = 0x6_0000;
  private static final int CFSR = 0xE000_ED28;
  private static final int BFAR = 0xE000_ED38;
  private static final int ISPR0 = 0xE000_E200;

  private static Sec2410 after(Thumb code, Fault fault) {
    try (Sec2410 chip = code.builder().strict().build()) {
      chip.inject(fault);
      chip.run(Duration.ofMillis(1));
      return chip;
    }
  }

  @Test
  void aRefusedLoadIsAPreciseBusFault() {
    Sec2410 chip =
        after(
            new Thumb(0).store(CELL, 7).load(CELL).exit(0),
            ChipFaults.busError("0x60000").with("on", "read"));
    assertThat(chip.read32(CELL)).isEqualTo(7);
    assertThat(chip.read32(CFSR)).as("BFARVALID and PRECISERR").isEqualTo(0x8200);
    assertThat(chip.read32(BFAR)).isEqualTo(CELL);
    assertThat(chip.result().orElseThrow().outcome()).isEqualTo(Outcome.CRASHED);
    assertThat(chip.result().orElseThrow().message())
        .contains(
            "which an injected fault refuses",
            "The injected fault chip.bus-error address=0x60000 on=read fired at");
  }

  @Test
  void aRefusedStoreIsImpreciseAndLost() {
    Sec2410 chip =
        after(new Thumb(0).store(CELL, 7).op(Thumb.SPIN), ChipFaults.busError("0x60002"));
    assertThat(chip.read32(CELL)).isZero();
    assertThat(chip.read32(CFSR)).as("IMPRECISERR").isEqualTo(0x400);
  }

  @Test
  void aRefusedFetchIsAnInstructionBusError() {
    Sec2410 chip =
        after(
            new Thumb(0).store(CELL, 7).exit(0), ChipFaults.busError("0x110").with("on", "fetch"));
    assertThat(chip.read32(CELL)).isZero();
    assertThat(chip.read32(CFSR)).as("IBUSERR").isEqualTo(0x100);
  }

  @Test
  void aRefusedStackingIsAStackingError() {
    Fault fault = ChipFaults.busError("0x67FE0").with("length", 32);
    assertThat(after(new Thumb(0).op(0xDF00, Thumb.SPIN), fault).read32(CFSR))
        .as("STKERR")
        .isEqualTo(0x1000);
  }

  @ParameterizedTest
  @CsvSource({"0x60000, read", "0x40000800, data", "0x10A, fetch"})
  void aWaitLengthensTheRunByItsCycles(int address, String on) {
    Thumb code = new Thumb(0).load(CELL).load(0x4000_0800).op(Thumb.NOP, Thumb.NOP).exit(0);
    Fault wait = ChipFaults.busWait("" + address, 100).with("on", on);
    long usual = after(code, wait.at(Duration.ofSeconds(1)).optional()).cycles();
    // Fetch runs ahead meanwhile, and may save a stall or two later.
    assertThat(after(code, wait).cycles() - usual).isBetween(98L, 100L);
    assertThat(after(code, wait.with("cycles", 1100)).cycles() - after(code, wait).cycles())
        .isEqualTo(1000);
  }

  @Test
  void aStuckSettingResistsWritesAndResetsAndReachesItsBlock() {
    Thumb code = new Thumb(0).store(0x6200_0404, 0x100).storeByte(0x4002_4007, 0xFF).exit(0);
    assertThat(after(code, ChipFaults.stuckBit("UART.SCR", "2", false)).read("UART.SCR"))
        .isEqualTo(0xFB);
    try (Sec2410 chip = code.builder().build()) {
      chip.inject(ChipFaults.stuckBit("CLK.DEV_CLK_EN", "UART_CLK_EN", false));
      assertThat(chip.run().message()).contains("while the block's clock is off");
    }
    try (Sec2410 chip = code.builder().build()) {
      InjectedFault fault = chip.inject(ChipFaults.stuckBit("CLK.CLOCK_CTL", "PLL_EN", false));
      assertThat(chip.clockHertz()).as("the ring oscillator").isEqualTo(15_000_000);
      chip.reset();
      assertThat(chip.read("CLK.CLOCK_CTL") & 2).isZero();
      fault.cancel();
      chip.write("CLK.CLOCK_CTL", 6);
      assertThat(chip.read("CLK.CLOCK_CTL") & 2).isEqualTo(2);
    }
  }

  @Test
  void aStuckStatusBitHangsADriverThatPollsItUntilItIsReleased() {
    try (Sec2410 chip = Checkout.builder("hello.elf").build()) {
      chip.inject(ChipFaults.stuckBit("UART.LSR", "5", false).lasting(Duration.ofMillis(1)));
      chip.runFor(Duration.ofNanos(999_000));
      assertThat(chip.uartBytes()).isEmpty();
      chip.runUntil(Until.uart(new byte[] {'H'}), Duration.ofMillis(1));
    }
  }

  /** Its handlers count in r4. */
  private static Thumb countingInterrupts() {
    Thumb code = new Thumb(0).vector(15).vector(16 + 14).op(0x3401, Thumb.RETURN);
    return code.vector(1).set(4, 0).store(0xE000_E100, 1 << 14);
  }

  @Test
  void aSpuriousInterruptRunsItsHandlerOnce() {
    Thumb code = countingInterrupts().op(Thumb.WFI, 0xE7FD);
    for (String name : List.of("UART_INT", "14", "SysTick")) {
      assertThat(
              after(code, ChipFaults.spuriousInterrupt(name).atCycle(500))
                  .register(CoreRegister.R4))
          .isOne();
    }
  }

  @Test
  void lostPulsesNeverCome() {
    Thumb code =
        countingInterrupts().store(0xE000_E014, 5800).store(0xE000_E010, 3).op(Thumb.WFI, 0xE7FD);
    assertThat(after(code, ChipFaults.lostInterrupt("SysTick").times(3)).register(CoreRegister.R4))
        .isEqualTo(10 - 3);
  }

  @Test
  void aLostLevelStaysLostUntilItRisesAgain() {
    try (Sec2410 chip = new Thumb(0).print('x').op(Thumb.WFI).builder().build()) {
      chip.runFor(Duration.ofMillis(1));
      chip.inject(ChipFaults.lostInterrupt("UART_INT"));
      chip.write("UART.MCR", 8);
      chip.write("UART.IER", 2);
      chip.write32(0xE000_E280, 1 << 14);
      assertThat(chip.read32(ISPR0)).isZero();
      chip.write("UART.IER", 0);
      chip.write("UART.IER", 2);
      assertThat(chip.read32(ISPR0)).isEqualTo(1 << 14);
    }
  }

  @Test
  void aGlitchInvertsADrivenPinAndAShortOverridesItWithoutBlame() {
    try (Sec2410 chip = new Thumb(0).op(Thumb.WFI).builder().strict().build()) {
      Pin pin = chip.pin("GPIO3");
      pin.drive(true);
      chip.inject(GpioFaults.glitch("VBUS_DET", Duration.ofNanos(1000)));
      chip.runCycles(59);
      assertThat(pin.isHigh()).isFalse();
      chip.runCycles(1);
      assertThat(pin.isHigh()).isTrue();
      chip.inject(GpioFaults.stuck("GPIO3", false));
      chip.runCycles(100);
      assertThat(pin.isHigh()).isFalse();
      assertThat(chip.diagnostics()).isEmpty();
    }
  }

  @Test
  void aPulseThatChangesNothingHasNotFired() {
    try (Sec2410 chip = new Thumb(0).op(Thumb.WFI).builder().build()) {
      chip.inject(GpioFaults.stuck("GPIO3", false));
      assertThat(chip.inject(Fault.parse("gpio.glitch pin=GPIO3 optional=true")).firings())
          .isZero();
      assertThat(chip.inject(ChipFaults.spuriousInterrupt("5")).firings()).isOne();
      assertThat(chip.inject(ChipFaults.spuriousInterrupt("5").optional()).firings()).isZero();
    }
  }

  /** Counts its starts in RAM. */
  private static Thumb countingStarts(int base) {
    return new Thumb(base).load(CELL).op(0x3001, 0x6008, Thumb.WFI);
  }

  @Test
  void aResetKeepsRamAndAPowerLossDoesNot() {
    Sec2410 reset = after(countingStarts(0), ChipFaults.reset().atCycle(1000));
    assertThat(reset.read32(CELL)).isEqualTo(2);
    assertThat(reset.resets(ResetCause.RESET_N)).isEqualTo(reset.resets()).isOne();

    try (Sec2410 chip = countingStarts(0x2_0000).builder().build()) {
      chip.inject(ChipFaults.powerLoss().atCycle(1000).with("off", Duration.ofMillis(1)));
      chip.runCycles(500);
      chip.write32(0x2_0000 + Thumb.START, 0);
      chip.write32(0x3_0000, 5);
      chip.runUntil(Until.resets(1));
      assertThat(chip.cycles()).isEqualTo(1000);
      chip.runUntil(Until.address(0x2_0000 + Thumb.START));
      assertThat(chip.cycles()).isBetween(61_000L, 61_010L);
      chip.runCycles(100);
      assertThat(chip.read32(CELL)).as("the image was loaded again").isOne();
      assertThat(chip.read32(0x3_0000)).isZero();
      assertThat(chip.resets(ResetCause.POWER)).isOne();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"chip.reset cycle=2000", "chip.power-loss cycle=2000 off=1us"})
  void nothingStartsTheChipBeforeItsPowerIsBack(String meanwhile) {
    try (Sec2410 chip = countingStarts(0).builder().build()) {
      chip.inject(Fault.parse("chip.power-loss cycle=1000 off=1ms"));
      chip.inject(Fault.parse(meanwhile));
      chip.runCycles(1500);
      chip.runUntil(Until.address(Thumb.START));
      assertThat(chip.cycles()).isBetween(61_000L, 61_010L);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"core.register-flip register=r4 bit=0", "chip.spurious-interrupt interrupt=14"})
  void aCoreThatIsHeldInResetKeepsNothing(String text) {
    try (Sec2410 chip = new Thumb(0).op(Thumb.WFI).builder().build()) {
      chip.inject(Fault.parse("chip.reset cycle=1000 width=10us"));
      InjectedFault fault = chip.inject(Fault.parse(text).atCycle(1100).optional());
      chip.runCycles(10_000);
      assertThat(chip.register(CoreRegister.R4) | chip.read32(ISPR0)).isZero();
      assertThat(fault.firings()).isZero();
    }
  }

  @Test
  void aFlipOfPcNeitherWakesTheCoreNorEndsAnItBlock() {
    // movs r4, #0; ittt ne; three times addne r4, #1; wfi
    Thumb code = new Thumb(0).op(0x2400, 0xBF1E, 0x3401, 0x3401, 0x3401, Thumb.WFI, Thumb.WFI);
    Fault flip = CoreFaults.registerFlip(CoreRegister.PC, 1);
    assertThat(after(code, flip.onReaching("0x104")).register(CoreRegister.R4)).isZero();
    Sec2410 asleep = after(code, flip.with("bit", 3).atCycle(1000));
    assertThat(asleep.register(CoreRegister.PC)).isEqualTo(0x104);
    assertThat(asleep.instructions()).isEqualTo(6);
  }

  @Test
  void aSkipHasNotFiredUntilAnInstructionIsSkipped() {
    Thumb code = countingInterrupts().op(Thumb.WFI, 0xE7FD);
    try (Sec2410 chip = code.builder().build()) {
      InjectedFault skip = chip.inject(CoreFaults.skip().atCycle(500));
      chip.runCycles(1000);
      assertThat(skip.toString()).endsWith("the core executed nothing after its trigger.");
      skip.cancel();
      chip.inject(ChipFaults.spuriousInterrupt("14"));
      chip.runCycles(1000);
      assertThat(chip.register(CoreRegister.R4)).isOne();

      InjectedFault second = chip.inject(CoreFaults.skip());
      chip.inject(ChipFaults.spuriousInterrupt("14"));
      chip.runCycles(1000);
      assertThat(second.firings()).isOne();
      assertThat(chip.register(CoreRegister.R4)).isOne();
    }
  }

  @Test
  void theReturnFromAnInterruptIsNoSecondArrival() {
    Thumb code = countingInterrupts().set(7, 5);
    int loop = code.here();
    code.op(0x3F01, 0xD1FD, Thumb.WFI); // subs r7, #1; bne
    Sec2410 chip = after(code, ChipFaults.spuriousInterrupt("14").onReaching("" + loop).always());
    assertThat(chip.register(CoreRegister.R7)).isZero();
    assertThat(chip.register(CoreRegister.R4)).isEqualTo(5);
  }

  @Test
  void eachStartIsAnArrivalAtTheFirstInstruction() {
    Fault resets = ChipFaults.reset().onReaching("" + Thumb.START).times(3);
    assertThat(after(countingStarts(0), resets).resets()).isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource({"0x2C, read", "0x67FE0, write", "0x67FE0, read"})
  void aWaitDelaysAVectorAStackingAndAnUnstacking(int address, String on) {
    Thumb code = new Thumb(0).vector(11).op(Thumb.RETURN).vector(1).op(0xDF00).exit(0);
    Fault wait = ChipFaults.busWait("" + address, 100).with("on", on);
    assertThat(after(code, wait.with("cycles", 1100)).cycles() - after(code, wait).cycles())
        .isEqualTo(1000);
  }

  @Test
  void noFaultBeginsInTheOutputThatIsStillOnItsWayAtTheEnd() {
    Thumb code = new Thumb(0).print('x').exit(0);
    long end = after(code, CoreFaults.skip().onReaching("0").optional()).cycles();
    Sec2410 chip = after(code, GpioFaults.stuck("UART_TX", true).atCycle(end + 1).optional());
    assertThat(chip.faults().get(0).firings()).isZero();
    assertThat(chip.uartBytes()).containsExactly('x');
  }

  @Test
  void randomRamHoldsOtherNoiseAfterAPowerLoss() {
    try (Sec2410 chip = countingStarts(0).builder().set("ram.random", "true").build()) {
      byte[] before = chip.readBytes(CELL, 64);
      chip.inject(ChipFaults.powerLoss());
      assertThat(chip.readBytes(CELL, 64)).isNotEqualTo(before).isNotEqualTo(new byte[64]);
    }
  }

  @Test
  void aFlippedBitOfCodeThatHasRunChangesWhatItDoes() {
    Thumb code = new Thumb(0).set(4, 0).set(7, 10);
    int loop = code.here();
    code.op(0x3401, 0x3F01, 0xD1FC, Thumb.WFI); // adds r4, #1 becomes adds r4, #17
    Fault flip = CoreFaults.memoryFlip("" + loop, 4).onReaching("" + loop, 9);
    assertThat(after(code, flip).register(CoreRegister.R4)).isEqualTo(8 + 2 * 17);
  }

  @Test
  void aRandomFlipChangesOneBitOfItsRange() {
    Fault flip = Fault.parse("core.memory-flip address=0x60010 length=16");
    BitSet bits = BitSet.valueOf(after(new Thumb(0).op(Thumb.WFI), flip).readBytes(CELL, 64));
    assertThat(bits.stream()).singleElement().matches(bit -> bit >= 128 && bit < 256);
  }

  @Test
  void aFlippedFlagTurnsABranch() {
    Thumb code =
        new Thumb(0).op(0x2400, 0xD000, 0x2405, Thumb.WFI); // movs r4, #0; beq +0; movs r4, #5
    assertThat(
            after(code, CoreFaults.registerFlip(CoreRegister.XPSR, 30).onReaching("0x102"))
                .register(CoreRegister.R4))
        .isEqualTo(5);
  }

  @Test
  void aSkipTakesWideInstructionsWholeAndKeepsAnItBlockInStep() {
    // movs r4, #0; ite eq; addeq.w r4, r4, #1; addne r4, #2; adds r4, #4; adds r4, #8
    Thumb code = new Thumb(0).op(0x2400, 0xBF0C, 0xF104_0401, 0x3402, 0x3404, 0x3408, Thumb.WFI);
    Function<Fault, Integer> sum = fault -> after(code, fault).register(CoreRegister.R4);
    assertThat(sum.apply(CoreFaults.skip().onReaching("0x104"))).isEqualTo(12);
    assertThat(sum.apply(CoreFaults.skip().onReaching("0x102"))).as("without its IT").isEqualTo(15);
    assertThat(sum.apply(CoreFaults.skip().with("count", 2).onReaching("0x10A"))).isOne();
  }

  @Test
  void theBareBoardHasTheFaultsOfTheCoreAlone() {
    try (Sec2410 chip =
        Sec2410.builder(Board.BARE_M3)
            .firmware(new Thumb(0, 0x2000_2000).op(Thumb.UDF).exit(0).bytes(), 0)
            .build()) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> chip.inject(ChipFaults.powerLoss()))
          .withMessageContaining("the board has nothing that chip.power-loss could act on");
      chip.inject(CoreFaults.skip());
      assertThat(chip.run().outcome()).isEqualTo(Outcome.PASSED);
    }
  }

  @Test
  void theStackGaugeCountsPushesAndExceptionFrames() {
    Thumb code = new Thumb(0).vector(11).op(0xB510, 0xBD10); // push {r4, lr}; pop {r4, pc}
    code.vector(1).op(0xB084, 0xDF00, 0xB004, Thumb.WFI); // sub sp, #16; svc; add sp, #16
    try (Sec2410 chip = code.builder().build()) {
      chip.watchStack();
      chip.runCycles(200);
      assertThat(chip.stackBytes()).isEqualTo(16 + 32 + 8);
      assertThat(chip.lastInstructions())
          .extracting(line -> line.replaceFirst(".*: (\\w+).*", "$1"))
          .containsExactly("sub", "svc", "push", "pop", "add", "wfi");
      chip.watchStack();
      assertThat(chip.stackBytes()).isZero();
    }
  }
}
