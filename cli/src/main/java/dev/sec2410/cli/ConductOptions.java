package dev.sec2410.cli;

import dev.sec2410.Sec2410Builder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The seed and the strictness, for {@code run} and for all the scenarios of {@code test}. */
final class ConductOptions {
  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The seed of all randomness; 0 by default.")
  private @Nullable Long seed;

  @Option(
      names = "--strict",
      description = "Fail at the first diagnostic about misuse of the chip.")
  private boolean strict;

  @Option(
      names = "--allow",
      paramLabel = "NAME",
      split = ",",
      description = "Let this diagnostic pass in a strict run. Repeats.")
  private List<String> allowed = new ArrayList<>();

  /** Leaves alone what was not given. */
  void applyTo(Sec2410Builder builder) {
    if (seed != null) {
      builder.seed(seed);
    }
    if (strict) {
      builder.strict();
    }
    builder.allow(allowed.toArray(String[]::new));
  }
}
