package dev.sec2410.system;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sec2410.CoreRegister;
import dev.sec2410.Outcome;
import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.Snapshot;
import dev.sec2410.Until;
import java.time.Duration;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The whole chip in the power states of datasheet table 23.3. */
class PowerTest {
  private static final int CLOCK_CTL = 0x6200_0400;
  private static final int WU_FM_MSK = 0x6200_040C;
  private static final int GPIO_INTERRUPT = 0x6200_0410;
  private static final int CYCCNT = 0xE000_1004;
  private static final int SYST_CVR = 0xE000_E018;
  private static final int MARK = 0x6_0000;

  private static Thumb withCounters() {
    Thumb code = new Thumb(0).store(0xE000_EDFC, 1 << 24).store(0xE000_1000, 1);
    return code.store(0xE000_E014, 0xFF_FFFF).store(0xE000_E010, 1);
  }

  /** Lets both edges of GPIO3 wake the chip. */
  private static Thumb wakingOnGpio3(Thumb code) {
    code.store(0x4000_0850, 8).store(0x4000_0824, ~8).store(0x4000_0828, ~8);
    return code.storeByte(WU_FM_MSK, 0xFB);
  }

  /** Turns both oscillators off, and polls SYS_BUSY. */
  private static Thumb suspend(Thumb code) {
    return code.storeByte(CLOCK_CTL, 0).op(0x7A08, 0x0780, 0xD4FC); // ldrb; lsls #30; bmi
  }

  @ParameterizedTest
  @CsvSource({"6, 15, 60000", "4, 15, 15000", "4, 7, 7000", "4, 5, 5000"})
  void theCoreAndSysTickRunAtTheSystemClocksRate(int clockControl, String ring, int perMilli) {
    Thumb code = withCounters().storeByte(CLOCK_CTL, clockControl).op(0x3201, 0xE7FD);
    try (Sec2410 chip = code.builder().set("ring-oscillator.mhz", ring).build()) {
      chip.runFor(ofMillis(1));
      int cycles = chip.read32(CYCCNT);
      int ticks = chip.read32(SYST_CVR);
      int loops = chip.register(CoreRegister.R2);
      chip.runFor(ofMillis(1));
      assertThat(chip.clockHertz()).isEqualTo(perMilli * 1000L);
      assertThat(chip.read32(CYCCNT) - cycles).isBetween(perMilli, perMilli + 3);
      assertThat(ticks - chip.read32(SYST_CVR)).isBetween(perMilli, perMilli + 3);
      assertThat(chip.register(CoreRegister.R2) - loops)
          .as("an ADDS and a branch take 3 or 4 cycles")
          .isBetween(perMilli / 4, perMilli / 3 + 1);
    }
  }

  @Test
  void thePllLocksAfterItsParameter() {
    Thumb code = new Thumb(0).storeByte(CLOCK_CTL, 4).storeByte(CLOCK_CTL, 6).op(Thumb.WFI);
    try (Sec2410 chip = code.builder().set("pll.lock-us", "250").build()) {
      chip.runFor(Duration.ofNanos(250_000));
      assertThat(chip.clockHertz()).isEqualTo(15_000_000);
      chip.runFor(Duration.ofNanos(1000));
      assertThat(chip.clockHertz()).isEqualTo(60_000_000);
    }
  }

  @Test
  void inSuspendTimePassesAndNothingCountsUntilAPinWakesTheChip() {
    Thumb code = suspend(wakingOnGpio3(withCounters())).store(MARK, 1).op(Thumb.SPIN);
    try (Sec2410 chip = code.builder().strict().build()) {
      chip.runFor(ofMillis(1));
      int cycles = chip.read32(CYCCNT);
      long instructions = chip.instructions();
      assertThat(chip.run(Duration.ofDays(400)).message())
          .endsWith("with every clock stopped (P3).");
      assertThat(chip.cycles()).isEqualTo(400L * 86_400 * 60_000_000 + 60_000);
      assertThat(chip.read32(CYCCNT)).isEqualTo(cycles);
      assertThat(chip.instructions()).isEqualTo(instructions);
      assertThat(chip.read32(MARK)).isZero();

      chip.pin("GPIO3").after(ofMillis(1)).drive(true);
      chip.runFor(ofMillis(2));
      assertThat(chip.read32(MARK)).isOne();
      assertThat(chip.read32(GPIO_INTERRUPT)).isEqualTo(8);
      assertThat(chip.read32(CYCCNT) - cycles).isBetween(15_000, 15_003);
    }
  }

  @Test
  void aCoreThatSleepsInSuspendTakesTheWakeUpInterrupt() {
    Thumb code = wakingOnGpio3(new Thumb(0)).store(0xE000_E100, 1 << 7).store(0xE000_ED10, 4);
    code.storeByte(CLOCK_CTL, 0).op(Thumb.WFI, Thumb.SPIN);
    int handler = code.here();
    try (Sec2410 chip = code.vector(16 + 7).op(Thumb.SPIN).builder().build()) {
      chip.pin("GPIO3").after(ofMillis(1)).drive(true);
      chip.runUntil(Until.address(handler));
      assertThat(chip.cycles()).as("12 periods of 15 MHz").isEqualTo(60_000 + 12 * 4);
    }
  }

