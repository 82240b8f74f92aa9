package dev.sec2410.scenario;

import dev.sec2410.Outcome;
import dev.sec2410.RunResult;
import dev.sec2410.internal.soc.text.YamlNode;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;

/** The expectations about how the firmware ends. */
final class Endings {
  private record Status(String description, IntPredicate accepts) {}

  private static final List<String> STATUS_WORDS = List.of("any", "non-zero");
  private static final Form<Status> STATUS =
      new Form<>(Schema.anyOf(Form.INTEGER.schema(), Schema.among(STATUS_WORDS)), Endings::status);

  /** An empty text for any report. */
  static final Form<String> REPORT =
      new Form<>(
          Form.TEXT.schema().with("not", Schema.among(List.of(false))),
          node -> {
            if (Form.isWord(node, "false")) {
              throw node.error("leave this step out: it fails a scenario unless a step expects it");
            }
            return Form.isWord(node, "true") ? "" : Form.TEXT.read(node);
          });

  static final List<Phrase<Expectation>> PHRASES =
      List.of(
          Phrase.of(
              "exit",
              STATUS,
              "Wait until the firmware exits with this status, or with any or a non-zero one",
              (status, fields) ->
                  ending(
                      "an exit with " + status.description(),
                      fields,
                      end -> end.exitStatus().stream().anyMatch(status.accepts())),
              Key.WITHIN),
          Phrase.of(
              "crash",
              REPORT,
              "Wait until the firmware crashes: true, or a text of the crash report",
              (text, fields) ->
                  ending(
                      "a crash" + saying(text),
                      fields,
                      end -> end.outcome() == Outcome.CRASHED && end.message().contains(text)),
              Key.WITHIN),
          Phrase.of(
              "failure",
              REPORT,
              "Wait until the boot fails or a diagnostic ends a strict run: true, or a text of the"
                  + " message",
              (text, fields) ->
                  ending(
                      "a failed boot or strict run" + saying(text),
                      fields,
                      end ->
                          end.outcome() == Outcome.FAILED
                              && end.exitStatus().isEmpty()
                              && end.message().contains(text)),
              Key.WITHIN));

  private Endings() {}

  private static Status status(YamlNode node) {
    if (!Form.isInteger(node.text())) {
      if (!STATUS_WORDS.contains(node.text())) {
        throw node.error("'" + node.text() + "' is not a number, 'any' or 'non-zero'");
      }
      return node.text().equals("any")
          ? new Status("any status", status -> true)
          : new Status("a non-zero status", status -> status != 0);
    }
    long wanted = Form.integer(node.text());
    Range.requireFits(wanted, Integer.BYTES);
    return new Status("status " + node.text(), status -> status == (int) wanted);
  }

  /** The message of an exit through SIMULATION_CTL does not name the status that it stands for. */
  static String tell(RunResult end) {
    return end.exitStatus().isEmpty() || end.message().contains("exited with status")
        ? end.message()
        : "The exit status is " + end.exitStatus().getAsInt() + ".\n" + end.message();
  }

  static String saying(String text) {
    return text.isEmpty() ? "" : " whose report says " + Printable.quote(text);
  }

  private static Expectation ending(
      String description, Fields fields, Predicate<RunResult> isRight) {
    return Event.of(
        description,
        fields,
        (run, wait) -> {
          RunResult end = wait.untilTheEnd();
          if (!isRight.test(end)) {
            throw run.failure(description, tell(end), end);
          }
          run.expectedEnding = end;
        },
        run -> run.chip.result().filter(isRight).isPresent());
  }
}
