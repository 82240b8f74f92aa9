package dev.sec2410.internal.core.cpu;

import static dev.sec2410.internal.core.cpu.Rig.CODE;
import static dev.sec2410.internal.core.cpu.Rig.SPIN;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.TestEngine;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Rules of the architecture that a translator could lose, in loops that run a thousand times. */
@ParameterizedClass
@EnumSource(TestEngine.class)
class HotCodeTest {
  private static final int DATA = 0x4000;

  @AutoClose private final Rig rig;

  HotCodeTest(TestEngine engine) {
    rig = new Rig(engine);
  }

  /** Runs instructions while r7 counts down from 1000. */
  private void loop(int... body) {
    int branch = rig.put(rig.put(CODE, body), 0x3F01); // subs r7, #1
    rig.put(branch, 0xD100 | (CODE - branch - 4) >> 1 & 0xFF, SPIN);
    rig.set(7, 1000);
    rig.run(100_000);
  }

  /** It looks like a counted delay, but for the constant that each lap gives its own ADDW. */
  @Test
  void aLoopThatPatchesItselfRunsEachVersion() {
    rig.set(1, 0x0300_F203 - 0x1_0000); // addw r3, r3, #0, less one step
    rig.set(2, CODE + 4);
    rig.set(3, 0);
    rig.set(5, 0x1_0000);
    // add r1, r5; str r1, [r2]; the patch; subs r7, #1
    int branch = rig.put(CODE, 0x4429, 0x6011, 0xF203_0300, 0x3F01);
    rig.put(branch, 0xD100 | (CODE - branch - 4) >> 1 & 0xFF, SPIN);
    rig.set(7, 200);
    rig.run(100_000);
    assertThat(rig.register(3)).isEqualTo(199 * 200 / 2);
  }

  @Test
  void codeThatIsWipedAndPutBackRunsAgainAndOtherCodeInItsPlaceToo() {
    for (int step : new int[] {3, 3, 5, 3}) {
      rig.ram.load(CODE, new byte[16]);
      rig.set(1, 0);
      rig.set(15, CODE);
      loop(0x3100 | step, 0x404A); // adds r1, #step; eors r2, r1
      assertThat(rig.register(1)).isEqualTo(1000 * step);
    }
  }

  /** The store is buffered, and the DSB after it lasts as long as its wait states. */
  @Test
  void aLongWaitStateBeforeHotCodeIsCountedInFull() {
    int waitStates = 70_000;
    rig.bus.bridge(Rig.PROBE, 0x100, waitStates);
    rig.set(0, Rig.PROBE);
    // str r1, [r0]; then a DSB among enough EORS to be worth translating
    loop(0x6001, 0x404A, 0xF3BF_8F4F, 0x404A, 0x404A, 0x404A, 0x404A, 0x404A, 0x404A, 0x404A);
    rig.run(1001L * (waitStates + 20));
    assertThat(rig.accessTimes).hasSize(1000);
    long lap = rig.accessTimes.get(1) - rig.accessTimes.get(0);
    assertThat(lap).isBetween(waitStates + 1L, waitStates + 20L);
    assertThat(rig.accessTimes.get(999) - rig.accessTimes.get(0)).isEqualTo(999 * lap);
  }

  /** LDR, LDRB, LDRH, LDRSB and LDRSH. */
  @ParameterizedTest
  @ValueSource(ints = {0xF8D0_D000, 0xF890_D000, 0xF8B0_D000, 0xF990_D000, 0xF9B0_D000})
  void aLoadLeavesTheLowBitsOfSpClear(int loadSpFromR0) {
    rig.ram.poke(DATA, 4, 0x47);
    rig.set(0, DATA);
    rig.set(1, 0);
    loop(loadSpFromR0, 0x4469); // add r1, sp
    assertThat(rig.register(1)).isEqualTo(1000 * 0x44);
  }

  /** SDIV and UDIV. A dividend of 0 takes the same two cycles as a divisor of 0. */
  @ParameterizedTest
  @ValueSource(ints = {0xFB90_F2F1, 0xFBB0_F2F1})
  void aDivisorOfZeroTrapsAfterManyDividendsOfZero(int divideR0ByR1) {
    rig.write(0xE000_ED14, 0x10); // CCR.DIV_0_TRP
    rig.put(Rig.handler(3), SPIN);
    rig.set(0, 0);
    loop(0xF1A7_0164, divideR0ByR1); // sub r1, r7, #100
    assertThat(rig.register(7)).isEqualTo(100);
    assertThat(rig.read(0xE000_ED28)).as("CFSR.DIVBYZERO").isEqualTo(1 << 25);
  }
}
