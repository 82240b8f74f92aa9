package dev.sec2410.scenario;

import dev.sec2410.Diagnostic;
import dev.sec2410.Pin;
import dev.sec2410.ResetCause;
import dev.sec2410.Until;
import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.soc.text.YamlNode;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** All that {@code expect} takes, and those about pins, resets and diagnostics. */
final class Expectations {
  private record Level(YamlNode pin, String level) {
    boolean high() {
      return level.equals("high");
    }
  }

  private static final Form<ResetCause> RESET_CAUSE = Form.constant(List.of(ResetCause.values()));
  private static final Key<ResetCause> CAUSE = new Key<>("cause", RESET_CAUSE, "Count only these");

  private static final List<Phrase<Expectation>> OF_THE_CHIP =
      List.of(
          Phrase.of(
              "pin",
              Form.word(List.of("high", "low")).byName("{ LED0: high }", Level::new),
              "These pins are at these levels",
              Expectations::pins,
              Key.WITHIN),
          Phrase.of(
              "memory",
              Memory.CONTENTS,
              "These variables, registers and addresses hold these values",
              Look::at,
              Key.WITHIN),
          SdSteps.CONTENTS,
          BootSteps.UPDATE_MODE,
          Phrase.of(
              "reset",
              RESET_CAUSE,
              "Wait for a reset of this cause that no step has matched",
              Expectations::reset,
              Key.WITHIN),
          Phrase.of(
              "resets",
              Range.COUNT,
              "How often the chip has been reset",
              Expectations::resets,
              CAUSE),
          Phrase.of(
              "diagnostic",
              Form.TEXT,
              "This diagnostic has been reported",
              (name, fields) ->
                  diagnostics("the diagnostic " + name, fields, names -> names.contains(name)),
              Key.WITHIN),
          Phrase.of(
              "diagnostics",
              Form.TEXT.list().map(names -> Set.copyOf(names)),
              "Exactly these diagnostics have been reported; [] is none",
              (wanted, fields) ->
                  diagnostics(
                      wanted.isEmpty()
                          ? "no diagnostics"
                          : "exactly the diagnostics " + new TreeSet<>(wanted),
                      fields,
                      wanted::equals)));

  static final Form<Expectation> FORM =
      Phrase.anyOf(
          "expectation",
          Stream.of(Output.PHRASES, Apdus.PHRASES, OF_THE_CHIP, Measures.PHRASES, Endings.PHRASES)
              .flatMap(List::stream)
              .toList());

  private Expectations() {}

  private static Expectation pins(List<Level> levels, Fields fields) {
    Level first = levels.get(0);
    return new Look(
        levels.stream().map(Expectations::pin).toList(),
        fields.get(Key.WITHIN),
        levels.size() == 1
            ? Optional.of(Until.pin(first.pin().text(), first.high()))
            : Optional.empty());
  }

  private static Look.Item pin(Level wanted) {
    String name = wanted.pin().text();
    return new Look.Item(
        wanted.pin(),
        name + " to be " + wanted.level(),
        run -> {
          Pin pin = run.chip.pin(name);
          return new Look.Gauge(
              () -> pin.isHigh() == wanted.high(),
              () -> name + (pin.isHigh() ? " is high." : " is low."));
        });
  }

  private static Expectation reset(ResetCause cause, Fields fields) {
    return Event.of(
        "a reset by " + cause,
        fields,
        (run, wait) -> {
          long matched = run.matchedResets.getOrDefault(cause, 0L);
          while (run.chip.resets(cause) == matched) {
            wait.until(Until.resets(run.chip.resets() + 1));
          }
          run.matchedResets.put(cause, matched + 1);
        },
        run -> run.chip.resets(cause) > run.setUp.resets().getOrDefault(cause, 0L));
  }

  private static Expectation resets(Range range, Fields fields) {
    Optional<ResetCause> cause = fields.get(CAUSE);
    return Measures.look(
        fields,
        "the count of resets" + cause.map(it -> " by " + it).orElse("") + " to be " + range.text(),
        range,
        run -> () -> countResets(run, cause),
        count -> "It is " + Words.count(count) + ".");
  }

  private static long countResets(Run run, Optional<ResetCause> cause) {
    cause
        .map(List::of)
        .orElse(List.of(ResetCause.values()))
        .forEach(each -> run.countedResets.put(each, run.chip.resets(each)));
    return cause.map(run.chip::resets).orElseGet(run.chip::resets);
  }

  private static Expectation diagnostics(
      String expected, Fields fields, Predicate<Set<String>> areRight) {
    Look.Item item =
        new Look.Item(
            fields.node(),
            expected,
            run ->
                new Look.Gauge(
                    () -> areRight.test(reported(run)),
                    () ->
                        reported(run).isEmpty()
                            ? "None has been reported."
                            : "Reported so far: " + String.join(", ", reported(run)) + "."));
    return Look.at(List.of(item), fields);
  }

  private static Set<String> reported(Run run) {
    return new TreeSet<>(run.chip.diagnostics().stream().map(Diagnostic::name).toList());
  }
}
