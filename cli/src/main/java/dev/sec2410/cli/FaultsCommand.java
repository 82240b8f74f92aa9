package dev.sec2410.cli;

import dev.sec2410.internal.soc.fault.Listing;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code sec2410 faults}. */
@Command(
    name = "faults",
    description = "Lists the faults that can be injected, with their parameters and triggers.")
final class FaultsCommand implements Callable<Integer> {
  private final Streams streams;

  @Parameters(
      arity = "0..1",
      paramLabel = "NAME",
      description = "One fault, such as card.parity, or one family, such as card.")
  private String filter = "";

  FaultsCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() {
    streams.print(Listing.of(filter), "the catalogue");
    return ExitStatus.PASSED;
  }
}
