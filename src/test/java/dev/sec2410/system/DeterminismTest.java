package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.Fault;
import dev.sec2410.Outcome;
import dev.sec2410.Profile;
import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.Snapshot;
import dev.sec2410.Trace;
import dev.sec2410.Until;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class DeterminismTest {
  private static final int PROGRAMS = Integer.getInteger("random.programs", 45);
  private static final int BUFFER_RAM = 0x2000_4000;
  private static final int[] BASES = {0, 0x2_0000, 0x6000_0000, BUFFER_RAM};

  static IntStream seeds() {
    return IntStream.range(0, PROGRAMS);
  }

  private static Sec2410Builder program(int seed) {
    int base = BASES[seed % BASES.length];
    Sec2410Builder builder = new RandomProgram(seed, base, true).code().builder();
    if (base == BUFFER_RAM) {
      builder.firmware(jumpThroughVectorsAt(base).bytes(), 0);
    }
    return builder
        .set("cr-ahb.wait-states", "" + seed % 7)
        .set("ec-spb.wait-states", "" + seed % 15)
        .limit(Duration.ofMillis(40));
  }

  private static Thumb jumpThroughVectorsAt(int base) {
    return new Thumb(0).store(0x6200_0404, -1).store(0xE000_ED08, base).load(base + 4).op(0x4700);
  }

  private static Snapshot finish(Sec2410Builder builder, Consumer<Sec2410> advance) {
    try (Sec2410 chip = builder.build()) {
      while (chip.result().isEmpty()) {
        assertThat(chip.cycles()).isLessThan(2_000_000);
        advance.accept(chip);
      }
      assertThat(chip.result().get().outcome()).as("%s", chip.result()).isEqualTo(Outcome.PASSED);
      assertThat(chip.instructions()).isGreaterThan(2000);
      return chip.snapshot();
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aRandomProgramEndsTheSameRunFreelySteppedOrCut(int seed) {
    Sec2410Builder builder = program(seed);
    SplittableRandom random = new SplittableRandom(seed);
    Snapshot free = finish(builder, Sec2410::run);
    assertThat(finish(builder, Sec2410::step).differences(free)).isEmpty();
    assertThat(finish(builder, chip -> chip.runCycles(random.nextInt(1, 8))).differences(free))
        .isEmpty();
    assertThat(finish(builder, chip -> chip.runCycles(random.nextInt(300))).differences(free))
        .isEmpty();
  }

  static IntStream fewerSeeds() {
    return IntStream.range(0, PROGRAMS / 5);
  }

  @ParameterizedTest
  @MethodSource("fewerSeeds")
  void recordersChangeNothingAndRecordTheSameHoweverItIsCut(int seed, @TempDir Path folder)
      throws IOException {
    Sec2410Builder builder = program(seed);
    SplittableRandom random = new SplittableRandom(seed);
    Snapshot free = finish(builder, Sec2410::run);
    List<Profile> profiles = new ArrayList<>();
    for (int longest : new int[] {2_000_000, 12}) {
      Consumer<Sec2410> recorded =
          chip -> {
            if (chip.cycles() == 0) {
              Trace.waveform(chip, folder.resolve("waveform" + longest));
              Trace.instructions(chip, folder.resolve("instructions" + longest));
              Trace.registers(chip, folder.resolve("registers" + longest));
              profiles.add(Profile.start(chip));
            }
            chip.runCycles(random.nextInt(1, longest));
          };
      assertThat(finish(builder, recorded).differences(free)).isEmpty();
    }
    for (String trace : List.of("waveform", "instructions", "registers")) {
      assertThat(Files.mismatch(folder.resolve(trace + 12), folder.resolve(trace + 2_000_000)))
          .as("the first byte of the %s that differs", trace)
          .isEqualTo(-1);
    }
    assertThat(profiles.get(1).toString())
        .isEqualTo(profiles.get(0).toString())
        .doesNotContainPattern(" -\\d");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5})
  void aRunThatKeepsGoingBackOrMovesToAnotherChipEndsTheSame(int seed) {
    Sec2410Builder builder = program(seed);
    SplittableRandom random = new SplittableRandom(seed);
    Snapshot free = finish(builder, Sec2410::run);
    try (Sec2410 other = builder.build()) {
      Consumer<Sec2410> detour =
          chip -> {
            other.restore(chip.snapshot());
            chip.runCycles(random.nextInt(2000));
            other.runCycles(random.nextInt(2000));
            chip.restore(other.snapshot());
          };
      assertThat(finish(builder, detour).differences(free)).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0x60000000, 0, 2",
    "0x60000000, 2, 2",
    "0x60000000, 0, 0",
    "0x60000000, 2, 0",
    "0x20004000, 0, 2",
    "0x20004000, 2, 2"
  })
  void aCountedSpinOnTheSystemBusEndsAsASteppedOne(int base, int misalignment, int spiControl) {
    Thumb code = new Thumb(base);
    code.vector(1)
        .store(0xE000_E014, 1500)
        .store(0xE000_E010, 3)
        .storeByte(0x6100_0000, spiControl);
    if (code.here() % 4 != misalignment) {
      code.op(Thumb.NOP);
    }
    code.op(0xF7FF_BFFE).vector(15).op(Thumb.RETURN); // b.w .
    Sec2410Builder builder = code.builder().firmware(jumpThroughVectorsAt(base).bytes(), 0);
    try (Sec2410 counted = builder.build();
        Sec2410 stepped = builder.build()) {
      counted.runCycles(10_000);
      while (stepped.cycles() < counted.cycles()) {
        stepped.runCycles(1);
      }
      assertThat(counted.snapshot().differences(stepped.snapshot())).isEmpty();
    }
  }

  /** The flash holds a 32-bit instruction across two words, and a device turns it into zeros. */
  @Test
  void aFetchThatBringsAShorterInstructionEndsTheSameWhenCut() {
    Thumb code = new Thumb(0x6000_0000).op(0xE01F); // b .+0x42
    IntStream.range(0, 32).forEach(halfword -> code.op(Thumb.NOP));
    Sec2410Builder builder = code.set(0, 1).builder().spiDevice("GPIO7", () -> (value, cycle) -> 0);
    try (Sec2410 chip = builder.build()) {
      chip.runUntil(Until.address(0x6000_0000 + Thumb.START));
      chip.pin("GPIO7").drive(false);
      Snapshot start = chip.snapshot();
      long begun = chip.cycles();
      for (int cycles = 60; cycles < 200; cycles += 8) {
        chip.restore(start);
        chip.runCycles(cycles);
        Snapshot free = chip.snapshot();
        chip.restore(start);
        while (chip.cycles() < begun + cycles) {
          chip.runCycles(1);
        }
        assertThat(chip.snapshot().differences(free)).as("after %d", cycles).isEmpty();
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7})
  void faultsThatOnlyWatchChangeNoCycle(int seed) {
    Sec2410Builder builder = program(seed);
    Snapshot watched =
        finish(
            builder,
            chip -> {
              for (String on : List.of("data", "fetch")) {
                String range = " length=0x10000000 probability=1e-99 optional=true on=" + on;
                for (int base : new int[] {0, 0x2000_0000, 0x4000_0000, 0x6000_0000, 0xE000_0000}) {

                  chip.inject(
                      Fault.parse(
                          "chip.bus-error address=" + Integer.toUnsignedString(base) + range));
                }
              }
              chip.watchStack();
              chip.run();
            });
    assertThat(watched.differences(finish(builder, Sec2410::run)))
        .allMatch(name -> name.matches("chip\\.(faults\\.|cpu\\.execution\\.tripwires\\.).*"));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7})
  void aRunWithFaultsEndsTheSameCutOrMoved(int seed) {
    Sec2410Builder builder = program(seed).seed(seed).resetOnLockup();
    SplittableRandom random = new SplittableRandom(seed);
    try (Sec2410 free = builder.build();
        Sec2410 cut = builder.build();
        Sec2410 other = builder.build()) {
      // A flipped register would end the run in the boot ROM, before the other faults are due.
      free.runUntil(Until.address(BASES[seed % BASES.length] + Thumb.START));
      Stream.of(
              "chip.bus-wait address=0x60000 length=0x8000 cycles=9 probability=0.1",
              "chip.bus-wait address=0 length=0x30000 on=fetch cycles=3 write=0x603BC nth=2"
                  + " for=5us",
              "chip.spurious-interrupt interrupt=SysTick write=0x603BC after=1us times=5",
              "chip.lost-interrupt interrupt=SysTick probability=0.3",
              "gpio.glitch pin=GPIO3 access=0x603BC times=always",
              "core.register-flip register=r3 every=7us",
              "core.memory-flip address=0x603C0 length=64 every=3us probability=0.5",
              "core.skip every=190us",
              "chip.power-loss after=150us off=2us",
              "chip.reset after=83us")
          .forEach(text -> free.inject(Fault.parse(text).optional()));
      cut.restore(free.snapshot());
      free.run(Duration.ofNanos(400_000));
      while (cut.result().isEmpty() && cut.cycles() < free.cycles()) {
        long most = Math.min(free.cycles() - cut.cycles(), 150);
        cut.run(Duration.ofNanos((random.nextLong(most) + 1) * 1000 / 60 + 1));
        if (random.nextInt(40) == 0) {
          other.restore(cut.snapshot());
          cut.restore(other.snapshot());
        }
      }
      assertThat(cut.snapshot().differences(free.snapshot())).isEmpty();
      assertThat(free.faults()).filteredOn(fault -> fault.firings() > 0).hasSizeGreaterThan(4);
    }
  }

  @Test
  void snapshotsOfDifferentMomentsDiffer() {
    try (Sec2410 chip = program(0).build()) {
      Snapshot before = chip.snapshot();
      chip.step();
      assertThat(chip.snapshot().differences(before))
          .contains("chip.cpu.registers.r15", "chip.time.now");
    }
  }

  @Test
  void eightChipsOnEightThreadsGiveEqualResults() throws Exception {
    Sec2410Builder builder = Sec2410.builder().firmware(Checkout.image("rtos-spi.elf"));
    CyclicBarrier together = new CyclicBarrier(8);
    Callable<Snapshot> run =
        () -> {
          together.await();
          try (Sec2410 chip = builder.build()) {
            assertThat(chip.run().outcome()).isEqualTo(Outcome.PASSED);
            return chip.snapshot();
          }
        };
    ExecutorService threads = Executors.newFixedThreadPool(8);
    try {
      List<Future<Snapshot>> results = threads.invokeAll(Collections.nCopies(8, run));
      for (Future<Snapshot> result : results) {
        assertThat(result.get().differences(results.get(0).get())).isEmpty();
      }
    } finally {
      threads.shutdownNow();
    }
  }

  /** Every exception goes on at the next of many places in the noise, with wild registers. */
  @ParameterizedTest
  @MethodSource("seeds")
  @Tag("slow")
  void noiseNeverBreaksTheEmulatorAndRunsTheSameWhenCut(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    byte[] noise = new byte[0x1_0000];
    random.nextBytes(noise);
    Thumb rom =
        new Thumb(0)
            .store(0x6200_0404, -1)
            .store(0xE000_E014, 500)
            .store(0xE000_E010, 3)
            .op(Thumb.UDF);
    IntStream.range(2, 64).forEach(rom::vector);
    rom.set(0, 0x6_7F00).op(0x4685).load(0x6_0000).op(0x303E, 0xB280, 0x6008, 0xF500_3000, 0x9006);
    rom.set(0, 1 << 24)
        .op(0x9007, 0xF06F_0E06)
        .set(4, 0x2_8001)
        .set(5, 0x6_0400)
        .set(6, 0x4002_4000)
        .op(Thumb.RETURN);
    Sec2410Builder builder = rom.builder().firmware(noise, 0x2_0000).resetOnLockup();
    try (Sec2410 free = builder.build();
        Sec2410 cut = builder.build()) {
      free.run(Duration.ofMillis(1));
      while (cut.result().isEmpty() && cut.cycles() < 59_000) {
        cut.run(Duration.ofNanos(random.nextInt(1000)));
      }
      cut.run(Duration.ofNanos(Math.max(60_000 - cut.cycles(), 0) * 1000 / 60 + 1));
      assertThat(cut.snapshot().differences(free.snapshot())).isEmpty();
      assertThat(free.instructions()).isGreaterThan(20);
    }
  }
}