  @Test
  void aSuspendThatNothingCanEndSaysSoAndResetNEndsIt() {
    try (Sec2410 chip = suspend(new Thumb(0)).builder().build()) {
      assertThat(chip.run(ofSeconds(1)).message()).contains("only a reset can end that");
      assertThatThrownBy(chip::step).hasMessageContaining("every clock stopped");
      chip.pin("RESET_N").drive(false);
      chip.pin("RESET_N").after(ofMillis(1)).release();
      long released = chip.cycles() + 60_000;
      chip.runUntil(Until.address(Thumb.START));
      assertThat(chip.cycles()).as("with the first fetch").isEqualTo(released + 2);
      assertThat(chip.read8(CLOCK_CTL)).isEqualTo(7);
    }
  }

  @Test
  void aDebuggerCanMoveAStoppedCoreAndStartItsClock() {
    Thumb code = suspend(new Thumb(0));
    int entry = code.here();
    try (Sec2410 chip = code.exit(5).builder().build()) {
      chip.runFor(ofMillis(1));
      chip.setRegister(CoreRegister.PC, entry);
      chip.runFor(ofMillis(1));
      assertThat(chip.cycles()).isEqualTo(120_000);
      chip.write8(CLOCK_CTL, 4);
      assertThat(chip.run().exitStatus()).hasValue(5);
    }
  }

  @ParameterizedTest
  @CsvSource({"6, 115200", "4, 28800"})
  void theUartsRateFollowsTheSystemClock(int clockControl, String baud) {
    Thumb code = new Thumb(0).storeByte(CLOCK_CTL, clockControl).print('U').exit(0);
    try (Sec2410 chip = code.builder().terminal(baud).strict().build()) {
      assertThat(chip.run().outcome()).isEqualTo(Outcome.PASSED);
      assertThat(chip.console()).isEqualTo("U");
    }
  }

  /** Changes of clock, suspends and resets fall at every kind of moment, SysTick's entry too. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11})
  @Tag("slow")
  void aRunThroughThePowerStatesEndsTheSameHoweverItIsCut(int seed) {
    Sec2410Builder builder = restless(seed);
    SplittableRandom random = new SplittableRandom(seed);
    Snapshot free = finish(builder, seed, Sec2410::run);
    assertThat(finish(builder, seed, Sec2410::step).differences(free)).isEmpty();
    assertThat(finish(builder, seed, chip -> chip.runCycles(random.nextInt(40))).differences(free))
        .isEmpty();
    try (Sec2410 other = builder.build()) {
      Consumer<Sec2410> detour =
          chip -> {
            other.restore(chip.snapshot());
            other.runCycles(random.nextInt(4000));
            chip.restore(other.snapshot());
          };
      assertThat(finish(builder, seed, detour).differences(free)).isEmpty();
    }
  }

  private static Sec2410Builder restless(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Thumb code = new Thumb(seed % 3 == 2 ? 0x6000_0000 : 0);
    code.vector(15).load(CYCCNT).set(1, MARK).op(0x680A, 0xEB00_10F2, 0x6008, Thumb.RETURN);
    wakingOnGpio3(code.vector(1)).store(0xE000_EDFC, 1 << 24).store(0xE000_1000, 1);
    code.store(0xE000_E014, seed % 3 == 2 ? 1500 : 97).store(0xE000_E010, 3);
    for (int i = 0; i < 60; i++) {
      code.store(GPIO_INTERRUPT, -1).storeByte(CLOCK_CTL, 2 * random.nextInt(4));
      for (int left = random.nextInt(12); left > 0; left--) {
        int[] choices = {Thumb.NOP, Thumb.WFI, 0xB4FC, 0xFBB1_F2F0, 0x7A0A, 0x3201};
        code.op(choices[random.nextInt(choices.length)]);
      }
    }
    return code.exit(0)
        .builder()
        .set("ring-oscillator.mhz", "" + random.nextInt(5, 16))
        .set("pll.lock-us", "" + random.nextInt(4))
        .set("clock.shutdown-cycles", "" + random.nextInt(20))
        .set("sys-ahb.wait-states", "" + random.nextInt(4));
  }

  private static Snapshot finish(Sec2410Builder builder, int seed, Consumer<Sec2410> advance) {
    try (Sec2410 chip = builder.build()) {
      for (int edge = 0; edge < 400; edge++) {
        chip.pin("GPIO3").after(Duration.ofNanos(edge * (37_000L + seed))).drive(edge % 2 == 0);
      }
      chip.pin("RESET_N").after(Duration.ofNanos(40_000)).drive(false);
      chip.pin("RESET_N").after(Duration.ofNanos(45_000)).release();
      while (chip.result().isEmpty()) {
        assertThat(chip.cycles()).isLessThan(10_000_000);
        advance.accept(chip);
      }
      assertThat(chip.result().get().outcome()).isEqualTo(Outcome.PASSED);
      return chip.snapshot();
    }
  }
}
