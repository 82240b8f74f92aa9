package dev.sec2410.bench;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** What looking inside a run costs: in time, on the disk, and in memory. */
final class Recorders {
  private static final Path FILE = Path.of("bench/build/recording");
  private static final int LIMIT_STATUS = 124;

  /** About 20 million instructions. */
  private static final int MILLIONTHS = 10_000;

  private static final int READER_MILLISECONDS = 15_000;

  private Recorders() {}

  static void measure(Setup setup) {
    double plain = seconds(setup);
    for (String option :
        List.of(
            "--vcd",
            "--trace-registers",
            "--lcov",
            "--profile",
            "--html",
            "--trace-instructions")) {
      double recorded = seconds(setup, option + "=/dev/null");
      Table.print(
          setup,
          option + ", times as long",
          recorded / plain,
          Table.rounded(recorded) + " s against " + Table.rounded(plain));
    }
    for (String option : List.of("--vcd", "--trace-registers", "--trace-instructions", "--html")) {
      growth(setup, option);
    }
  }

  private static double seconds(Setup setup, String... options) {
    List<String> all = new ArrayList<>(List.of(options));
    all.add("--semihosting-args=" + setup.scaled(MILLIONTHS));
    return Times.median(
        setup.repeats(),
        () -> setup.launch(Setup.built("tick"), all.toArray(String[]::new)).seconds());
  }

  private static void growth(Setup setup, String option) {
    File file = FILE.toFile();
    int length = setup.scaled(READER_MILLISECONDS);
    double shortPeak = peakOfReader(setup, option, length);
    long shortBytes = file.length();
    double longPeak = peakOfReader(setup, option, 10 * length);
    long longBytes = file.length();
    if (!file.delete()) {
      throw new IllegalStateException(option + " has left no file");
    }
    Table.print(
        setup,
        option + ", disk of ten times the run",
        (double) longBytes / (double) shortBytes,
        Table.count(longBytes) + " bytes against " + Table.count(shortBytes));
    Table.print(
        setup,
        option + ", its resident memory",
        longPeak / shortPeak,
        Table.rounded(longPeak) + " MB against " + Table.rounded(shortPeak));
  }

  private static double peakOfReader(Setup setup, String option, int milliseconds) {
    return Finished.run(
            setup.command(
                Setup.built("interrupts"),
                "--card=bench/readers/card.yaml",
                "--max-time=" + milliseconds + "ms",
                option + "=" + FILE),
            LIMIT_STATUS)
        .peakMegabytes();
  }
}
