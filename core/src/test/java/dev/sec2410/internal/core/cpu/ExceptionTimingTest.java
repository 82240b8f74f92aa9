package dev.sec2410.internal.core.cpu;

import static dev.sec2410.internal.core.cpu.Rig.CODE;
import static dev.sec2410.internal.core.cpu.Rig.PROBE;
import static dev.sec2410.internal.core.cpu.Rig.RETURN;
import static dev.sec2410.internal.core.cpu.Rig.SPIN;
import static dev.sec2410.internal.core.cpu.Rig.STACK;
import static dev.sec2410.internal.core.cpu.Rig.handler;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.TestEngine;
import dev.sec2410.internal.core.bus.Memory;
import dev.sec2410.internal.core.signal.Signal;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The figures are those of Arm's manual and of the CC2650's counters: see docs/timing.md. */
@ParameterizedClass
@EnumSource(TestEngine.class)
class ExceptionTimingTest {
  private static final int ISER = 0xE000_E100;
  private static final int ISPR = 0xE000_E200;
  private static final int IPR = 0xE000_E400;
  private static final int VTOR = 0xE000_ED08;
  private static final int SCR = 0xE000_ED10;
  private static final int EXCCNT = 0xE000_100C;
  private static final int SLEEPCNT = 0xE000_1010;
  private static final int SYSTEM_RAM = 0x2000_0000;
  private static final int WFI = 0xBF30;
  private static final int BACK = 0xE7FD;

  /** {@code ldr r0, [r6]}, which reads the probe one cycle after it enters Execute. */
  private static final int MARK = 0x6830;

  @AutoClose private final Rig rig;
  private final Signal low = new Signal("IRQ0");
  private final Signal high = new Signal("IRQ1");
  private final Memory systemRam = Memory.ram(0x1000);

  ExceptionTimingTest(TestEngine engine) {
    rig = new Rig(engine);
  }

  @BeforeEach
  void connect() {
    rig.bus.map("system RAM", SYSTEM_RAM, systemRam);
    rig.cpu.connect(0, low);
    rig.cpu.connect(1, high);
    rig.write(ISER, 3);
    rig.write(IPR, 0x0080);
    rig.write(0xE000_EDFC, 1 << 24);
    rig.write(0xE000_1000, 0x3E_0001);
    rig.set(6, PROBE);
    rig.put(CODE, WFI, BACK);
  }

  private void pulse(Signal line, int tick) {
    rig.time.event(line.name() + tick, line::pulse).at(tick);
  }

  /** Runs, and gives the cycles at which the marks entered Execute. */
  private List<Integer> marks() {
    rig.cpu.run(300);
    return rig.accessTimes.stream().map(time -> time.intValue() - 1).toList();
  }

  static Stream<Arguments> threadsAndTicks() {
    int[][] threads = {
      {WFI, BACK},
      {0xBF20, BACK}, // wfe
      {SPIN},
      {0x3401, 0x3401, 0xE7FC}, // adds; adds; b
      {0x4728}, // bx r5, which takes 3
    };
    return Stream.of(threads)
        .flatMap(code -> IntStream.range(100, 104).mapToObj(tick -> Arguments.of(code, tick)));
  }

  @ParameterizedTest
  @MethodSource("threadsAndTicks")
  void entryTakesTwelveCyclesFromSleepAnInstructionOrARefill(int[] thread, int tick) {
    rig.set(5, CODE | 1);
    rig.put(CODE, thread);
    rig.put(handler(16), MARK, RETURN);
    pulse(low, tick);
    assertThat(marks()).containsExactly(tick + 12);
  }

  @Test
  void aReturnTakesTenWithItsBranch() {
    rig.put(CODE, WFI, MARK, SPIN);
    pulse(low, 100);
    assertThat(marks()).containsExactly(100 + 12 + 10);
    assertThat(rig.read(EXCCNT)).isEqualTo(11 + 9);
  }

  @Test
  void aTailChainTakesSixAfterItsBranch() {
    rig.put(handler(16), MARK, RETURN);
    pulse(low, 100);
    pulse(high, 100);
    assertThat(marks()).containsExactly(100 + 12 + 1 + 6);
    assertThat(rig.read(EXCCNT)).isEqualTo(11 + 6 + 9);
  }

