package dev.sec2410.cli;

import dev.sec2410.scenario.Scenario;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

/** {@code sec2410 schema}. */
@Command(name = "schema", description = "Prints the JSON Schema of scenarios, for editors.")
final class SchemaCommand implements Callable<Integer> {
  private final Streams streams;

  SchemaCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() {
    streams.print(Scenario.jsonSchema(), "the schema");
    return ExitStatus.PASSED;
  }
}
