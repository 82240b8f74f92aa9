package dev.sec2410.internal.core.cpu;

import static dev.sec2410.internal.core.cpu.Rig.CODE;
import static dev.sec2410.internal.core.cpu.Rig.SPIN;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.TestEngine;
import org.junit.jupiter.api.AutoClose;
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