  @ParameterizedTest
  @CsvSource({"101, 112, 32", "106, 112, 32", "107, 113, 32", "109, 115, 32", "110, 122, 64"})
  void aLateArrivalSharesTheFrameAndNeedsSixCyclesOfItsOwn(int tick, int entry, int stacked) {
    rig.put(handler(17), MARK, SPIN);
    pulse(low, 100);
    pulse(high, tick);
    assertThat(marks()).containsExactly(entry);
    assertThat(rig.register(13)).isEqualTo(STACK - stacked);
  }

  /** The return begins at 113, and its last word arrives at 121. */
  @ParameterizedTest
  @CsvSource({"113, 119", "114, 120", "121, 127", "122, 134"})
  void anInterruptAbandonsAReturnForATailChain(int tick, int entry) {
    rig.put(handler(17), MARK, SPIN);
    pulse(low, 100);
    pulse(high, tick);
    assertThat(marks()).containsExactly(entry);
    assertThat(rig.register(13)).isEqualTo(STACK - 32);
    assertThat(rig.read(STACK - 8)).isEqualTo(CODE + 2);
  }

  @Test
  void afterASleepOnExitTheFrameIsStillThere() {
    rig.write(SCR, 2);
    rig.put(handler(16), MARK, RETURN);
    pulse(low, 100);
    pulse(low, 200);
    assertThat(marks()).containsExactly(100 + 12, 200 + 6);
  }

  @Test
  void theCountersExplainEveryCycleAtEveryStop() {
    rig.bus.bridge(PROBE, 0x100, 3);
    // push; ldr; nop; movs; it; addeq; str; pop; wfi; b
    rig.put(CODE, 0xB40F, MARK, 0xBF00, 0x2000, 0xBF08, 0x3001, 0x6030, 0xBC0F, WFI, 0xE7F5);
    pulse(low, 60);
    pulse(high, 75);
    pulse(low, 150);
    while (rig.cpu.time() < 200) {
      rig.cpu.run(rig.cpu.time() + 1);
      int[] counts = IntStream.range(0, 5).map(n -> rig.read(0xE000_1008 + 4 * n)).toArray();
      assertThat(
              (rig.cpu.time() - counts[0] - counts[1] - counts[2] - counts[3] + counts[4]) & 0xFF)
          .isEqualTo(rig.cpu.instructions());
    }
    assertThat(rig.cpu.instructions()).isGreaterThan(25);
  }

