package dev.sec2410.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sec2410.Baseline;
import dev.sec2410.Coverage;
import dev.sec2410.GdbServer;
import dev.sec2410.HtmlReport;
import dev.sec2410.Outcome;
import dev.sec2410.Profile;
import dev.sec2410.Sec2410;
import dev.sec2410.Trace;
import dev.sec2410.internal.soc.OutputFiles;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Carries out the {@link ArtefactOptions}, for the runs of one command. */
final class Artefacts implements AutoCloseable {
  /** In the file of a trace, it stands for each run's name. */
  private static final String NAME = "{name}";

  /** Joined reports share a budget, which bounds the memory of a long series. */
  private static final int REPORTS_BEFORE_JOINING = 16;

  private final ArtefactOptions options;
  private final Streams streams;
  private final boolean isOneRun;
  private final @Nullable Baseline baseline;
  private final double tolerance;
  private final @Nullable GdbServer debugger;
  private String debuggersAddress = "";

  // Of the runs collected so far.
  private final List<HtmlReport> reports = new ArrayList<>();
  private @Nullable Coverage coverage;
  private @Nullable Profile profile;

  /** Checks every file before the first run. The command has named its own inputs. */
  Artefacts(ArtefactOptions options, HostFiles files, Streams streams, List<String> runs) {
    this.options = options;
    this.streams = streams;
    options.check();
    isOneRun = runs.size() == 1;
    tolerance = options.tolerance();
    baseline = options.baseline == null ? null : Baseline.read(files.input(options.baseline));
    Stream.of(options.vcd, options.instructions, options.registers, options.pcap)
        .filter(Objects::nonNull)
        .forEach(pattern -> runs.forEach(run -> files.output(named(traceFile(pattern, run)))));
    Path profileFile = isStandardError(options.profile) ? null : options.profile;
    Stream.of(options.html, options.lcov, profileFile, options.folded, options.savedBaseline)
        .filter(Objects::nonNull)
        .map(Artefacts::named)
        .forEach(files::output);
    debugger = options.gdb == null ? null : listen(ArtefactOptions.socket(options.gdb, "--gdb"));
  }

  private static boolean isStandardError(@Nullable Path file) {
    return file != null && file.toString().equals("-");
  }

  private static Path named(Path file) {
    if (isStandardError(file)) {
      throw new IllegalArgumentException("only --profile takes '-'; name a file, or /dev/stderr");
    }
    return file;
  }

  private Path traceFile(Path pattern, String run) {
    if (!isOneRun && !pattern.toString().contains(NAME)) {
      throw new IllegalArgumentException(
          pattern + ": each scenario needs a file of its own; put " + NAME + " in the name");
    }
    return Path.of(pattern.toString().replace(NAME, run));
  }

  private GdbServer listen(InetSocketAddress address) {
    GdbServer server = GdbServer.listen(address);
    debuggersAddress = address.getHostString() + ":" + server.port();
    return server;
  }

  /** What records one run. Unless it {@link #end}s, its traces leave older files as they were. */
  final class Watch implements AutoCloseable {
    private final String name;
    private final String title;
    private final List<Trace> traces = new ArrayList<>();
    private @Nullable HtmlReport report;
    private @Nullable Coverage covered;
    private @Nullable Profile profiled;
    private @Nullable String uncovered;

    private Watch(String name, String title) {
      this.name = name;
      this.title = title;
    }

    /** Starts all that is wanted, or nothing. */
    void start(Sec2410 chip) {
      try {
        startEach(chip);
      } catch (RuntimeException refusal) {
        close();
        throw refusal;
      }
    }

    private void startEach(Sec2410 chip) {
      trace("--vcd-signals", options.vcd, file -> Trace.waveform(chip, file, all(options.signals)));
      trace(
          "--trace-functions",
          options.instructions,
          file -> Trace.instructions(chip, file, all(options.functions)));
      trace(
          "--trace-blocks",
          options.registers,
          file -> Trace.registers(chip, file, all(options.blocks)));
      trace("--pcap", options.pcap, file -> Trace.usb(chip, file));
      report = options.html == null ? null : HtmlReport.start(chip, title);
      profiled = options.wantsProfile() ? Profile.start(chip) : null;
      if (options.lcov != null) {
        cover(chip);
      }
    }

