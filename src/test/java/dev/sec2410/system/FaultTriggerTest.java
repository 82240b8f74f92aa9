package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sec2410.ChipFaults;
import dev.sec2410.CoreFaults;
import dev.sec2410.CoreRegister;
import dev.sec2410.Fault;
import dev.sec2410.GpioFaults;
import dev.sec2410.InjectedFault;
import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.Snapshot;
import dev.sec2410.Until;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** When faults fire, shown on a loop whose every instruction and access is known. */
class FaultTriggerTest {
  private static final int CELL = 0x6_0000;
  private static final String AT_CELL = "0x60000";

  /** Ten times: adds r4, #1; str r4, [r5]; ldr r6, [r5]; subs r7, #1; bne. Then it sleeps. */
  private final Thumb code = new Thumb(0).set(4, 0).set(5, CELL).set(7, 10);

  private final int loop = code.here();
  private final Sec2410Builder builder =
      code.op(0x3401, 0x602C, 0x682E, 0x3F01, 0xD1FA, Thumb.WFI, 0xE7FD).builder();
  private final String add = "" + loop;

  private int sumWith(Fault fault) {
    try (Sec2410 chip = builder.build()) {
      chip.inject(fault);
      chip.runFor(Duration.ofMillis(1));
      return chip.register(CoreRegister.R4);
    }
  }

  /** The round in which a fault fires, as it sets bit 8 of the count that is stored. */
  private int roundOf(UnaryOperator<Fault> trigger) {
    try (Sec2410 chip = builder.build()) {
      InjectedFault fault = chip.inject(trigger.apply(CoreFaults.registerFlip(CoreRegister.R3, 8)));
      chip.runUntil(Until.condition("the flip", it -> it.register(CoreRegister.R3) != 0));
      assertThat(fault.firings()).isOne();
      return chip.register(CoreRegister.R4);
    }
  }

  @Test
  void anArrivalTriggersBeforeItsInstruction() {
    assertThat(sumWith(CoreFaults.skip().onReaching(add))).isEqualTo(9);
    assertThat(sumWith(CoreFaults.skip().onReaching(add, 10))).isEqualTo(9);
    assertThat(sumWith(CoreFaults.skip().onReaching(add, 3).times(4))).isEqualTo(6);
    assertThat(sumWith(CoreFaults.skip().onReaching(add, 8).always())).isEqualTo(7);
    assertThat(roundOf(fault -> fault.onReaching((loop - 4) + "+0x6", 7))).isEqualTo(7);
  }

  @Test
  void theArrivalAtWhichAWaitHasStoppedIsTheFirst() {
    try (Sec2410 chip = builder.build()) {
      chip.runUntil(Until.address(loop));
      chip.runUntil(Until.address(loop));
      chip.inject(CoreFaults.skip().onReaching(add));
      chip.runUntil(Until.address(loop));
      assertThat(chip.register(CoreRegister.R4)).isOne();
      assertThat(chip.register(CoreRegister.R7)).isEqualTo(8);
    }
  }

  @Test
  void eachRoundOfABranchToItselfIsAnArrival() {
    try (Sec2410 chip = new Thumb(0).op(Thumb.SPIN).exit(0).builder().build()) {
      chip.inject(CoreFaults.skip().onReaching("0x100", 50));
      chip.runUntil(Until.address(0x102), Duration.ofMillis(1));
      assertThat(chip.instructions()).isEqualTo(50);
    }
  }

  @Test
  void accessesAreCountedByKind() {
    assertThat(roundOf(fault -> fault.onRead(AT_CELL, 4))).isEqualTo(4);
    assertThat(roundOf(fault -> fault.onWrite("0x60003", 5))).isEqualTo(5);
    assertThat(roundOf(fault -> fault.onAccess(AT_CELL, 6))).isEqualTo(3);
    assertThat(roundOf(fault -> fault.onAccess(AT_CELL, 7))).isEqualTo(4);
  }

  @Test
  void aRegisterIsCountedByNameAlsoThroughItsBitBandAliasButNotForADebugger() {
    Thumb program = new Thumb(0).store(0x6200_0404, 0x100).set(1, 0x4002_4007).op(0x7008);
    program.store(0x4200_0000 + 32 * 0x2_4007, 1).op(Thumb.SPIN);
    try (Sec2410 chip = program.builder().build()) {
      InjectedFault second = chip.inject(ChipFaults.spuriousInterrupt("5").onWrite("UART.SCR", 2));
      InjectedFault third =
          chip.inject(ChipFaults.spuriousInterrupt("6").onAccess("UART.SCR", 3).optional());
      chip.runCycles(200);
      chip.write("UART.SCR", chip.read("UART.SCR"));
      assertThat(second.firings()).isOne();
      assertThat(third.firings()).isZero();
    }
  }

