package dev.sec2410.system;

import static dev.sec2410.system.Mounted.BASE;
import static dev.sec2410.system.Mounted.POLL_BIT_0;
import static dev.sec2410.system.Mounted.RAM;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.Board;
import dev.sec2410.CoreRegister;
import dev.sec2410.Engine;
import dev.sec2410.Outcome;
import dev.sec2410.RunResult;
import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.Snapshot;
import dev.sec2410.Until;
import dev.sec2410.hardware.Access;
import dev.sec2410.hardware.Alarm;
import dev.sec2410.hardware.Clock;
import dev.sec2410.hardware.Fifo;
import dev.sec2410.hardware.Flag;
import dev.sec2410.hardware.Line;
import dev.sec2410.hardware.Mount;
import dev.sec2410.hardware.Register;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A user's peripheral as firmware meets it: registers, interrupt, time and pins. */
class HardwareBusTest {
  private static final List<Engine> ENGINES = List.of(Engine.UNICORN, Engine.JVM);
  private static final int ISER1 = 0xE000_E104;
  private static final int ISPR1 = 0xE000_E204;

  @Test
  void eachKindOfFieldTakesAWriteInItsOwnWay() {
    List<Integer> commands = new ArrayList<>();
    try (Sec2410 chip =
        Mounted.chip(
            mount -> {
              Register register = mount.register("R", 0).resetsTo(0x8000_3050);
              register.field("RW", 3, 0);
              register.field("RO", 7, 4, Access.READ_ONLY);
              register.field("WO", 11, 8, Access.WRITE_ONLY);
              register.field("W1C", 15, 12, Access.WRITE_1_TO_CLEAR);
              register.field("GO", 19, 16, Access.SELF_CLEARING).onWrite(commands::add);
            })) {
      assertThat(chip.read32(BASE)).isEqualTo(0x8000_3050);
      chip.write32(BASE, 0x7FF9_1FAC);
      assertThat(chip.read32(BASE)).isEqualTo(0x8000_205C);
      chip.write8(BASE + 1, 0x20);
      assertThat(chip.read32(BASE)).isEqualTo(0x8000_005C);
      assertThat(commands).containsExactly(9);
    }
  }

  @Test
  void aLockIsJudgedBeforeTheWrite() {
    List<Integer> heard = new ArrayList<>();
    try (Sec2410 chip =
        Mounted.chip(
            mount -> {
              Register register = mount.register8("R", 1).onWrite(heard::add);
              Flag enabled = register.flag("EN", 7);
              register
                  .field("COUNT", 2, 0)
                  .lockedWhile(enabled::isSet)
                  .onWrite(heard::add)
                  .onRefusedWrite(value -> heard.add(-value));
            })) {
      chip.write("DEV.R", 0x83);
      chip.write("DEV.R", 0x83);
      chip.write("DEV.R", 0x05);
      assertThat(chip.read("DEV.R")).isEqualTo(0x03);
      assertThat(heard).containsExactly(3, 0x83, 0x83, -5, 0x05);
    }
  }

  @Test
  void onlyTheFirmwaresReadHasAnEffect() {
    Consumer<Mount> loopback =
        mount -> {
          Fifo fifo = mount.fifo("fifo", 2);
          mount.register("THR", 0).writeOnly().onWrite(fifo::offer);
          mount.register("RBR", 0).readOnly().readsFrom(fifo::peek).afterRead(fifo::take);
        };
    Thumb program = new Thumb(0).load(BASE).op(0x680A, 0x680B, Thumb.SPIN);
    try (Sec2410 chip = Mounted.with(program.builder(), loopback).build()) {
      List.of(11, 22, 33).forEach(value -> chip.write32(BASE, value));
      assertThat(List.of(chip.read32(BASE), chip.read32(BASE))).containsOnly(11);
      chip.runCycles(100);
      assertThat(List.of(CoreRegister.R0, CoreRegister.R2, CoreRegister.R3))
          .map(chip::register)
          .containsExactly(11, 22, 0);
    }
  }

  private static long cyclesOfLoad(Engine engine, int waitStates) {
    Thumb program = new Thumb(0).load(BASE).op(Thumb.NOP).exit(0);
    Consumer<Mount> slow =
        mount -> {
          mount.register("R", 0);
          mount.waitStates(waitStates);
        };
    try (Sec2410 chip = Mounted.with(program.builder().engine(engine), slow).build()) {
      return chip.run().cycles();
    }
  }

  @Test
  void eachWaitStateCostsACycle() {
    for (Engine engine : ENGINES) {
      assertThat(cyclesOfLoad(engine, 7) - cyclesOfLoad(engine, 0)).isEqualTo(7);
    }
  }

