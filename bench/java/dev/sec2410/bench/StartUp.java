package dev.sec2410.bench;

import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.Snapshot;
import dev.sec2410.Until;
import dev.sec2410.bench.Table.Target;
import java.time.Duration;

/** What a short test waits for: the command, a new chip, and a restore. */
final class StartUp {
  private static final int CHIPS = 500;
  private static final int RESTORES = 300;

  private StartUp() {}

  static void measure(Setup setup) {
    Table.print(
        setup,
        "`./sec2410 run` of hello, s",
        Target.atMost(1),
        Times.warmMedian(setup.repeats(), () -> hello(setup)),
        "whole process");
    Table.print(
        setup,
        "A new chip, ms",
        Target.atMost(5),
        1e3 * Times.warmMedian(setup.scaled(CHIPS), () -> Times.seconds(() -> newChip(setup))),
        "read hello, build, run one instruction and close");
    restore(
        setup, "a workload", setup.builder(Setup.built("memory")), Until.symbol("kernel_table"));
    restore(setup, "a card's command", CardExchange.reader(setup, "interrupts"), Until.apdus(2));
  }

  private static double hello(Setup setup) {
    Finished run = setup.launch(Setup.HELLO);
    run.find("(Hello from the SEC2410!)");
    return run.seconds();
  }

  /** The step counts whatever an engine puts off until it first runs. */
  private static void newChip(Setup setup) {
    try (Sec2410 chip = setup.builder(Setup.HELLO).build()) {
      chip.step();
    }
  }

  private static void restore(Setup setup, String what, Sec2410Builder builder, Until start) {
    try (Sec2410 chip = builder.build()) {
      chip.runUntil(start);
      Snapshot snapshot = chip.snapshot();
      double seconds =
          Times.warmMedian(
              setup.scaled(RESTORES),
              () -> {
                chip.runFor(Duration.ofMillis(2));
                return Times.seconds(
                    () -> {
                      chip.restore(snapshot);
                      chip.step();
                    });
              });
      Table.print(
          setup,
          "A restore in " + what + ", ms",
          Target.atMost(1),
          1e3 * seconds,
          "go back 2 ms, and run one instruction");
    }
  }
}