    private void trace(String filter, @Nullable Path pattern, Function<Path, Trace> factory) {
      if (pattern != null) {
        traces.add(Values.blaming(filter, () -> factory.apply(traceFile(pattern, name))));
      }
    }

    /** One scenario without line information need not keep the others from being covered. */
    private void cover(Sec2410 chip) {
      try {
        covered = Values.blaming("--lcov", () -> Coverage.start(chip));
      } catch (IllegalArgumentException noLines) {
        if (isOneRun) {
          throw noLines;
        }
        uncovered = title + ": " + noLines.getMessage();
      }
    }

    void awaitDebugger(Sec2410 chip) {
      if (debugger != null) {
        streams.err().println("Waiting for GDB: target remote " + debuggersAddress);
        debugger.attach(chip);
      }
    }

    boolean isDebugged() {
      return debugger != null;
    }

    /** Sees a debugger off, so that it cannot halt the chip again. */
    void dismissDebugger() {
      if (debugger != null) {
        debugger.close();
      }
    }

    /** Lets a debugger look at a failure of which the firmware itself knows nothing. */
    void showFailure(String explanation) {
      if (debugger != null) {
        debugger.halt(explanation);
      }
    }

    void end(Outcome outcome, String explanation) {
      traces.forEach(Trace::close);
      if (report != null) {
        report.verdict(outcome, explanation).stop();
      }
    }

    /** Adds it to the command's files, in the order of the runs. */
    void collect() {
      Optional.ofNullable(uncovered).ifPresent(streams.err()::println);
      Optional.ofNullable(report).ifPresent(reports::add);
      if (reports.size() == REPORTS_BEFORE_JOINING) {
        HtmlReport joined = HtmlReport.merge("", reports);
        reports.clear();
        reports.add(joined);
      }
      coverage = sum(coverage, covered, (one, other) -> Coverage.merge(List.of(one, other)));
      profile = sum(profile, profiled, (one, other) -> Profile.merge(List.of(one, other)));
    }

    @Override
    public void close() {
      traces.forEach(Trace::discard);
    }
  }

  private static String[] all(List<String> names) {
    return names.toArray(String[]::new);
  }

  private static <T> @Nullable T sum(@Nullable T soFar, @Nullable T more, BinaryOperator<T> plus) {
    if (soFar == null || more == null) {
      return soFar == null ? more : soFar;
    }
    return plus.apply(soFar, more);
  }

  Watch watch(String name, String title) {
    return new Watch(name, title);
  }

  boolean isDebugged() {
    return debugger != null;
  }

  /** What has grown past the baseline, in the runs collected. */
  Optional<String> growth() {
    try {
      if (baseline != null && profile != null) {
        baseline.requireWithin(profile, tolerance);
      }
      return Optional.empty();
    } catch (AssertionError grown) {
      return Optional.of(String.valueOf(grown.getMessage()));
    }
  }

  /** Writes the files of the runs collected. */
  void save(Function<List<HtmlReport>, HtmlReport> page) {
    Optional.ofNullable(profile).ifPresent(this::saveProfile);
    if (options.html != null) {
      page.apply(reports).save(options.html);
    }
    if (options.lcov != null) {
      if (coverage == null) {
        throw new IllegalArgumentException("--lcov: no scenario's firmware has line information");
      }
      coverage.save(options.lcov);
      streams.err().println("Covered: " + coverage);
    }
  }

  private void saveProfile(Profile sum) {
    if (isStandardError(options.profile)) {
      streams.printOnError(sum.toString(), "the profile");
    } else if (options.profile != null) {
      OutputFiles.write(options.profile, sum.toString().getBytes(UTF_8));
    }
    Optional.ofNullable(options.folded).ifPresent(sum::saveFolded);
    Optional.ofNullable(options.savedBaseline).ifPresent(file -> Baseline.of(sum).save(file));
  }

  @Override
  public void close() {
    if (debugger != null) {
      debugger.close();
    }
  }
}
