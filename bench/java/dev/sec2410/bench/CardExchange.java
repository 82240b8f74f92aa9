package dev.sec2410.bench;

import dev.sec2410.Engine;
import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.Until;
import dev.sec2410.bench.Table.Target;
import java.nio.file.Path;
import java.time.Duration;
import java.util.PrimitiveIterator;
import java.util.stream.LongStream;

/** T=0 commands at the default rate, against the chip's own time. */
final class CardExchange {
  private static final int COMMANDS = 400;

  private CardExchange() {}

  static void measure(Setup setup) {
    measure(setup, "interrupts");
    measure(setup, "polling");
  }

  static Sec2410Builder reader(Setup setup, String driver) {
    return setup.builder(Setup.built(driver)).card(Path.of("bench/readers/card.yaml")).strict();
  }

  private static void measure(Setup setup, String driver) {
    int commands = 2 * setup.scaled(COMMANDS / 2);
    PrimitiveIterator.OfLong totals =
        LongStream.iterate(commands, total -> total + commands).iterator();
    try (Sec2410 chip = reader(setup, driver).limit(Duration.ofMinutes(1)).build()) {
      chip.runUntil(Until.console("10752 baud"));
      Table.print(
          setup,
          "T=0 with " + driver + ", times real time",
          Target.atLeast(setup.engine() == Engine.JVM ? 20 : 5),
          Times.warmMedian(setup.repeats(), () -> timesRealTime(chip, totals.nextLong())),
          commands + " commands of 32 bytes");
    }
  }

  /** The firmware exits at a wrong answer, which fails the wait. */
  private static double timesRealTime(Sec2410 chip, long apdus) {
    long before = chip.time().toNanos();
    double seconds = Times.seconds(() -> chip.runUntil(Until.apdus(apdus)));
    return (chip.time().toNanos() - before) / 1e9 / seconds;
  }
}
