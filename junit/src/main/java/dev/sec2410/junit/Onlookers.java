package dev.sec2410.junit;

import dev.sec2410.GdbServer;
import dev.sec2410.HtmlReport;
import dev.sec2410.Outcome;
import dev.sec2410.Sec2410;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The debugger and the report that two properties ask for, for one test's chip. */
final class Onlookers implements AutoCloseable {
  private static final String GDB = "sec2410.gdb";
  private static final String REPORTS = "sec2410.reports";
  private static final int LONGEST_NAME = 100;

  private final Optional<Integer> port;
  private final Optional<Path> file;
  private final String title;
  private @Nullable GdbServer debugger;
  private @Nullable HtmlReport report;

  /**
   * Reads the properties.
   *
   * @param id differs between tests of the same title
   */
  Onlookers(Function<String, Optional<String>> properties, String title, String id) {
    this.title = title;
    port = properties.apply(GDB).filter(text -> !text.isBlank()).map(Onlookers::port);
    String name = title.replaceAll("[^\\w.]+", "-").replaceAll("^[-.]+|[-.]+$", "");
    String unique =
        name.substring(0, Math.min(name.length(), LONGEST_NAME))
            + "-"
            + HexFormat.of().toHexDigits(id.hashCode());
    file =
        properties
            .apply(REPORTS)
            .filter(text -> !text.isBlank())
            .map(folder -> Path.of(folder, unique + ".html"));
  }

  private static int port(String text) {
    if (!text.matches("[1-9][0-9]{0,4}") || Integer.parseInt(text) > 0xFFFF) {
      throw new IllegalArgumentException(GDB + ": '" + text + "' is no port, such as 3333");
    }
    return Integer.parseInt(text);
  }

  /** Starts to record, and waits for the debugger. */
  void start(Sec2410 chip) {
    report = file.isPresent() ? HtmlReport.start(chip, title) : null;
    if (port.isPresent()) {
      debugger = GdbServer.listen(port.get());
      debugger.attach(chip);
    }
  }

  /** Stops in the debugger, while the chip is open. */
  void showFailure(String explanation) {
    if (debugger != null) {
      debugger.halt(explanation);
    }
  }

  /** Leaves the report of a failure. That of an earlier one goes once the test passes. */
  void settle(Outcome outcome, String explanation) {
    if (report == null) {
      return;
    }
    Path page = file.orElseThrow();
    try {
      if (outcome == Outcome.PASSED) {
        Files.deleteIfExists(page);
      } else {
        Files.createDirectories(page.toAbsolutePath().getParent());
        report.verdict(outcome, explanation).save(page);
      }
    } catch (IOException error) {
      throw new UncheckedIOException(REPORTS + ": cannot write " + page + ": " + error, error);
    }
  }

  @Override
  public void close() {
    if (debugger != null) {
      debugger.close();
    }
  }
}
