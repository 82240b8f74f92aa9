package dev.sec2410.bench;

import static dev.sec2410.bench.Table.rounded;

import dev.sec2410.Engine;
import dev.sec2410.bench.Table.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The workloads on the emulator and on QEMU, each as a whole process. */
final class Speed {
  static final String QEMU = "qemu-system-arm";

  private static final List<String> WORKLOADS =
      List.of("integer", "memory", "branchy", "unoptimized", "tick");
  private static final int FULL_LENGTH = 1_000_000;
  private static final int UNICORN_LENGTH = FULL_LENGTH / 20;
  private static final double HERTZ = 60e6;
  private static final String CHECKSUM = "(checksum .*)";
  private static final String ROUNDS = "after (\\d+) rounds";
  private static final String TICKS = "ticks (\\d+)";

  private record Ratios(double ofQemu, double ofRealTime) {}

  private Speed() {}

  static void measure(Setup setup) {
    List<Ratios> all = WORKLOADS.stream().map(name -> compare(setup, name)).toList();
    Table.print(
        setup,
        "Share of QEMU's speed, geometric mean",
        Target.atLeast(setup.engine() == Engine.JVM ? 0.5 : 0.015),
        geometricMean(all, Ratios::ofQemu),
        rounded(geometricMean(all, Ratios::ofRealTime)) + " times real time");
  }

  /** QEMU is always timed over the full length, since its start-up would flatter a shorter run. */
  private static Ratios compare(Setup setup, String name) {
    int fullLength = setup.scaled(FULL_LENGTH);
    int length = setup.engine() == Engine.JVM ? fullLength : setup.scaled(UNICORN_LENGTH);
    List<Finished> theirs = new ArrayList<>();
    List<Finished> ours = new ArrayList<>();
    for (int i = 0; i < setup.repeats(); i++) {
      theirs.add(onQemu(name, fullLength));
      ours.add(setup.launchWorkload(name, length));
    }
    Finished expected = length == fullLength ? theirs.get(0) : onQemu(name, length);
    for (Finished run : ours) {
      if (!run.find(CHECKSUM).equals(expected.find(CHECKSUM))) {
        throw new IllegalStateException(
            name + " gives " + run.find(CHECKSUM) + ", and on QEMU " + expected.find(CHECKSUM));
      }
    }
    Finished run = ours.get(0);
    double seconds = medianSeconds(ours);
    double qemuSeconds = medianSeconds(theirs) * run.number(ROUNDS) / theirs.get(0).number(ROUNDS);
    double millions = run.number("\"instructions\": (\\d+)") / 1e6;
    Ratios ratios =
        new Ratios(qemuSeconds / seconds, run.number("\"cycles\": (\\d+)") / HERTZ / seconds);
    String detail =
        "%s million instructions a second, and QEMU %s; %s times real time"
            .formatted(
                rounded(millions / seconds),
                rounded(millions / qemuSeconds),
                rounded(ratios.ofRealTime()));
    if (name.equals("tick")) {
      detail +=
          "; %s ticks, and QEMU %s"
              .formatted(Table.count(run.number(TICKS)), Table.count(expected.number(TICKS)));
    }
    Table.print(setup, "Share of QEMU's speed: " + name, ratios.ofQemu(), detail);
    return ratios;
  }

  private static Finished onQemu(String name, int millionths) {
    String options = "-M mps2-an385 -icount shift=0 -display none -monitor none -serial none";
    String command =
        "%s %s -semihosting-config enable=on,arg=%s -kernel %s"
            .formatted(QEMU, options, millionths, Setup.built(name));
    return Finished.run(List.of(command.split(" ")));
  }

  private static double medianSeconds(List<Finished> runs) {
    return Times.median(runs.stream().mapToDouble(Finished::seconds));
  }

  private static double geometricMean(List<Ratios> all, ToDoubleFunction<Ratios> ratio) {
    return Math.exp(all.stream().mapToDouble(ratio).map(Math::log).average().orElseThrow());
  }
}
