package dev.sec2410;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sec2410.internal.core.coverage.SourceCounts;
import dev.sec2410.internal.core.coverage.Tracefile;
import dev.sec2410.internal.soc.CoverageRecorder;
import dev.sec2410.internal.soc.OutputFiles;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;

/**
 * The lines, functions and branches that firmware has run. The firmware needs debug information,
 * and no instrumentation. Recording changes no cycle. It can be read at any time, also after its
 * chip is closed, and does not keep that chip in memory.
 */
public final class Coverage {
  private final Supplier<SourceCounts> counts;
  private final Runnable stop;

  private Coverage(Supplier<SourceCounts> counts, Runnable stop) {
    this.counts = counts;
    this.stop = stop;
  }

  /**
   * Records from now until {@link #stop}, or until the chip is closed. Resets and restored
   * snapshots take nothing away.
   *
   * @throws IllegalArgumentException if none of the chip's images has source lines
   */
  public static Coverage start(Sec2410 chip) {
    Recording<CoverageRecorder> recording = new Recording<>(chip, CoverageRecorder::new);
    return new Coverage(() -> recording.betweenRuns().counts(), recording::stop);
  }

  /** Ends the recording, if it has not ended. */
  public void stop() {
    stop.run();
  }

  /**
   * Returns the sum of what these have recorded so far, by source file and line. They may be of
   * different images of the same sources, and their order does not matter.
   */
  public static Coverage merge(List<Coverage> parts) {
    SourceCounts sum = new SourceCounts();
    parts.forEach(part -> sum.add(part.counts.get()));
    return new Coverage(() -> sum, () -> {});
  }

  /**
   * Writes {@link #toLcov} to a file, whole or not at all.
   *
   * @throws java.io.UncheckedIOException if it cannot be written
   */
  public void save(Path file) {
    OutputFiles.write(file, toLcov().getBytes(UTF_8));
  }

  /** Returns an lcov tracefile. It leaves out libraries whose sources are not on this host. */
  public String toLcov() {
    return tracefile().text();
  }

  /** Returns on one line how many of the lines, functions and branches have run. */
  @Override
  public String toString() {
    return tracefile().summary();
  }

  private Tracefile tracefile() {
    return new Tracefile(counts.get(), path -> new File(path).isFile());
  }
}
