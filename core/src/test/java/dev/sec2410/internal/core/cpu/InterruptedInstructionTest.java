package dev.sec2410.internal.core.cpu;

import static dev.sec2410.internal.core.cpu.Rig.CODE;
import static dev.sec2410.internal.core.cpu.Rig.PROBE;
import static dev.sec2410.internal.core.cpu.Rig.SPIN;
import static dev.sec2410.internal.core.cpu.Rig.STACK;
import static dev.sec2410.internal.core.cpu.Rig.handler;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.TestEngine;
import dev.sec2410.internal.core.signal.Signal;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each program's first instruction enters Execute at cycle 2. Register n starts as 0x100 + n. */
@ParameterizedClass
@EnumSource(TestEngine.class)
class InterruptedInstructionTest {
  private static final int ACTLR = 0xE000_E008;
  private static final int DATA = 0x4000;
  private static final int UDIV = 0xFBB1_F1F2; // r1 = r1 / r2
  private static final int UMLAL = 0xFBE1_3402; // r4:r3 += r1 * r2
  private static final int LDM = 0xC8FE; // r0!, {r1-r7}
  private static final int PUSH = 0xB4FF; // {r0-r7}

  @AutoClose private final Rig rig;
  private final Signal line = new Signal("IRQ0");
  private int end;

  InterruptedInstructionTest(TestEngine engine) {
    rig = new Rig(engine);
  }

  @BeforeEach
  void prepare() {
    rig.cpu.connect(0, line);
    rig.write(0xE000_E100, 1);
    for (int n = 0; n < 13; n++) {
      rig.set(n, 0x100 + n);
      rig.write(DATA + 4 * n, 0x200 + n);
    }
    rig.set(0, DATA);
  }

  /** Returns the cycle at which the handler's first instruction enters Execute. */
  private long interrupt(int tick, int... program) {
    end = rig.put(CODE, program);
    rig.put(end, SPIN);
    rig.time.event("interrupt", line::pulse).at(tick);
    rig.runTo(handler(16));
    return rig.cpu.time();
  }

  private int stackedPc() {
    return rig.read(rig.register(13) + 24);
  }

  /** xPSR bits 15:12. */
  private int stackedContinuation() {
    return rig.read(rig.register(13) + 28) >> 12 & 0xF;
  }

  private List<Integer> registers(int from, int to) {
    return IntStream.rangeClosed(from, to).mapToObj(rig::register).toList();
  }

  private static List<Integer> range(int from, int to) {
    return IntStream.rangeClosed(from, to).boxed().toList();
  }

  /** This divide takes 12 cycles, from 2 to 13. */
  @ParameterizedTest
  @CsvSource({"3, 0", "8, 0", "13, 0", "14, 4"})
  void aDivideIsAbandonedAndStartsAgain(int tick, int progress) {
    rig.set(1, 0x6000_0000);
    rig.set(2, 3);
    assertThat(interrupt(tick, UDIV)).isEqualTo(tick + 12);
    assertThat(stackedPc()).isEqualTo(CODE + progress);
    rig.runTo(end);
    assertThat(rig.register(1)).isEqualTo(0x2000_0000);
    assertThat(rig.cpu.instructions()).isEqualTo(2);
    assertThat(rig.cpu.time()).isEqualTo(tick + 12 + 10 + (progress == 0 ? 12 : 0));
  }

  /** This multiply takes 7 cycles, from 2 to 8. */
  @ParameterizedTest
  @CsvSource({"3, 0", "8, 0", "9, 4"})
  void soIsALongMultiplyWhichAccumulatesOnce(int tick, int progress) {
    rig.set(1, 0x1_0001);
    rig.set(2, 0x1_0001);
    assertThat(interrupt(tick, UMLAL)).isEqualTo(tick + 12);
    assertThat(stackedPc()).isEqualTo(CODE + progress);
    rig.runTo(end);
    assertThat(registers(3, 4)).containsExactly(0x2_0001 + 0x103, 1 + 0x104);
  }

  @Test
  void aDivideInAnItBlockKeepsItsCondition() {
    rig.set(1, 0x6000_0000);
    rig.set(2, 3);
    interrupt(8, 0xBF14, UDIV, 0x2100); // ite ne; udiv; mov r1, #0
    assertThat(stackedPc()).isEqualTo(CODE + 2);
    rig.runTo(end);
    assertThat(rig.register(1)).isEqualTo(0x2000_0000);
  }