  @Test
  void bitBandingReachesIt() {
    int bit5 = 0x4200_0000 + 32 * 0x8_0000 + 4 * 5;
    Thumb program = new Thumb(0).store(bit5, 1).load(bit5 - 4 * 5).op(Thumb.SPIN);
    try (Sec2410 chip =
        Mounted.with(program.builder(), mount -> mount.register("R", 0).resetsTo(1)).build()) {
      chip.runCycles(100);
      assertThat(chip.read32(BASE)).isEqualTo(0x21);
      assertThat(chip.register(CoreRegister.R0)).isOne();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0x2000_6800, 0x4000_0400, 0x4019_0004, 0xA000_0000, 0xDFFF_FFF0})
  void itAnswersAnywhereOnTheSystemBusAndNothingBeyondItDoes(int base) {
    Thumb program = new Thumb(0).store(base, 6).store(base + 4, 7).load(base + 8);
    program.op(0x4602).load(base + 12).op(Thumb.SPIN);
    for (Engine engine : ENGINES) {
      Sec2410Builder builder = program.builder().engine(engine);
      try (Sec2410 chip =
          builder.peripheral("MUL", base, 12, HardwareManualTest.Multiplier::new).build()) {
        assertThat(chip.run().outcome()).isEqualTo(Outcome.CRASHED);
        assertThat(chip.register(CoreRegister.R2)).isEqualTo(42);
      }
    }
  }

  @Test
  void aLevelInterruptsUntilItsCauseIsClearedAndBothEnginesAgree() {
    Thumb program = new Thumb(0).store(ISER1, 1).store(BASE, 3).op(Thumb.WFI).exit(0);
    // The handler counts in r4, and clears DONE only the third time.
    program.vector(16 + 32).op(0x3401, 0x2C03, 0xD000, Thumb.RETURN);
    program.store(BASE + 4, 1).op(Thumb.NOP, Thumb.NOP, Thumb.RETURN);
    List<Snapshot> ends = new ArrayList<>();
    for (Engine engine : ENGINES) {
      try (Sec2410 chip = Mounted.withAdc(program).engine(engine).build()) {
        chip.setRegister(CoreRegister.R4, 0);
        assertThat(chip.run().exitStatus()).hasValue(0);
        assertThat(chip.register(CoreRegister.R4)).isEqualTo(3);
        ends.add(chip.snapshot());
      }
    }
    assertThat(ends.get(0).differences(ends.get(1))).isEmpty();
  }

  @Test
  void aConditionIsAskedWhenTheWholeWriteIsOver() {
    try (Sec2410 chip =
        Mounted.chip(
            mount -> {
              Register register = mount.register("R", 0);
              Flag cause = register.flag("CAUSE", 0).onChange(() -> {});
              register.flag("UNDO", 1).onWriteOfOne(() -> cause.set(false));
              mount.interrupt().follows(cause::isSet);
            })) {
      chip.write32(BASE, 3);
      assertThat(chip.read32(ISPR1)).isZero();
      chip.write32(BASE, 1);
      assertThat(chip.read32(ISPR1)).isOne();
    }
  }

  @Test
  void aWriteThatCoversTwoRegistersIsOneWrite() {
    Consumer<Mount> bytes =
        mount -> {
          Flag enabled = mount.register8("IE", 0).flag("IE", 0);
          Flag done = mount.register8("IS", 1).resetsTo(1).flag("IS", 0, Access.WRITE_1_TO_CLEAR);
          mount.interrupt().follows(() -> enabled.isSet() && done.isSet());
        };
    for (int clear : List.of(0, 1)) {
      Thumb program = new Thumb(0).store(BASE, clear << 8 | 1).op(Thumb.SPIN);
      try (Sec2410 chip = Mounted.with(program.builder(), bytes).build()) {
        chip.runCycles(100);
        assertThat(chip.read32(ISPR1)).isEqualTo(1 - clear);
      }
    }
  }

  @Test
  void aConditionFollowsALineThatHasNoListener() {
    try (Sec2410 chip = Mounted.chip(m -> m.interrupt().follows(m.newPin("IN")::isHigh))) {
      chip.pin("DEV_IN").drive(true);
      assertThat(chip.read32(ISPR1)).isOne();
      chip.pin("DEV_IN").drive(false);
      chip.write32(0xE000_E284, 1);
      assertThat(chip.read32(ISPR1)).isZero();
    }
  }

