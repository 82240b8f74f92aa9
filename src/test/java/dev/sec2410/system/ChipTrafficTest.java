package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.Pin;
import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.Snapshot;
import dev.sec2410.VirtualCard;
import java.nio.file.Path;
import java.time.Duration;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Seeded random accesses to every block at once, with edges on the pins and resets among them. */
class ChipTrafficTest {
  @TempDir Path folder;
  private static final int PROGRAMS = Integer.getInteger("random.programs", 45) / 4;
  private static final long END = 60_000;

  /** The start and length of each run of registers. SIMULATION_CTL would end the run. */
  private static final int[][] REGISTERS = {
    {0x4000_0800, 0x14}, {0x4000_0824, 0x20}, {0x4000_0850, 4}, {0x4000_0884, 4},
    {0x4000_3000, 0x20}, {0x4000_3400, 0xE0}, {0x2000_8000, 0x40}, {0x4002_0400, 0x10},
    {0x4002_0C00, 0x10}, {0x4002_0C80, 0x10}, {0x4002_0D00, 0x10}, {0x4002_0D80, 0x10},
    {0x6000_0000, 0x40}, {0x6100_0000, 0x1C}, {0x6100_BFFC, 4}, {0x6200_0400, 4},
    {0x6200_0408, 0x0C}, {0x6200_0B00, 0x40}, {0xE000_E100, 4}, {0x6200_0000, 0x30},
    {0x6200_0080, 4}, {0x6200_0090, 0x18}
  };

  static Sec2410Builder program(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Thumb code = new Thumb(0);
    // Each interrupt counts in r7, and disables them all.
    IntStream.range(16, 48).forEach(code::vector);
    code.op(0x3701).store(0xE000_E180, -1).op(Thumb.RETURN).vector(1);
    code.store(0x6200_0404, -1)
        .store(0x4000_0850, 8)
        .store(0x4000_0824, ~8)
        .storeByte(0x6200_040C, 0);
    int loop = code.here();
    for (int i = 0; i < 1500; i++) {
      int[] run = REGISTERS[random.nextInt(REGISTERS.length)];
      int address = run[0] + random.nextInt(run[1]);
      int value = random.nextInt() >>> random.nextInt(32);
      if (random.nextInt(3) == 0) {
        code.load(address & ~3).op(0xEB00_16F6); // add r6, r0, r6, ror #7
      } else if (random.nextBoolean()) {
        code.store(address & ~3, value);
      } else {
        code.storeByte(address, value);
      }
    }
    return code.op(Thumb.jump(code.here(), loop, false))
        .builder()
        .resetOnLockup()
        .card(seed % 2 == 0 ? VirtualCard::t0 : VirtualCard::sle4442);
  }

  private static Snapshot finish(int seed, BiConsumer<Sec2410, Long> advance) {
    try (Sec2410 chip = program(seed).build()) {
      SplittableRandom random = new SplittableRandom(seed);
      for (int edge = 0; edge < 400; edge++) {
        String name = edge % 2 == 0 ? "GPIO3" : "GPIO" + random.nextInt(32);
        chip.pin(name)
            .after(Duration.ofNanos(random.nextInt(1_000_000)))
            .drive(random.nextBoolean());
      }
      Pin reset = chip.pin("RESET_N").after(Duration.ofNanos(random.nextInt(1_000_000)));
      reset.drive(false);
      reset.after(Duration.ofNanos(2000)).release();
      while (chip.cycles() < END) {
        advance.accept(chip, END - chip.cycles());
      }
      assertThat(chip.instructions()).isGreaterThan(100);
      return chip.snapshot();
    }
  }

  static IntStream seeds() {
    return IntStream.range(0, PROGRAMS);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void itEndsTheSameRunFreelyCutOrMovedToAnotherChip(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Snapshot free = finish(seed, Sec2410::runCycles);
    Snapshot cut =
        finish(seed, (chip, left) -> chip.runCycles(Math.min(left, random.nextInt(200))));
    assertThat(cut.differences(free)).isEmpty();
    try (Sec2410 other = program(seed).build()) {
      BiConsumer<Sec2410, Long> detour =
          (chip, left) -> {
            other.restore(chip.snapshot());
            other.runCycles(Math.min(left, random.nextInt(20_000)));
            chip.restore(other.snapshot());
          };
      assertThat(finish(seed, detour).differences(free)).isEmpty();
      Path file = folder.resolve("end.snap");
      free.save(file);
      other.restore(Snapshot.read(file));
      assertThat(other.snapshot().differences(free)).isEmpty();
    }
  }
}
