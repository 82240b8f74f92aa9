package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.sec2410.Engine;
import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.Trace;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.function.BiFunction;

/** What every kind of trace promises. */
final class Recordings {
  private Recordings() {}

  /** It changes nothing in the chip, and its file is the same on each engine and in any cuts. */
  static void assertRepeatable(
      Sec2410Builder builder, long cycles, Path folder, BiFunction<Sec2410, Path, Trace> kind)
      throws IOException {
    Path whole = folder.resolve("whole");
    try (Sec2410 plain = builder.engine(Engine.JVM).build();
        Sec2410 traced = builder.build()) {
      kind.apply(traced, whole);
      plain.runCycles(cycles);
      traced.runCycles(cycles);
      assertThat(traced.snapshot().differences(plain.snapshot())).isEmpty();
    }
    Random random = new Random(1);
    for (int longestCut : new int[] {Integer.MAX_VALUE, 100}) {
      Path other = folder.resolve("other");
      try (Sec2410 chip = builder.engine(Engine.UNICORN).build()) {
        kind.apply(chip, other);
        while (chip.cycles() < cycles) {
          chip.runCycles(Math.min(1 + random.nextInt(longestCut), cycles - chip.cycles()));
        }
      }
      assertThat(Files.mismatch(whole, other)).as("cuts of up to %d", longestCut).isEqualTo(-1);
    }
  }

  /** The least of four runs, since the JVM may load or compile a class in any one of them. */
  static long leastAllocatedIn(Sec2410 chip, long cycles) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long least = Long.MAX_VALUE;
    for (int run = 0; run < 4; run++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      chip.runCycles(cycles);
      least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
    }
    return least;
  }
}
