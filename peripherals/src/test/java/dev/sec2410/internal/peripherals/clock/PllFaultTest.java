package dev.sec2410.internal.peripherals.clock;

import static dev.sec2410.internal.peripherals.clock.Oscillators.PLL_UNLOCKED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.fault.Injection;
import dev.sec2410.internal.core.state.ResetKind;
import dev.sec2410.internal.core.state.SavedState;
import dev.sec2410.internal.core.time.Ticks;
import org.junit.jupiter.api.Test;

/** CLOCK_CTL: PLL_STABLE 0x01, PLL_EN 0x02, ROSC_EN 0x04. A lock takes 6,000 ticks. */
class PllFaultTest {
  private static final int CLOCK_CTL = 0x6200_0400;

  private ClockRig rig = new ClockRig();

  private void assertClock(int control, long hertz) {
    assertThat(rig.bench.read8(CLOCK_CTL)).isEqualTo(control);
    assertThat(rig.block.system().hertz()).isEqualTo(hertz);
  }

  @Test
  void aLockedPllGivesWayToTheRingOscillatorThroughResetsUntilTheFaultEnds() {
    rig.faults.inject(PLL_UNLOCKED, "for=100000");
    assertClock(0x06, 15_000_000);
    rig.block.reset(ResetKind.HARD);
    rig.time.advance(99_999);
    ClockRig fresh = new ClockRig();
    SavedState.of(rig).restoreInto(fresh);
    rig = fresh;
    assertClock(0x06, 15_000_000);
    rig.time.advance(1);
    assertClock(0x07, 60_000_000);
  }

  @Test
  void theEndOfTheFaultDoesNotShortenALock() {
    Injection fault = rig.faults.inject(PLL_UNLOCKED);
    rig.bench.write8(CLOCK_CTL, 0x04);
    rig.bench.write8(CLOCK_CTL, 0x06);
    rig.time.advance(5999);
    fault.cancel();
    assertClock(0x06, 15_000_000);
    rig.time.advance(1);
    assertClock(0x07, 60_000_000);
  }

  @Test
  void withoutTheRingOscillatorTheClockStops() {
    rig.bench.write8(CLOCK_CTL, 0x02);
    Injection fault = rig.faults.inject(PLL_UNLOCKED);
    rig.time.advance(Ticks.PER_SECOND);
    assertClock(0x02, 0);
    fault.cancel();
    assertClock(0x03, 60_000_000);
  }
}