  @Test
  void aByteOrdersNothingInTheRestOfAFieldAndABitBandWriteDoes() {
    List<Integer> heard = new ArrayList<>();
    Consumer<Mount> wide =
        mount -> {
          Register register = mount.register("R", 0).resetsTo(0x1234_8181);
          register.field("FLAGS", 15, 0, Access.WRITE_1_TO_CLEAR).onWrite(heard::add);
          register.field("COUNT", 31, 16).onWrite(heard::add);
        };
    Thumb program = new Thumb(0).storeByte(BASE, 1).storeByte(BASE + 2, 0x56);
    program.store(0x4200_0000 + 32 * 0x8_0000, 0).op(Thumb.SPIN);
    try (Sec2410 chip = Mounted.with(program.builder(), wide).build()) {
      chip.runCycles(100);
      assertThat(heard).containsExactly(0x0001, 0x1256, 0x8180, 0x1256);
      assertThat(chip.read32(BASE)).isEqualTo(0x1256_0000);
    }
  }

  @Test
  void aComputedValueIsCutToItsRegister() {
    Consumer<Mount> narrow =
        mount ->
            mount.register("COPY", 4).readsFrom(mount.register8("R", 0).readsFrom(() -> -2)::get);
    try (Sec2410 chip = Mounted.chip(narrow)) {
      assertThat(chip.read("DEV.COPY")).isEqualTo(0xFE);
    }
  }

  @Test
  void aPulseAndARiseEachPendIt() {
    for (int offset : List.of(0, 4)) {
      try (Sec2410 chip =
          Mounted.chip(
              mount -> {
                mount.register("PULSE", 0).onWrite(value -> mount.interrupt().pulse());
                mount.register("LEVEL", 4).onWrite(value -> mount.interrupt().set(value != 0));
              })) {
        assertThat(chip.read32(ISPR1)).isZero();
        chip.write32(BASE + offset, 1);
        assertThat(chip.read32(ISPR1)).isOne();
        chip.write32(0xE000_E284, 1);
        assertThat(chip.read32(ISPR1)).as("a high level cannot be cleared").isEqualTo(offset / 4);
      }
    }
  }

  @Test
  void itWorksOnEveryBoard() {
    for (Board board : Board.values()) {
      int stack = board.equals(Board.BARE_M3) ? 0x2000_2000 : Thumb.STACK_TOP;
      Thumb program = new Thumb(0, stack).store(ISER1, 1).store(BASE, 3).op(Thumb.SPIN);
      program.vector(16 + 32).exit(7);
      Sec2410Builder builder = Sec2410.builder(board).firmware(program.bytes(), 0);
      try (Sec2410 chip = builder.peripheral("ADC", BASE, 0x10, 32, Adc::new).build()) {
        chip.runUntil(Until.pin("ADC_BUSY", true));
        Snapshot converting = chip.snapshot();
        RunResult result = chip.run();
        assertThat(result.exitStatus()).hasValue(7);
        chip.restore(converting);
        assertThat(chip.run()).isEqualTo(result);
      }
    }
  }

  @Test
  void aClockNeverDriftsAndKeepsItsPhaseThroughAChange() {
    List<Long> rings = new ArrayList<>();
    Consumer<Mount> timer =
        mount -> {
          Clock clock = mount.clock("crystal", 3_579_545);
          Alarm alarm = clock.alarm("due", () -> rings.add(mount.cycles()));
          mount.register("AT", 0).onWrite(alarm::at);
          mount.register("HZ", 4).onWrite(clock::setHertz);
          mount.register("LEFT", 8).readsFrom(() -> (int) alarm.edgesLeft());
        };
    Sec2410Builder asleep = new Thumb(0).op(Thumb.WFI, Thumb.SPIN).builder();
    try (Sec2410 chip = Mounted.with(asleep, timer).build()) {
      chip.write("DEV.AT", 1);
      chip.runCycles(100);
      chip.write("DEV.AT", 3 * 3_579_545);
      chip.runCycles(180_000_000 - chip.cycles());
      chip.write("DEV.HZ", 1000);
      chip.write("DEV.AT", 3 * 3_579_545 + 2);
      chip.runCycles(90_000);
      assertThat(chip.read("DEV.LEFT")).isOne();
      chip.write("DEV.HZ", 0);
      chip.runCycles(1_000_000);
      chip.write("DEV.HZ", 2000);
      chip.runCycles(20_000);
      assertThat(rings).containsExactly(17L, 180_000_000L, 181_105_000L);
    }
  }