  @Test
  void timesAndCyclesCountFromPowerOnAndDelaysFromTheInjectionOrTheTrigger() {
    try (Sec2410 chip = builder.build()) {
      chip.runCycles(6000);
      Fault glitch = GpioFaults.glitch("GPIO3", Duration.ofNanos(100));
      List<InjectedFault> faults =
          Stream.of(
                  glitch,
                  glitch.atCycle(7001),
                  glitch.at(Duration.ofMillis(1)),
                  glitch.after(Duration.ofMillis(1)),
                  glitch.atCycle(7001).after(Duration.ofMillis(1)))
              .map(chip::inject)
              .toList();
      chip.runFor(Duration.ofMillis(2));
      assertThat(faults)
          .extracting(fault -> fault.firstCycle().orElseThrow())
          .containsExactly(6000L, 7001L, 60_000L, 66_000L, 67_001L);
    }
    try (Sec2410 chip = builder.build()) {
      Fault glitch = GpioFaults.glitch("GPIO3", Duration.ofNanos(100)).onReaching(add, 2);
      InjectedFault atOnce = chip.inject(glitch);
      InjectedFault later = chip.inject(glitch.after(Duration.ofNanos(1000)));
      chip.runCycles(1000);
      assertThat(later.firstCycle()).hasValue(atOnce.firstCycle().orElseThrow() + 60);
    }
  }

  private List<Long> edgesWith(Fault fault, long seed) {
    try (Sec2410 chip = builder.seed(seed).build()) {
      List<Long> edges = new ArrayList<>();
      chip.pin("GPIO3").drive(false);
      chip.pin("GPIO3").onChange((high, cycle) -> edges.add(cycle));
      chip.inject(fault);
      chip.runFor(Duration.ofMillis(10));
      return edges;
    }
  }

  @Test
  void aFaultRepeatsSomeTimesOrForADuration() {
    Duration period = Duration.ofNanos(100_000);
    Fault glitches = GpioFaults.glitch("GPIO3", Duration.ofNanos(1000)).every(period);
    assertThat(edgesWith(glitches.times(2), 0)).containsExactly(6000L, 6060L, 12_000L, 12_060L);
    assertThat(edgesWith(glitches.lasting(Duration.ofNanos(250_000)), 0)).hasSize(6);
    Fault stuck = GpioFaults.stuck("GPIO3", true).lasting(Duration.ofNanos(2000));
    assertThat(edgesWith(stuck.atCycle(500), 0)).containsExactly(500L, 620L);
    assertThat(edgesWith(stuck.every(period).times(2), 0))
        .containsExactly(6000L, 6120L, 12_000L, 12_120L);
  }

  @Test
  void aProbabilityFollowsTheSeed() {
    Fault sometimes =
        GpioFaults.glitch("GPIO3", Duration.ofNanos(100))
            .every(Duration.ofNanos(10_000))
            .withProbability(0.25);
    List<Long> edges = edgesWith(sometimes, 1);
    // Of 1,000 draws, 250 come up, with a standard deviation of 14.
    assertThat(edges.size() / 2).isBetween(195, 305);
    assertThat(edgesWith(sometimes, 1)).isEqualTo(edges);
    assertThat(edgesWith(sometimes, 2)).isNotEqualTo(edges);
  }

  @Test
  void aFaultThatNeverFiredFailsTheTestAndSaysWhy() {
    assertThatThrownBy(() -> sumWith(CoreFaults.skip().onReaching("0x118", 11)))
        .isInstanceOf(AssertionError.class)
        .hasMessage(
            "The injected fault core.skip reaches=0x118 nth=11 never fired: it waits for the 11th"
                + " arrival at 0x118, and there were only 10.");
    assertThatThrownBy(() -> sumWith(ChipFaults.reset().at(Duration.ofSeconds(1))))
        .hasMessageEndingWith("it is due at 1.000 s.");
    assertThatThrownBy(() -> sumWith(ChipFaults.busError("0x60004")))
        .hasMessageEndingWith("no such access came after its trigger.");
    assertThatThrownBy(() -> sumWith(CoreFaults.registerFlip(CoreRegister.SP, 0)))
        .hasMessageEndingWith("there was nothing for it to act on.");
    assertThat(sumWith(ChipFaults.busError("0x60004").optional())).isEqualTo(10);
  }

