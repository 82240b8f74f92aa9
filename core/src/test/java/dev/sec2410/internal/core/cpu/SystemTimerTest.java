package dev.sec2410.internal.core.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.TestEngine;
import dev.sec2410.internal.core.bus.BusError;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** SysTick and CYCCNT, to the cycle. */
@ParameterizedClass
@EnumSource(TestEngine.class)
class SystemTimerTest {
  private static final int CSR = 0xE000_E010;
  private static final int RVR = 0xE000_E014;
  private static final int CVR = 0xE000_E018;
  private static final int ICSR = 0xE000_ED04;
  private static final int COUNTFLAG = 1 << 16;

  @AutoClose private final Rig rig;

  SystemTimerTest(TestEngine engine) {
    rig = new Rig(engine);
  }

  @Test
  void aPeriodIsReloadPlusOneCycles() {
    rig.write(RVR, 99);
    rig.write(CSR, 3);
    for (int period = 0; period < 3; period++) {
      rig.time.advance(99);
      assertThat(rig.read(CVR)).isOne();
      assertThat(rig.read(ICSR) >>> 26 & 1).isZero();
      rig.time.advance(1);
      assertThat(rig.read(CVR)).isZero();
      assertThat(rig.read(ICSR) >>> 26 & 1).isOne();
      rig.write(ICSR, 1 << 25);
    }
  }

  @Test
  void countflagReturnsAfterItIsReadAndADebuggerLeavesIt() throws BusError {
    rig.write(RVR, 9);
    rig.write(CSR, 1);
    rig.time.advance(1005);
    assertThat(rig.bus.peek(CSR, 4)).isEqualTo(COUNTFLAG | 5);
    assertThat(rig.read(CSR)).isEqualTo(COUNTFLAG | 5);
    rig.time.advance(4);
    assertThat(rig.read(CSR)).isEqualTo(5);
    rig.time.advance(1);
    assertThat(rig.read(CSR)).isEqualTo(COUNTFLAG | 5);
  }

  @Test
  void aNewReloadValueWaitsForTheWrapAndZeroStopsTheCounter() {
    rig.write(RVR, 9);
    rig.write(CSR, 1);
    rig.time.advance(5);
    rig.write(RVR, 49);
    assertThat(rig.read(CVR)).isEqualTo(5);
    rig.time.advance(6);
    assertThat(rig.read(CVR)).isEqualTo(49);
    rig.write(RVR, 0);
    rig.time.advance(1000);
    assertThat(rig.read(CVR)).isZero();
    assertThat(rig.read(0xE000_E01C) >>> 31).as("NOREF").isOne();
  }

  @Test
  void cyccntNeedsBothEnablesAndWraps() {
    rig.write(0xE000_1004, -3);
    rig.write(0xE000_1000, 1);
    rig.time.advance(10);
    assertThat(rig.read(0xE000_1004)).isEqualTo(-3);
    rig.write(0xE000_EDFC, 1 << 24);
    rig.time.advance(10);
    assertThat(rig.read(0xE000_1004)).isEqualTo(7);
  }
}
