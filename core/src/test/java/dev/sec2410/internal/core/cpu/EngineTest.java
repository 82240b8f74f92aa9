package dev.sec2410.internal.core.cpu;

import static dev.sec2410.internal.core.cpu.Rig.CODE;
import static dev.sec2410.internal.core.cpu.Rig.PROBE;
import static dev.sec2410.internal.core.cpu.Rig.SPIN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sec2410.internal.core.TestEngine;
import dev.sec2410.internal.core.bus.DefaultSlave;
import dev.sec2410.internal.core.state.SavedState;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@ParameterizedClass
@EnumSource(TestEngine.class)
class EngineTest {
  private static final int[] ACCESSES_IN_AN_IT_BLOCK = {
    0x4280, // cmp r0, r0
    0xBF09, // itett eq
    0x6831, // ldreq r1, [r6]
    0x6072, // strne r2, [r6, #4]
    0x60B1, // streq r1, [r6, #8]
    0xE896_000C, // ldmeq r6, {r2, r3}
    0xE9C6_2304, // strd r2, r3, [r6, #16]
    0xF8D6_4002, // ldr r4, [r6, #2]
    SPIN
  };

  private final TestEngine engine;
  @AutoClose private final Rig rig;

  EngineTest(TestEngine engine) {
    this.engine = engine;
    rig = new Rig(engine);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 5, 1000})
  void eachRegisterAccessHappensExactlyOnceHoweverTheRunIsCut(int cut) {
    rig.put(CODE, ACCESSES_IN_AN_IT_BLOCK);
    rig.set(6, PROBE);
    // The first pass finds the probe unmapped in Unicorn, and the second mapped.
    for (int pass = 0; pass < 2; pass++) {
      rig.accesses.clear();
      rig.set(15, CODE);
      for (int ticks = 0; ticks < 100; ticks += cut) {
        rig.run(cut);
      }
      assertThat(rig.accesses)
          .containsExactly("r0", "w8=1", "r0", "r4", "w16=3", "w20=4", "r2", "r4");
      assertThat(rig.register(4)).isEqualTo(0x0008_0007);
    }
  }

  @Test
  void itStopsAtEveryBoundaryOfAnItBlockAndStoresNothingEarly() {
    // cmp r0, r0; iteet eq; moveq r1, #1; movne r2, #2; movne r3, #3; streq r1, [r6]
    rig.put(CODE, 0x4280, 0xBF0D, 0x2101, 0x2202, 0x2303, 0x6031, SPIN);
    rig.set(6, 0x4000);
    List<Integer> itStates = new ArrayList<>();
    for (int address = CODE + 2; address <= CODE + 10; address += 2) {
      rig.step();
      assertThat(rig.pc()).isEqualTo(address);
      assertThat(rig.read(0x4000)).isZero();
      itStates.add(rig.cpu.debug().xpsr() & 0x0600_FC00);
    }
    // ITSTATE 0x00, 0x0D, 0x1A, 0x14 and 0x08, as the manual's ITAdvance gives them.
    assertThat(itStates).containsExactly(0, 0x0200_0C00, 0x0400_1800, 0x1400, 0x0800);
    rig.step();
    assertThat(rig.read(0x4000)).isOne();
    assertThat(List.of(rig.register(2), rig.register(3))).containsOnly(0);
  }

  @Test
  void aStoreThatUnicornRanPastTheStopLeavesNoTrace() {
    rig.put(CODE, 0x4280, 0xBF04, 0x6832, 0x6031, 0x6833, SPIN); // itt eq; ldr r2; str r1; ldr r3
    rig.set(1, 7);
    rig.set(6, 0x4000);
    rig.put(CODE + 0x20, 0x6834, SPIN); // ldr r4, [r6]
    rig.runTo(CODE + 6);
    rig.set(15, CODE + 0x20);
    rig.set(4, -1);
    rig.run(20);
    assertThat(rig.register(4)).isZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void aJavaExceptionInAHookReachesTheCallerAndLeavesTheCoreUsable(int failingAccess) {
    rig.put(
        CODE, 0x6830, 0x4280, 0xBF02, 0x6831, 0x6071, 0x3501, SPIN); // ldr; ittt eq; ldr; str; add
    rig.set(6, PROBE);
    RuntimeException failure = new IllegalStateException("the device broke");
    rig.beforeAccess =
        () -> {
          if (rig.accesses.size() == failingAccess) {
            throw failure;
          }
        };
    assertThatThrownBy(() -> rig.run(100)).isSameAs(failure);
    assertThat(rig.pc()).isEqualTo(CODE + List.of(0, 6, 8).get(failingAccess));
    assertThat(rig.register(5)).isZero();

    rig.beforeAccess = () -> {};
    rig.run(100);
    assertThat(rig.accesses).containsExactly("r0", "r0", "w4=2");
    assertThat(rig.register(5)).isOne();
  }

  @Test
  void anErrorInAnEventReachesTheCallerAndCostsNoCycle() {
    int[] loop = {0x3001, 0x3102, 0xE7FC}; // adds r0; adds r1; b back
    rig.put(CODE, loop);
    rig.time
        .event(
            "bad",
            () -> {
              throw new AssertionError("boom");
            })
        .at(51);
    assertThatThrownBy(() -> rig.cpu.run(200)).hasMessage("boom");
    rig.cpu.run(200);
    try (Rig undisturbed = new Rig(engine)) {
      undisturbed.put(CODE, loop);
      undisturbed.cpu.run(200);
      assertThat(SavedState.of(rig.cpu).differences(SavedState.of(undisturbed.cpu))).isEmpty();
    }
  }

  @Test
  void anAccessSeesItsOwnCycle() {
    // Rule 1: loads overlap. Rule 10: a multiple transfer moves a word a cycle.
    rig.put(CODE, 0x6830, 0x6831, 0x6832, 0x3701, 0x3701, 0x6833, 0xCE03, SPIN);
    rig.set(6, PROBE);
    rig.run(50);
    long first = rig.accessTimes.get(0);
    assertThat(rig.accessTimes.stream().map(time -> time - first))
        .containsExactly(0L, 1L, 2L, 6L, 8L, 9L);
  }

  @Test
  void codeThatRewritesItsOwnBlockRunsTheNewInstruction() {
    rig.put(CODE, 0x8031, 0xBF00, 0x2001, SPIN); // strh r1, [r6]; nop; movs r0, #1
    rig.set(6, CODE + 4);
    for (int value = 2; value < 5; value++) {
      rig.set(15, CODE);
      rig.set(1, 0x2000 | value);
      rig.run(20);
      assertThat(rig.register(0)).isEqualTo(value);
    }
  }

  @Test
  void anItBlockGoesOnAfterAnIsb() {
    rig.put(CODE, 0x2000, 0xBF0C, 0xF3BF_8F6F, 0x2401, SPIN); // ite eq; isbeq; movne r4, #1
    rig.run(50);
    assertThat(rig.register(4)).isZero();
  }

  @ParameterizedTest
  @CsvSource({"0, 4", "4, 5"})
  void disfoldGivesItACycleOfItsOwn(int actlr, long cycles) {
    rig.write(0xE000_E008, actlr);
    rig.put(CODE, 0x6830, 0x2000, 0xBF08, 0x3701, 0x6830, SPIN); // rule 16
    rig.set(6, PROBE);
    rig.run(50);
    assertThat(rig.accessTimes.get(1) - rig.accessTimes.get(0)).isEqualTo(cycles);
  }

  @Test
  void codeThatTheHostRewritesRunsAfresh() {
    for (int value = 1; value < 4; value++) {
      rig.put(CODE, 0x2000 | value, SPIN);
      rig.set(15, CODE);
      rig.run(20);
      assertThat(rig.register(0)).isEqualTo(value);
    }
  }

  @Test
  void aBranchToTheNextInstructionCostsItsRefillOnlyIfTaken() {
    long[] cycles = new long[2];
    for (int condition = 0; condition < 2; condition++) {
      // ldr; cmp r0, r0; beq or bne .+2; adds; ldr
      rig.put(CODE, 0x6830, 0x4280, 0xD0FF | condition << 8, 0x3701, 0x6830, SPIN);
      rig.set(6, PROBE);
      rig.set(15, CODE);
      rig.run(50);
      cycles[condition] =
          rig.accessTimes.get(2 * condition + 1) - rig.accessTimes.get(2 * condition);
    }
    assertThat(cycles).containsExactly(6, 5); // rules 18 and 19
  }

  @Test
  void aCountedSpinEndsOnTheCycleOfASteppedOne() {
    rig.put(CODE, SPIN);
    rig.cpu.run(5001);
    try (Rig stepped = new Rig(engine)) {
      stepped.put(CODE, SPIN);
      while (stepped.cpu.time() < 5001) {
        stepped.cpu.step(5001);
      }
      assertThat(SavedState.of(rig.cpu).differences(SavedState.of(stepped.cpu))).isEmpty();
    }
  }

  @Test
  void aSweepOverManyDevicePagesOutlastsUnicornsLimitOfMappings() {
    DefaultSlave.map(rig.bus, "nothing", 0x10_0000, 0x2000_0000, (problem, message) -> {});
    int end =
        rig.put(CODE, 0x6831, 0x443E, 0x3801, 0xD1FB); // ldr r1, [r6]; add r6, r7; subs r0; bne
    rig.put(end, SPIN);
    rig.set(0, 3000);
    rig.set(6, 0x10_0000);
    rig.set(7, 0x2_0000);
    rig.runTo(end);
    assertThat(rig.register(6)).isEqualTo(0x10_0000 + 3000 * 0x2_0000);
  }
}
