package dev.sec2410.scenario;

import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.time.Ticks;
import dev.sec2410.internal.core.util.SimilarNames;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.LongSupplier;

/** The budgets of cycles, time and stack. */
final class Measures {
  private static final Key<String> SINCE =
      new Key<>("since", Form.TEXT, "The mark to count from; by default power-on");

  static final List<Phrase<Expectation>> PHRASES =
      List.of(
          Phrase.of(
              "cycles",
              Range.BUDGET,
              "The cycles of 60 MHz since a mark",
              (range, fields) ->
                  elapsed(range, fields, " cycles", cycles -> Words.amount(cycles, "cycle")),
              SINCE),
          Phrase.of(
              "time",
              Range.TIME_BUDGET,
              "The chip time since a mark",
              (range, fields) ->
                  elapsed(
                      range,
                      fields,
                      "",
                      cycles -> Ticks.format(cycles) + " (" + Words.amount(cycles, "cycle") + ")"),
              SINCE),
          Phrase.of(
              "stack",
              Range.BUDGET,
              "The most bytes that the main stack has held",
              Measures::stack));

  private Measures() {}

  /** An expectation that a number is in a range now. */
  static Expectation look(
      Fields fields,
      String expected,
      Range range,
      Function<Run, LongSupplier> meter,
      LongFunction<String> finding) {
    Function<Run, Look.Gauge> gauge =
        run -> {
          LongSupplier value = meter.apply(run);
          return new Look.Gauge(
              () -> range.contains(value.getAsLong()), () -> finding.apply(value.getAsLong()));
        };
    return Look.at(List.of(new Look.Item(fields.node(), expected, gauge)), fields);
  }

  private static Expectation elapsed(
      Range range, Fields fields, String unit, LongFunction<String> amount) {
    Optional<String> mark = fields.get(SINCE);
    return look(
        fields,
        range.text()
            + unit
            + " since "
            + mark.map(name -> "the mark '" + name + "'").orElse("power-on"),
        range,
        run -> {
          long start = mark.map(name -> cycleOf(name, run, fields)).orElse(0L);
          return () -> run.chip.cycles() - start;
        },
        cycles -> "It took " + amount.apply(cycles) + ".");
  }

  private static long cycleOf(String mark, Run run, Fields fields) {
    Long cycle = run.marks.get(mark);
    if (cycle == null) {
      throw fields
          .node(SINCE)
          .error(SimilarNames.unknown("earlier mark", mark, new TreeSet<>(run.marks.keySet())));
    }
    return cycle;
  }

  private static Expectation stack(Range range, Fields fields) {
    return look(
        fields,
        range.text() + " bytes of main stack",
        range,
        run -> {
          // This happens in the rehearsal, from which a scenario learns to watch from power-on.
          if (!run.watchesStack()) {
            run.watchStack();
          }
          return run.chip::stackBytes;
        },
        bytes -> "It has held " + Words.amount(bytes, "byte") + ".");
  }
}
