package dev.sec2410.cli;

import dev.sec2410.Engine;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.scenario.Scenario;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The choice of an engine, for each command that makes chips. */
final class EngineOption {
  @Option(
      names = "--engine",
      paramLabel = "NAME",
      description = "What executes instructions: unicorn (the default) or jvm.")
  private @Nullable String name;

  Optional<Engine> chosen() {
    return Optional.ofNullable(name)
        .map(given -> Values.choose("--engine", given, List.of(Engine.values())));
  }

  /** Reads a scenario, in whose own choice's place this one goes. */
  Scenario read(Path file) {
    return read(file, builder -> {});
  }

  /** As {@link #read(Path)}, with more options. */
  Scenario read(Path file, Consumer<Sec2410Builder> more) {
    Optional<Engine> engine = chosen();
    return Scenario.read(file, more.andThen(builder -> engine.ifPresent(builder::engine)));
  }
}
