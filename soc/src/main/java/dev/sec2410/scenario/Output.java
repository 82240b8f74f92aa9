package dev.sec2410.scenario;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sec2410.Until;
import dev.sec2410.internal.soc.text.Durations;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** The expectations about what the firmware prints. */
final class Output {
  /** From this length on, the chip may have dropped the start of its console. */
  static final int KEPT_BYTES = 1 << 20;

  /** Each look copies the console, so a longer one is not looked at after every line. */
  private static final int LONG_CONSOLE = 64 << 10;

  private static final Duration PAUSE_BETWEEN_LOOKS = Duration.ofMillis(1);

  private static final Key<Duration> FOR =
      new Key<>("for", Form.TIME, "Run this long, and look only at what follows the last match");

  static final List<Phrase<Expectation>> PHRASES =
      List.of(
          Phrase.of(
              "console",
              Form.TEXT,
              "Wait for this text, after the last match",
              Output::text,
              Key.WITHIN),
          Phrase.of(
              "console-pattern",
              LinePattern.FORM,
              "Wait for a line, after the last match, in which this regular expression is found",
              Output::pattern,
              Key.WITHIN),
          Phrase.of(
              "no-console",
              Form.TEXT,
              "This text is not printed in the whole scenario, or with 'for' in some time",
              (text, fields) -> new Absence(text, fields.get(FOR)),
              FOR),
          Phrase.of(
              "uart",
              BytePattern.BYTES,
              "Wait for these hexadecimal bytes from the UART, after the last that were matched",
              Output::uart,
              Key.WITHIN));

  private Output() {}

  private static Expectation text(String text, Fields fields) {
    byte[] wanted = text.getBytes(UTF_8);
    return Event.of(
        "the console text " + Printable.quote(text),
        fields,
        (run, wait) ->
            passText(
                run,
                wait.telling(
                    () ->
                        contains(run.chip.consoleBytes(), wanted)
                            ? "That text was printed, but not after the last match."
                            : ""),
                text),
        run -> contains(run.consoleAfterSetUp(), wanted));
  }

  private static Expectation uart(byte[] wanted, Fields fields) {
    return Event.of(
        "the UART's bytes " + Printable.hex(wanted),
        fields,
        (run, wait) -> wait.telling(() -> sent(run.chip.uartBytes())).until(Until.uart(wanted)),
        run -> contains(run.uartAfterSetUp(), wanted));
  }

  private static String sent(byte[] bytes) {
    return "The UART has sent " + (bytes.length == 0 ? "nothing" : Printable.hex(bytes)) + ".";
  }

  private static Expectation pattern(LinePattern pattern, Fields fields) {
    String description = "a console line that matches /" + pattern.pattern() + "/";
    return Event.of(
        description,
        fields,
        (run, wait) -> {
          Predicate<String> search = pattern.newSearch();
          while (!matchesNextLines(run, wait, search, description)) {
            if (run.consoleOffset > LONG_CONSOLE) {
              Duration left = wait.remaining();
              run.pass(left.compareTo(PAUSE_BETWEEN_LOOKS) < 0 ? left : PAUSE_BETWEEN_LOOKS);
            }
          }
        },
        run -> new String(run.consoleAfterSetUp(), UTF_8).lines().anyMatch(pattern.newSearch()));
  }

  /** Waits for a line, and passes over those that are there, up to one that matches. */
  private static boolean matchesNextLines(
      Run run, Wait wait, Predicate<String> pattern, String description) {
    Until lineEnd = Until.console("\n");
    try {
      wait.until(lineEnd);
    } catch (Failure noLine) {
      if (run.chip.result().isPresent() && matchesLastLine(run, wait, pattern, description)) {
        return true;
      }
      throw noLine;
    }
    byte[] console = whole(run, description);
    int end = lineEnd(console, run.consoleOffset);
    while (!passLine(run, console, end, pattern)) {
      end = lineEnd(console, run.consoleOffset);
      if (end < 0) {
        return false;
      }
      wait.until(lineEnd);
    }
    return true;
  }

  /** The firmware's end also ends its last line. */
  private static boolean matchesLastLine(
      Run run, Wait wait, Predicate<String> pattern, String description) {
    byte[] console = whole(run, description);
    String line = new String(console, run.consoleOffset, console.length - run.consoleOffset, UTF_8);
    if (line.isEmpty() || !pattern.test(line)) {
      return false;
    }
    // The chip searches only for text, so its search cannot pass a byte that is none.
    passText(run, wait, line.substring(line.lastIndexOf('\uFFFD') + 1));
    return true;
  }

  private static void passText(Run run, Wait wait, String text) {
    wait.until(Until.console(text));
    byte[] wanted = text.getBytes(UTF_8);
    run.consoleOffset = indexOf(run.chip.consoleBytes(), wanted, run.consoleOffset) + wanted.length;
  }

  private static boolean passLine(Run run, byte[] console, int end, Predicate<String> pattern) {
    String line = new String(console, run.consoleOffset, end - run.consoleOffset, UTF_8);
    run.consoleOffset = end + 1;
    return pattern.test(line.endsWith("\r") ? line.substring(0, line.length() - 1) : line);
  }

  private static int lineEnd(byte[] console, int from) {
    for (int i = from; i < console.length; i++) {
      if (console[i] == '\n') {
        return i;
      }
    }
    return -1;
  }

  /** Text that must not be printed. */
  private record Absence(String text, Optional<Duration> time) implements Expectation {
    @Override
    public void rehearse(Run run) {
      if (time.isEmpty()) {
        run.tally("'no-console' steps without 'for'");
      }
    }

    @Override
    public void perform(Run run) {
      if (time.isEmpty()) {
        run.keepChecking(later -> requireAbsent(later, 0));
      } else {
        new Wait(run, description(), Optional.empty()).pass(time.get());
        requireAbsent(run, run.consoleOffset);
      }
    }

    private void requireAbsent(Run run, int from) {
      byte[] console = whole(run, description());
      int at = indexOf(console, text.getBytes(UTF_8), from);
      if (at >= 0) {
        long line =
            new String(console, 0, at, ISO_8859_1).chars().filter(c -> c == '\n').count() + 1;
        throw run.failure(description(), "It was printed, in line " + line + " of the console.");
      }
    }

    @Override
    public boolean holds(Run run) {
      return !contains(run.consoleAfterSetUp(), text.getBytes(UTF_8));
    }

    @Override
    public String description() {
      return "no console text "
          + Printable.quote(text)
          + time.map(it -> " for " + Durations.format(it)).orElse("");
    }
  }

  private static byte[] whole(Run run, String expected) {
    byte[] console = run.chip.consoleBytes();
    if (console.length >= KEPT_BYTES) {
      throw run.failure(
          expected, "The firmware has printed 1 MiB or more, which only 'console' can search.");
    }
    return console;
  }

  private static boolean contains(byte[] bytes, byte[] wanted) {
    return indexOf(bytes, wanted, 0) >= 0;
  }

  private static int indexOf(byte[] bytes, byte[] wanted, int from) {
    return new String(bytes, ISO_8859_1).indexOf(new String(wanted, ISO_8859_1), from);
  }
}
