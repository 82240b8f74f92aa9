package dev.sec2410.bench;

import dev.sec2410.Engine;
import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.Transcript;
import dev.sec2410.Until;
import dev.sec2410.bench.Table.Target;
import java.nio.file.Path;

/** T=0 commands at the default rate, against the chip's own time. */
final class CardExchange {
  private static final int EXCHANGES = 50;
  private static final int APDUS_AN_EXCHANGE = 2;

  private CardExchange() {}

  static void measure(Setup setup) {
    measure(setup, "interrupts");
    measure(setup, "polling");
  }

  static Sec2410Builder reader(Setup setup, String driver) {
    return setup.builder(Setup.built(driver)).card(Path.of("bench/readers/card.yaml")).strict();
  }

  private static void measure(Setup setup, String driver) {
    int apdus = APDUS_AN_EXCHANGE * setup.scaled(EXCHANGES);
    try (Sec2410 chip = reader(setup, driver).build()) {
      chip.runUntil(Until.console("10752 baud"));
      Table.print(
          setup,
          "T=0 with " + driver + ", times real time",
          Target.atLeast(setup.engine() == Engine.JVM ? 20 : 5),
          Times.warmMedian(setup.repeats(), () -> timesRealTime(chip, apdus)),
          apdus + " commands of 32 bytes");
    }
  }

  /** The firmware exits at a wrong answer, which fails the wait. */
  private static double timesRealTime(Sec2410 chip, int apdus) {
    long before = chip.time().toNanos();
    long total = chip.cardSlot().transcript().entries(Transcript.Kind.RESPONSE).size() + apdus;
    double seconds = Times.seconds(() -> chip.runUntil(Until.apdus(total)));
    return (chip.time().toNanos() - before) / 1e9 / seconds;
  }
}
