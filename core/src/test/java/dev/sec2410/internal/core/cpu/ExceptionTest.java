package dev.sec2410.internal.core.cpu;

import static dev.sec2410.internal.core.cpu.Rig.CODE;
import static dev.sec2410.internal.core.cpu.Rig.PROBE;
import static dev.sec2410.internal.core.cpu.Rig.RETURN;
import static dev.sec2410.internal.core.cpu.Rig.SPIN;
import static dev.sec2410.internal.core.cpu.Rig.STACK;
import static dev.sec2410.internal.core.cpu.Rig.handler;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sec2410.internal.core.TestEngine;
import dev.sec2410.internal.core.bus.Memory;
import dev.sec2410.internal.core.signal.Signal;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What firmware cannot check by itself, timing aside. firmware/tests/conformance covers the rest.
 */
@ParameterizedClass
@EnumSource(TestEngine.class)
class ExceptionTest {
  private static final int ISER = 0xE000_E100;
  private static final int ISPR = 0xE000_E200;
  private static final int ICPR = 0xE000_E280;
  private static final int IPR = 0xE000_E400;
  private static final int VTOR = 0xE000_ED08;
  private static final int CFSR = 0xE000_ED28;
  private static final int HFSR = 0xE000_ED2C;
  private static final int UDF = 0xDE00;
  private static final int WFI = 0xBF30;
  private static final int LOAD_PROBE = 0x6830;

  @AutoClose private final Rig rig;
  private final Signal line0 = new Signal("IRQ0");
  private final Signal line1 = new Signal("IRQ1");

  ExceptionTest(TestEngine engine) {
    rig = new Rig(engine);
  }

  @BeforeEach
  void connect() {
    rig.cpu.connect(0, line0);
    rig.cpu.connect(1, line1);
    rig.write(ISER, 3);
    rig.set(6, PROBE);
    rig.put(CODE, WFI, 0xE7FD);
  }

  @ParameterizedTest
  @CsvSource({"109, 17", "110, 16"})
  void aLateArrivalTakesOverTheEntryUntilTheHandlerIsFetched(int arrival, int first) {
    rig.write(IPR, 0x0080);
    rig.time.event("low", line0::pulse).at(100);
    rig.time.event("high", line1::pulse).at(arrival);
    rig.cpu.run(100);
    rig.step();
    assertThat(rig.cpu.debug().exception()).isEqualTo(first);
    assertThat(rig.register(13)).isEqualTo(STACK - 32);
    assertThat(rig.read(ISPR)).isEqualTo(first == 17 ? 1 : 2);
  }

  @ParameterizedTest
  @ValueSource(ints = {105, 116})
  void anEventThatThrowsInAnEntryOrATailChainLeavesBothHandlersToRun(int tick) {
    rig.put(handler(16), 0x3401, RETURN); // adds r4, #1
    rig.put(handler(17), 0x3402, RETURN);
    rig.time.event("both", () -> rig.write(ISPR, 3)).at(100);
    rig.time
        .event(
            "bad",
            () -> {
              throw new IllegalStateException("boom");
            })
        .at(tick);
    assertThatThrownBy(() -> rig.run(200)).hasMessage("boom");
    rig.run(200);
    assertThat(List.of(rig.register(4), rig.register(13), rig.read(CFSR)))
        .containsExactly(3, STACK, 0);
  }

  @Test
  void aLevelPendsAgainAfterItsHandlerAndAPulseDoesNot() {
    rig.put(handler(16), 0x3401, RETURN); // adds r4, #1
    line0.pulse();
    rig.run(200);
    assertThat(rig.register(4)).isOne();
    line0.set(true);
    rig.run(200);
    assertThat(rig.register(4)).isGreaterThan(10);
  }

  @Test
  void aHighLevelCannotBeUnpended() {
    line0.set(true);
    rig.write(ICPR, 1);
    assertThat(rig.read(ISPR)).isOne();
    line0.set(false);
    assertThat(rig.read(ISPR)).isOne();
    rig.write(ICPR, 1);
    assertThat(rig.read(ISPR)).isZero();
  }

  @Test
  void aFrameThatUnpendsItsOwnInterruptStillLeadsToItsHandler() {
    rig.set(0, 1);
    rig.set(13, ICPR + 32);
    line0.pulse();
    rig.step();
    assertThat(rig.pc()).isEqualTo(handler(16));
  }

  @Test
  void aFaultInHardFaultLocksUp() {
    rig.put(CODE, UDF);
    rig.put(handler(3), 0xBF00, UDF);
    assertThat(rig.run(1000)).isEqualTo(Pause.LOCKED_UP);
    assertThat(rig.cpu.faults())
        .extracting(FaultRecord::address)
        .containsExactly(CODE, handler(3) + 2);
  }

  @Test
  void aFaultUnderFaultmaskLocksUp() {
    rig.put(CODE, 0xB671, 0xDF00); // cpsid f; svc 0
    assertThat(rig.run(1000)).isEqualTo(Pause.LOCKED_UP);
  }