  @Test
  void aCancelledFaultEndsAtOnceAndNeedNotHaveFired() {
    try (Sec2410 chip = builder.build()) {
      chip.inject(ChipFaults.busError(AT_CELL)).cancel();
      InjectedFault stuck = chip.inject(GpioFaults.stuck("GPIO3", true));
      assertThat(chip.pin("GPIO3").isHigh()).isTrue();
      stuck.cancel();
      assertThat(chip.pin("GPIO3").isHigh()).isFalse();
      chip.runCycles(1000);
      assertThat(chip.read32(CELL)).isEqualTo(10);
    }
  }

  @Test
  void aRestoreBringsBackTheFaultsOfItsTime() {
    try (Sec2410 chip = builder.build()) {
      InjectedFault first = chip.inject(CoreFaults.skip().onReaching(add, 4).times(3));
      chip.runUntil(Until.condition("the first skip", it -> first.firings() == 1));
      Snapshot midway = chip.snapshot();
      InjectedFault second = chip.inject(CoreFaults.registerFlip(CoreRegister.R4, 8));
      chip.runCycles(1000);
      assertThat(chip.read32(CELL)).isEqualTo(0x107);

      chip.restore(midway);
      assertThat(first.firings()).isOne();
      assertThat(second.firings()).isZero();
      chip.runCycles(1000);
      assertThat(chip.read32(CELL)).isEqualTo(7);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          core.skp | there is no fault 'core.skp'; did you mean core.skip?
          core.skip tims=2 | there is no setting 'tims'; did you mean times?
          core.skip count | 'count' is not of the form NAME=VALUE
          core.skip count=0 | count: it must be 1 to 1,000, not 0
          core.skip count=1 count=2 | 'count' is given twice
          core.skip at=5 | '5' is not a time
          core.skip at=1ms reaches=main | one trigger, and this has both 'at' and 'reaches'
          core.skip at=1ms nth=2 | 'nth' goes with
          core.skip at=1ms times=2 | its trigger comes once
          core.skip probability=0.5 | its trigger comes once
          core.skip every=1ms probability=1.5 | above 0 and at most 1
          core.skip every=1ns | less than one cycle
          core.skip every=1ms times=often | neither a number nor 'always'
          core.skip cycle=5 | has passed
          core.skip reaches=main | no symbol 'main'
          chip.bus-error | it needs 'address'
          chip.bus-error address=0 every=1ms | 'every' does not apply
          chip.bus-error address=0 on=fetsh | did you mean fetch?
          chip.lost-interrupt interrupt=UART | did you mean UART_INT?
          chip.lost-interrupt interrupt=109 | it must be 0 to 108
          chip.stuck-bit register=UART.LSX bit=1 value=1 | did you mean UART.LSR?
          chip.stuck-bit register=UART.LSR bit=8 value=1 | LSR has no bit 8; it has 0 to 7, and
          gpio.stuck pin=GPIO33 level=low | there is no pin 'GPIO33'
          core.memory-flip address=UART.LSR | is no RAM, ROM or flash
          core.memory-flip address=0x67FFF bit=8 | beyond the end of
          """)
  void aMistakeIsRefusedAndChangesNothing(String text, String complaint) {
    try (Sec2410 chip = builder.build()) {
      chip.runCycles(100);
      Snapshot before = chip.snapshot();
      assertThatIllegalArgumentException()
          .isThrownBy(() -> chip.inject(Fault.parse(text)))
          .withMessageContaining(complaint);
      assertThat(chip.snapshot().differences(before)).isEmpty();
    }
  }

  @Test
  void javaAndTextSpellTheSameFault() {
    Fault fault =
        ChipFaults.busWait("UART.LSR", 20)
            .onRead("ticks", 3)
            .after(Duration.ofNanos(1500))
            .times(2);
    String text = "chip.bus-wait address=UART.LSR cycles=20 read=ticks nth=3 after=1500ns times=2";
    assertThat(fault).hasToString(text).isEqualTo(Fault.parse(text));
  }
}