  @Test
  void sleepcntCountsFromTheEndOfWfiToTheInterrupt() {
    rig.put(CODE, MARK, WFI, SPIN);
    pulse(low, 100);
    int asleep = marks().get(0) + 2 + 1;
    assertThat(rig.read(SLEEPCNT)).isEqualTo(100 - asleep);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void eachWordOfAFrameHasItsWaitStates(int waits) {
    rig.bus.bridge(SYSTEM_RAM, 0x1000, waits);
    rig.set(13, SYSTEM_RAM + 0x800);
    rig.put(CODE, WFI, MARK, SPIN);
    pulse(low, 100);
    assertThat(marks()).containsExactly(100 + (12 + 8 * waits) + (10 + 8 * waits));
  }

  /** A vector over the System bus takes a cycle more, and 6 such cycles pass during stacking. */
  @ParameterizedTest
  @CsvSource({"0, 12, 7", "5, 12, 12", "6, 13, 13"})
  void aSlowVectorHidesBehindStackingButNotInATailChain(int waits, int entry, int chain) {
    rig.bus.bridge(SYSTEM_RAM, 0x1000, waits);
    systemRam.poke(4 * 16, 4, handler(16) | 1);
    systemRam.poke(4 * 17, 4, handler(17) | 1);
    rig.write(VTOR, SYSTEM_RAM);
    rig.put(handler(16), MARK, RETURN);
    rig.put(handler(17), MARK, RETURN);
    pulse(low, 100);
    pulse(high, 100);
    assertThat(marks()).containsExactly(100 + entry, 100 + entry + 2 + 1 + chain);
  }

  @ParameterizedTest
  @CsvSource({"0x20000800, 17", "0x8000, 12"})
  void aHandlerOnTheSystemBusWaitsForAFrameThatIsThereToo(int stack, int counted) {
    rig.set(13, stack);
    rig.ram.poke(4 * 16, 4, SYSTEM_RAM | 1);
    systemRam.poke(0, 4, SPIN << 16 | 0xBF00);
    pulse(low, 100);
    rig.cpu.run(300);
    assertThat(rig.read(EXCCNT)).isEqualTo(counted);
  }

  @ParameterizedTest
  @CsvSource({"0x3401, 2", "0xF3BF8F6F, 0"})
  void twoInstructionsFollowAStoreThatPendsUnlessABarrierDoes(long following, int executed) {
    rig.set(0, 1);
    rig.set(1, ISPR);
    rig.put(CODE, 0x6008, (int) following, 0x3401, 0x3401, 0x3401, SPIN); // str; ...; adds r4, #1
    rig.runTo(handler(16));
    assertThat(rig.register(4)).isEqualTo(executed);
  }

  @Test
  void nothingFollowsTheInstructionThatUnmasksAnInterrupt() {
    rig.cpu.debug().setSpecial(SpecialRegisters.PRIMASK, 1);
    low.pulse();
    rig.put(CODE, 0xB662, 0xB672, SPIN); // cpsie i; cpsid i
    rig.runTo(handler(16));
    assertThat(rig.read(STACK - 8)).isEqualTo(CODE + 2);
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0, 0x3401, 1",
    "0, 3, 0x3401, 4",
    "2, 3, 0x3401, 0",
    "0, 0, 0xF3BF8F4F, 0",
    "0, 3, 0xF3BF8F4F, 0",
    "0, 3, 0xBEAB, 0"
  })
  void theErrorOfABufferedStoreComesLateButNotAfterADsbOrAHostCall(
      int actlr, int waits, long following, int executed) {
    rig.cpu.serveDebugCalls(
        (operation, parameter) -> {
          throw new AssertionError("the host was called");
        });
    rig.bus.map("ROM", 0x3000_0000, Memory.rom(0x400));
    rig.bus.bridge(0x3000_0000, 0x400, waits);
    rig.write(0xE000_E008, actlr);
    rig.set(1, 0x3000_0000);
    rig.put(CODE, 0x6008, (int) following, 0x3401, 0x3401, 0x3401, 0x3401, 0x3401, SPIN);
    rig.runTo(handler(3));
    assertThat(rig.register(4)).isEqualTo(executed);
    assertThat(rig.read(0xE000_ED28)).as("CFSR").isEqualTo(actlr == 0 ? 0x0400 : 0x8200);
  }

  /** The store enters at 2. */
  @Test
  void aDeviceSeesTheReadAndTheWriteOfABitBandStoreAtTheirOwnCycles() {
    rig.bus.bridge(PROBE, 0x100, 2);
    rig.set(0, 1);
    rig.set(6, 0x4200_0000 + 4 * 3);
    rig.put(CODE, 0x6030, SPIN);
    rig.cpu.run(50);
    assertThat(rig.accesses).containsExactly("r0", "w0=9");
    assertThat(rig.accessTimes).containsExactly(2L + 3, 2L + 3 + 3);
  }

  /** The store enters at 2 and lands at 3 + 10. */
  @ParameterizedTest
  @CsvSource({"3, 0, 13", "8, 5, 13", "14, 11, 14"})
  void anEntryWaitsForTheWriteBufferAndNothingRunsMeanwhile(int tick, int executed, int start) {
    rig.bus.bridge(PROBE, 0x100, 10);
    rig.put(
        rig.put(CODE, 0x6030),
        IntStream.generate(() -> 0x3401).limit(20).toArray()); // str r0, [r6]
    pulse(low, tick);
    rig.runTo(handler(16));
    assertThat(rig.accessTimes).containsExactly(13L);
    assertThat(rig.register(4)).isEqualTo(executed);
    assertThat(rig.cpu.time()).isEqualTo(start + 12);
  }
}