  @Test
  void anUnreadableVectorIsAHardFaultAndLeavesItsInterruptPending() {
    Memory shortTable = Memory.rom(64);
    shortTable.poke(12, 4, handler(3) | 1);
    rig.bus.map("table", 0x10_0000, shortTable);
    rig.write(VTOR, 0x10_0000);
    line0.pulse();
    rig.step();
    assertThat(rig.pc()).isEqualTo(handler(3));
    assertThat(rig.read(HFSR) & 2).isEqualTo(2);
    assertThat(rig.read(ISPR)).isOne();
  }

  @Test
  void anUnreadableHardFaultVectorLocksUp() {
    rig.write(VTOR, 0x10_0000);
    line0.pulse();
    assertThat(rig.run(1000)).isEqualTo(Pause.LOCKED_UP);
  }

  @ParameterizedTest
  @ValueSource(ints = {0xBF08, 0xB100, 0xD000, 0xB672, 0x4770})
  void whatIsUnpredictableInAnItBlockFaultsUnlessItIsSkipped(int instruction) {
    rig.put(CODE, 0x4280, 0xBF1C, instruction, 0xBF00, 0xBF04, instruction, 0xBF00, SPIN);
    rig.runTo(handler(3));
    assertThat(rig.read(CFSR)).isEqualTo(1 << 16);
    assertThat(rig.read(STACK - 8)).isEqualTo(CODE + 10);
  }

  @Test
  void vectresetRestartsTheCoreAlone() {
    rig.put(CODE, 0x6008, SPIN); // str r0, [r1]
    rig.set(0, 0x05FA_0001);
    rig.set(1, 0xE000_ED0C);
    rig.write(0xE000_EDFC, 1 << 24);
    rig.write(0xE000_1004, 77);
    rig.step();
    assertThat(rig.pc()).isEqualTo(CODE);
    assertThat(rig.read(ISER)).isZero();
    assertThat(List.of(rig.read(0xE000_EDFC), rig.read(0xE000_1004))).containsExactly(1 << 24, 77);
  }

  @Test
  void aFaultHandlerMayWaitForAnInterruptThatCanPreemptIt() {
    rig.write(0xE000_ED24, 1 << 18);
    rig.write(0xE000_ED18, 0x80 << 16);
    rig.set(5, 0x4000);
    rig.put(CODE, UDF);
    int end = rig.put(handler(6), 0x6828, 0x2800, 0xD0FC); // while (!flag);
    rig.put(handler(16), 0x602D, RETURN);
    rig.time.event("later", line0::pulse).at(5000);
    rig.runTo(end);
    assertThat(rig.cpu.time()).isGreaterThan(5000);
  }

  @Test
  void aMaskedImpreciseFaultRemembersTheLinkOfItsStore() {
    rig.write(0xE000_ED24, 1 << 17);
    rig.cpu.debug().setSpecial(SpecialRegisters.PRIMASK, 1);
    rig.bus.map("ROM", 0x10_0000, Memory.rom(0x400));
    rig.set(5, 0x10_0000);
    rig.set(14, 0x11);
    rig.put(CODE, 0x6828, 0x6028, 0x46AE, SPIN); // ldr; str; mov lr, r5
    rig.run(50);
    assertThat(rig.cpu.faults())
        .extracting(fault -> fault.dump().register(14))
        .containsExactly(0x11);
  }

  static Stream<int[]> endlessHandlers() {
    return Stream.of(
        new int[] {SPIN},
        new int[] {0xB500, 0x2000, 0xBF00, 0xE7FD}, // a prologue, then nop in a loop
        new int[] {0x6828, 0x3001, 0x6028, 0xE7FB}, // for (;;) counter++;
        new int[] {0x6828, 0x2800, 0xD0FC}, // while (!flag);
        new int[] {WFI, 0xE7FD});
  }

  @ParameterizedTest
  @MethodSource("endlessHandlers")
  void aFaultHandlerThatCanNeverEndIsNoticed(int[] code) {
    rig.set(5, 0x4000);
    rig.put(CODE, UDF);
    rig.put(handler(3), code);
    assertThat(rig.run(1000)).isEqualTo(Pause.STUCK_IN_FAULT_HANDLER);
  }

  static Stream<int[]> patientHandlers() {
    return Stream.of(
        new int[] {0x3401, 0xD1FD}, // a counted delay
        new int[] {0x3401, 0xBF08, 0x6034, 0xE7FB}, // a count, then a store that may reset
        new int[] {0x2010, 0xBEAB, 0x2800, 0xD1FB}, // polling the host's clock
        new int[] {LOAD_PROBE, 0x0FC0, 0xD0FC}); // polling a device
  }

  @ParameterizedTest
  @MethodSource("patientHandlers")
  void aFaultHandlerThatOnlyTakesLongIsLeftAlone(int[] code) {
    rig.put(CODE, UDF);
    rig.put(handler(3), code);
    assertThat(rig.run(50_000)).isEqualTo(Pause.DEADLINE);
  }
}
