package dev.sec2410.bench;

import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.Snapshot;
import dev.sec2410.Until;
import dev.sec2410.bench.Table.Target;
import java.time.Duration;
import java.util.function.DoubleSupplier;

/** What a short test waits for: the command, a new chip, and a restore. */
final class StartUp {
  private static final int FIRST_TIMES = 100;
  private static final int WARM_TIMES = 1500;

  private StartUp() {}

  static void measure(Setup setup) {
    double hello = Times.warmMedian(setup.repeats(), () -> hello(setup));
    Table.print(setup, "`./sec2410 run` of hello, s", Target.atMost(1), hello, "whole process");
    printMilliseconds(setup, "A new chip", 5, () -> Times.seconds(() -> newChip(setup)));
    restore(
        setup, "a workload", setup.builder(Setup.built("memory")), Until.symbol("kernel_table"));
    restore(setup, "a card's command", CardExchange.reader(setup, "interrupts"), Until.apdus(2));
  }

  private static double hello(Setup setup) {
    Finished run = setup.launch(Setup.HELLO);
    run.find("(Hello from the SEC2410!)");
    return run.seconds();
  }

  /** Here and after a restore, one step counts whatever an engine puts off until it runs. */
  private static void newChip(Setup setup) {
    try (Sec2410 chip = setup.builder(Setup.HELLO).build()) {
      chip.step();
    }
  }

  private static void restore(Setup setup, String what, Sec2410Builder builder, Until start) {
    try (Sec2410 chip = builder.build()) {
      chip.runUntil(start);
      Snapshot snapshot = chip.snapshot();
      printMilliseconds(setup, "A restore in " + what, 1, () -> runAndGoBack(chip, snapshot));
    }
  }

  private static double runAndGoBack(Sec2410 chip, Snapshot snapshot) {
    chip.runFor(Duration.ofMillis(1));
    long start = System.nanoTime();
    chip.restore(snapshot);
    chip.step();
    return Times.secondsSince(start);
  }

  private static void printMilliseconds(
      Setup setup, String measure, double most, DoubleSupplier seconds) {
    int firstTimes = setup.scaled(FIRST_TIMES);
    double first = 1e3 * Times.median(firstTimes, seconds);
    double warm = 1e3 * Times.warmMedian(setup.scaled(WARM_TIMES), seconds);
    Table.print(
        setup,
        measure + ", ms",
        Target.atMost(most),
        warm,
        Table.rounded(first) + " over the first " + firstTimes);
  }
}
