package dev.sec2410.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sec2410.internal.soc.DeviceHeader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

/** {@code sec2410 header}. */
@Command(name = "header", description = "Prints the C device header, sec2410.h.")
final class HeaderCommand implements Callable<Integer> {
  private final Streams streams;

  HeaderCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() {
    try {
      streams.out().write(DeviceHeader.generate().getBytes(UTF_8));
      streams.out().flush();
    } catch (IOException error) {
      throw new UncheckedIOException("cannot write the header: " + error.getMessage(), error);
    }
    return ExitStatus.PASSED;
  }
}
