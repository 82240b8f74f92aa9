package dev.sec2410.bench;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A whole process that has ended with the status expected, and all that it printed. */
record Finished(double seconds, double peakMegabytes, String output) {
  private static final int POLL_MILLISECONDS = 50;

  static Finished run(List<String> command) {
    return run(command, 0);
  }

  static Finished run(List<String> command, int status) {
    try {
      Path log = Files.createTempFile("sec2410-bench", ".txt");
      try {
        return run(command, status, log);
      } finally {
        Files.delete(log);
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(interrupted);
    }
  }

  private static Finished run(List<String> command, int status, Path log)
      throws IOException, InterruptedException {
    long start = System.nanoTime();
    Process process =
        new ProcessBuilder(command)
            .redirectInput(new File("/dev/null"))
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    double peak = 0;
    while (!process.waitFor(POLL_MILLISECONDS, MILLISECONDS)) {
      peak = Host.megabytes(process.pid(), "VmHWM").orElse(peak);
    }
    Finished finished = new Finished(Times.secondsSince(start), peak, Files.readString(log));
    if (process.exitValue() != status) {
      throw new IllegalStateException(
          String.join(" ", command)
              + " ended with status "
              + process.exitValue()
              + ":\n"
              + finished.output);
    }
    return finished;
  }

  /** The first group of a pattern that the output must have. */
  String find(String pattern) {
    Matcher matcher = Pattern.compile(pattern).matcher(output);
    if (!matcher.find()) {
      throw new IllegalStateException("there is no '" + pattern + "' in:\n" + output);
    }
    return matcher.group(1);
  }

  long number(String pattern) {
    return Long.parseLong(find(pattern));
  }
}
