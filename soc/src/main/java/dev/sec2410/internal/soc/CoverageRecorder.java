package dev.sec2410.internal.soc;

import dev.sec2410.internal.core.coverage.ImageCoverage;
import dev.sec2410.internal.core.coverage.SourceCounts;
import dev.sec2410.internal.core.cpu.Executed;
import dev.sec2410.internal.core.cpu.Observation;
import dev.sec2410.internal.core.image.Image;
import dev.sec2410.internal.core.isa.Instruction;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Counts the instructions of the user's images. Once stopped, it keeps only the result. */
public final class CoverageRecorder implements Observer {
  private final SourceCounts result = new SourceCounts();
  private ImageCoverage[] images;
  private @Nullable Observation core;
  private @Nullable Instruction latest;

  public CoverageRecorder(Machine machine) {
    List<Image> given = machine.narrator.images();
    images =
        given.stream()
            .flatMap(image -> ImageCoverage.of(image).stream())
            .toArray(ImageCoverage[]::new);
    if (images.length == 0) {
      throw new IllegalArgumentException(
          "coverage needs source lines, and there are none in "
              + given.stream().map(CoverageRecorder::describe).collect(Collectors.joining(" or "))
              + "; give an ELF file that was compiled with -g and not stripped");
    }
    core = machine.cpu.observation();
  }

  private static String describe(Image image) {
    return image.name()
        + image
            .debug()
            .info()
            .flatMap(info -> info.damage())
            .map(why -> " (" + why + ")")
            .orElse("");
  }

  @Override
  public boolean hearsInstructions() {
    return true;
  }

  @Override
  public void executed(Executed done) {
    latest = done.decoded().instruction;
    count(done.address(), done.way(), 1);
  }

  /** The line of a crash has been reached. */
  @Override
  public void faulted(Executed refused) {
    executed(refused);
  }

  @Override
  public void repeated(int address, long times, long cyclesEach) {
    count(address, Executed.Way.BRANCHED, times);
  }

  private void count(int address, Executed.Way way, long times) {
    if (core != null && latest != null) {
      for (ImageCoverage image : images) {
        image.add(address, latest, way, times, core.register(Instruction.PC));
      }
    }
  }

  @Override
  public synchronized void stopped() {
    for (ImageCoverage image : images) {
      result.add(image.counts());
    }
    images = new ImageCoverage[0];
    core = null;
  }

  /** A copy of the counts so far. */
  public synchronized SourceCounts counts() {
    SourceCounts sum = new SourceCounts();
    sum.add(result);
    for (ImageCoverage image : images) {
      sum.add(image.counts());
    }
    return sum;
  }
}