  private static RunResult poll(Engine engine, Consumer<Mount> declarations) {
    Thumb program = new Thumb(0).set(1, BASE).op(POLL_BIT_0).exit(0);
    try (Sec2410 chip = Mounted.with(program.builder().engine(engine), declarations).build()) {
      return chip.run();
    }
  }

  @Test
  void everyPollOfAComputedValueIsRunUnlessSkippingIsAllowed() {
    List<RunResult> results = new ArrayList<>();
    for (Engine engine : ENGINES) {
      int[] reads = {0};
      results.add(
          poll(engine, mount -> mount.register("R", 0).readsFrom(() -> ++reads[0] / 20_000)));
      assertThat(reads[0]).isEqualTo(20_000);
    }
    assertThat(results.get(0).instructions()).isBetween(60_000L, 60_020L);
    assertThat(results.get(1)).isEqualTo(results.get(0));
  }

  @Test
  @Tag("slow")
  void aValueThatAsksForTheTimeIsNeverSkipped() {
    for (Engine engine : ENGINES) {
      RunResult result =
          poll(
              engine,
              mount -> {
                mount.register("R", 0).readsFrom(() -> mount.cycles() >= 100_000 ? 1 : 0);
                mount.allowSkippedPolls();
              });
      assertThat(result.cycles()).isBetween(100_000L, 100_040L);
    }
  }

  @Test
  void allowingSkippedPollsSavesReadsAndChangesNoCycle() {
    List<RunResult> results = new ArrayList<>();
    List<Integer> counts = new ArrayList<>();
    for (boolean allowed : List.of(false, true)) {
      int[] reads = {0};
      Thumb program = new Thumb(0).store(BASE + 4, 150_000).set(1, BASE).op(POLL_BIT_0).exit(0);
      Consumer<Mount> timer =
          mount -> {
            Alarm alarm = mount.systemClock().alarm("due", () -> {});
            mount.register("START", 4).onWrite(alarm::after);
            mount
                .register("R", 0)
                .flag("IDLE", 0)
                .readsFrom(() -> ++reads[0] > 0 && !alarm.isSet());
            if (allowed) {
              mount.allowSkippedPolls();
            }
          };
      try (Sec2410 chip = Mounted.with(program.builder(), timer).build()) {
        results.add(chip.run());
        counts.add(reads[0]);
      }
    }
    assertThat(results.get(1)).isEqualTo(results.get(0));
    assertThat(counts.get(1)).isLessThan(counts.get(0) / 10);
  }

  @Test
  void itHearsAndDrivesTheChipsPinsAndItsOwn() {
    Consumer<Mount> inverter =
        mount -> {
          Line out = mount.pin("GPIO7");
          Line in = mount.newPin("IN");
          in.onRise(() -> out.drive(false)).onFall(() -> out.pull(true));
        };
    try (Sec2410 chip = Mounted.chip(inverter)) {
      chip.pin("DEV_IN").drive(true);
      chip.pin("GPIO7").pullUp();
      assertThat(chip.pin("SD2_WP").isHigh()).isFalse();
      chip.pin("GPIO7").release();
      chip.pin("DEV_IN").drive(false);
      assertThat(chip.pin("GPIO7").isHigh()).isTrue();
      chip.pin("DEV_IN").drive(true);
      chip.pin("GPIO7").drive(true);
      chip.runCycles(10);
      assertThat(chip.diagnostics().get(0).message()).contains("low by the peripheral DEV");
    }
  }

  @Test
  void itsDiagnosticsEndAStrictRunUnlessAllowed() {
    Thumb program = new Thumb(0).store(BASE, 1).store(BASE, 1).op(Thumb.NOP).exit(0);
    Sec2410Builder builder = Mounted.withAdc(program).strict();
    try (Sec2410 strict = builder.build();
        Sec2410 lenient = builder.allow("adc-busy").build()) {
      assertThat(strict.run().message()).contains("adc-busy is not allowed", "Wait for DONE.");
      assertThat(lenient.run().exitStatus()).hasValue(0);
      assertThat(lenient.diagnostics()).map(each -> each.name()).containsExactly("adc-busy");
    }
  }

  @Test
  void eachChipHasItsOwnInstance() {
    Sec2410Builder builder = Mounted.withAdc(Mounted.convert().exit(0));
    try (Sec2410 one = builder.build();
        Sec2410 other = builder.build()) {
      one.peripheral("ADC", Adc.class).setInput(3300);
      other.peripheral("ADC", Adc.class).setInput(1100);
      one.run();
      other.run();
      assertThat(List.of(one.read32(RAM), other.read32(RAM))).containsExactly(4095, 1365);
    }
  }
}
