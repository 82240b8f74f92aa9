package dev.sec2410.scenario;

import dev.sec2410.Until;
import dev.sec2410.internal.soc.text.YamlNode;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * An expectation about the chip's state. It looks now, and waits only if it has a {@code within}.
 *
 * @param shortcut a faster wait than a look after every instruction
 */
record Look(List<Item> items, Optional<Duration> within, Optional<Until> shortcut)
    implements Expectation {
  /** One thing to look at. To make its gauge looks up its names. */
  record Item(YamlNode node, String expected, Function<Run, Gauge> gauge) {}

  /** Whether one thing is right on one chip, and a sentence on how it is. */
  record Gauge(BooleanSupplier isRight, Supplier<String> finding) {}

  static Look at(List<Item> items, Fields fields) {
    return new Look(items, fields.get(Key.WITHIN), Optional.empty());
  }

  @Override
  public void rehearse(Run run) {
    items.forEach(item -> item.node().blaming(() -> item.gauge().apply(run)));
  }

  @Override
  public void perform(Run run) {
    List<Gauge> gauges = gauges(run);
    if (within.isPresent()) {
      new Wait(run, description(), within)
          .telling(() -> findings(gauges))
          .until(
              shortcut.orElseGet(() -> Until.condition(description(), chip -> areRight(gauges))));
    } else if (!areRight(gauges)) {
      throw run.failure(description(), findings(gauges));
    }
  }

  @Override
  public boolean holds(Run run) {
    return areRight(gauges(run));
  }

  @Override
  public String description() {
    return items.stream().map(Item::expected).collect(Collectors.joining(" and "));
  }

  private List<Gauge> gauges(Run run) {
    return items.stream().map(item -> item.gauge().apply(run)).toList();
  }

  private static boolean areRight(List<Gauge> gauges) {
    return gauges.stream().allMatch(gauge -> gauge.isRight().getAsBoolean());
  }

  private static String findings(List<Gauge> gauges) {
    return gauges.stream()
        .filter(gauge -> !gauge.isRight().getAsBoolean())
        .map(gauge -> gauge.finding().get())
        .collect(Collectors.joining("\n"));
  }
}