  @Test
  void aMaskedInterruptAbandonsNothing() {
    rig.set(1, 0x6000_0000);
    rig.set(2, 3);
    rig.cpu.debug().setSpecial(SpecialRegisters.PRIMASK, 1);
    assertThat(interrupt(5, UDIV, 0xB662)).isEqualTo(2 + 12 + 1 + 12);
  }

  @ParameterizedTest
  @CsvSource({"0xFBB1F1F2, 12", "0xC8FE, 8", "0xB4FF, 9"})
  void dismcycintLetsEachFinish(long instruction, int cycles) {
    rig.write(ACTLR, 1);
    rig.set(1, 0x6000_0000);
    rig.set(2, 3);
    assertThat(interrupt(4, (int) instruction)).isEqualTo(2 + cycles + 12);
    assertThat(stackedPc()).isEqualTo(end);
  }

  /** The address of rn goes out at cycle 1 + n. One that is out when the interrupt comes ends. */
  @ParameterizedTest
  @CsvSource({"3, 2", "5, 4", "8, 7", "9, 0"})
  void anLdmStopsBetweenRegistersAndGoesOnThere(int tick, int continuation) {
    assertThat(interrupt(tick, LDM)).isEqualTo(tick + 1 + 12);
    assertThat(stackedContinuation()).isEqualTo(continuation);
    assertThat(stackedPc()).isEqualTo(continuation == 0 ? end : CODE);
    assertThat(rig.register(0)).isEqualTo(continuation == 0 ? DATA + 28 : DATA);
    rig.runTo(end);
    assertThat(rig.register(0)).isEqualTo(DATA + 28);
    assertThat(registers(1, 7)).isEqualTo(range(0x200, 0x206));
    assertThat(rig.cpu.time())
        .isEqualTo(tick + 1 + 12 + 10 + (continuation == 0 ? 0 : 1 + 8 - continuation));
  }

  @Test
  void aContinuedLdmOrStmReachesEachWordOfADeviceOnce() {
    rig.set(0, PROBE);
    interrupt(4, 0xC80E, 0xC00E); // ldm r0!, {r1-r3}; stm r0!, {r1-r3}
    assertThat(rig.accesses).containsExactly("r0", "r4");
    rig.beforeAccess = () -> line.set(rig.accesses.size() == 3);
    rig.runTo(CODE + 2);
    rig.runTo(handler(16));
    assertThat(stackedContinuation()).isEqualTo(2);
    line.set(false);
    rig.runTo(end);
    assertThat(rig.accesses).containsExactly("r0", "r4", "r8", "w12=1", "w16=2", "w20=3");
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 4, 6, 9, 10, 11, 12, 15, 18, 19})
  void aFrameSparesWhatIsBeingPushedOrPopped(int tick) {
    interrupt(tick, PUSH, 0xE8BD_0FF0); // pop {r4-r11}
    rig.runTo(end);
    assertThat(rig.register(13)).isEqualTo(STACK);
    assertThat(rig.register(4)).isEqualTo(DATA);
    assertThat(registers(5, 11)).isEqualTo(range(0x101, 0x107));
  }

  @Test
  void anLdmThatHasLoadedItsBaseStartsAgain() {
    interrupt(5, 0xC87F); // ldm r0, {r0-r6}
    assertThat(List.of(stackedPc(), stackedContinuation(), rig.register(0)))
        .containsExactly(CODE, 0, DATA);
    rig.runTo(end);
    assertThat(registers(0, 6)).isEqualTo(range(0x200, 0x206));
  }

  @Test
  void soDoesOneInAnItBlock() {
    rig.set(0, PROBE);
    interrupt(5, 0xBF18, 0xC80E); // it ne; ldm r0!, {r1-r3}
    rig.runTo(end);
    assertThat(rig.accesses).containsExactly("r0", "r4", "r0", "r4", "r8");
    assertThat(registers(0, 3)).containsExactly(PROBE + 12, 3, 4, 5);
  }

  @Test
  void aContinuedLdmThatFaultsIsToStartAgain() {
    rig.set(0, 0x1_0000 - 16);
    interrupt(4, LDM);
    rig.runTo(handler(3));
    assertThat(List.of(stackedPc(), stackedContinuation(), rig.register(0)))
        .containsExactly(CODE, 0, 0x1_0000 - 16);
  }

  @Test
  void aContinuationBeyondTheListIsAFault() {
    rig.put(CODE, 0xC80E);
    rig.cpu.debug().setXpsr(1 << 24 | 4 << 12);
    rig.runTo(handler(3));
    assertThat(rig.read(0xE000_ED28)).isEqualTo(1 << 17);
  }
}
