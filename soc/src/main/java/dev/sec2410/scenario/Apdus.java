package dev.sec2410.scenario;

import dev.sec2410.Transcript;
import dev.sec2410.Until;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The expectations about what the firmware and the card say to each other. */
final class Apdus {
  private static final int MOST_TOLD = 5;

  private record Exchange(Transcript.Entry command, Transcript.Entry response) {}

  static final Key<BytePattern> RESPONSE =
      new Key<>(
          "response", BytePattern.FORM, "The whole response; x is any digit, and * any bytes");
  static final Key<BytePattern> STATUS =
      new Key<>("status", BytePattern.FORM.map(Apdus::status), "The response's last two bytes");

  static final List<Phrase<Expectation>> PHRASES =
      List.of(
          Phrase.of(
              "apdu",
              BytePattern.FORM,
              "Wait until the card answers this command, after the last match; x is any digit, and"
                  + " * any bytes",
              Apdus::exchange,
              RESPONSE,
              STATUS,
              Key.WITHIN),
          Phrase.of(
              "apdus", Range.COUNT, "How many commands the cards have answered", Apdus::count));

  private Apdus() {}

  private static BytePattern status(BytePattern given) {
    if (given.open() || given.length() != 2) {
      throw new IllegalArgumentException("a status has two bytes, such as 90 00 or 63 Cx");
    }
    return new BytePattern(given.text(), "", true, given.head());
  }

  private static Expectation exchange(BytePattern command, Fields fields) {
    Optional<BytePattern> response = fields.get(RESPONSE);
    Optional<BytePattern> status = fields.get(STATUS);
    Predicate<Exchange> matches =
        it ->
            command.matches(it.command().bytes())
                && response.stream().allMatch(pattern -> pattern.matches(it.response().bytes()))
                && status.stream().allMatch(pattern -> pattern.matches(it.response().bytes()));
    return Event.of(
            "the APDU " + command.text() + wanted(response, status),
            fields,
            (run, wait) -> await(run, wait, matches),
            run -> exchanges(run, run.setUp.cycle()).stream().anyMatch(matches))
        .rehearsing(run -> run.chip.cardSlot());
  }

  static String wanted(Optional<BytePattern> response, Optional<BytePattern> status) {
    return response.map(it -> " with the response " + it.text()).orElse("")
        + status.map(it -> " with the status " + it.text()).orElse("");
  }

  private static void await(Run run, Wait wait, Predicate<Exchange> matches) {
    long start = run.lastApduCycle;
    wait.telling(() -> tell(exchanges(run, start)));
    while (true) {
      wait.until(Until.apdus(run.passedApdus + 1));
      List<Exchange> fresh = exchanges(run, run.lastApduCycle);
      if (fresh.isEmpty()) {
        run.passedApdus++; // The transcript has dropped it.
      }
      for (Exchange exchange : fresh) {
        run.passedApdus++;
        run.lastApduCycle = exchange.response().cycle();
        if (matches.test(exchange)) {
          return;
        }
      }
    }
  }

  private static String tell(List<Exchange> passed) {
    return passed.isEmpty()
        ? "The card answered no further command."
        : passed.stream()
            .skip(Math.max(passed.size() - MOST_TOLD, 0))
            .map(
                it ->
                    "The card answered "
                        + Printable.hex(it.command().bytes())
                        + " with "
                        + Printable.hex(it.response().bytes())
                        + ".")
            .collect(Collectors.joining("\n"));
  }

  private static Expectation count(Range range, Fields fields) {
    return Measures.look(
        fields,
        "the count of APDUs to be " + range.text(),
        range,
        run -> {
          run.chip.cardSlot();
          return () -> exchanges(run, -1).size();
        },
        count -> "It is " + count + ".");
  }

  /** Those that were answered after a cycle. */
  private static List<Exchange> exchanges(Run run, long after) {
    List<Exchange> exchanges = new ArrayList<>();
    Transcript.Entry command = null;
    for (Transcript.Entry entry : run.chip.cardSlot().transcript().entries()) {
      if (entry.kind() == Transcript.Kind.COMMAND) {
        command = entry;
      } else if (entry.kind() == Transcript.Kind.RESPONSE
          && command != null
          && entry.cycle() > after) {
        exchanges.add(new Exchange(command, entry));
      }
    }
    return exchanges;
  }
}
