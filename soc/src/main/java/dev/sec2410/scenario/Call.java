package dev.sec2410.scenario;

import dev.sec2410.CallResult;
import dev.sec2410.RunException;
import dev.sec2410.Until;
import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.soc.text.YamlNode;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** The step that calls a firmware function, and checks its result and its cost. */
record Call(
    YamlNode function,
    List<Operand> arguments,
    Optional<Range> returns,
    Optional<Range> cycles,
    Optional<Range> stack,
    Optional<Duration> within)
    implements Action {
  private static final Key<List<Operand>> ARGS =
      new Key<>("args", Operand.FORM.oneOrMore(), "32-bit numbers, or symbols for their addresses");
  private static final Key<Range> RETURNS =
      new Key<>("returns", Range.numberOrBounds(Form.INTEGER), "What it must return in r0");
  private static final Key<Range> CYCLES =
      new Key<>("cycles", Range.BUDGET, "The core cycles that it may take");
  private static final Key<Range> STACK =
      new Key<>("stack", Range.BUDGET, "The bytes of stack that it may take");

  static final Phrase<Action> PHRASE =
      Phrase.of(
          "call",
          Form.NODE,
          "Call this function, and put the registers back",
          Call::read,
          ARGS,
          RETURNS,
          CYCLES,
          STACK,
          Key.WITHIN);

  private static Action read(YamlNode function, Fields fields) {
    fields.give(RETURNS, range -> range.requireFits(Integer.BYTES));
    return new Call(
        function,
        fields.get(ARGS).orElse(List.of()),
        fields.get(RETURNS),
        fields.get(CYCLES),
        fields.get(STACK),
        fields.get(Key.WITHIN));
  }

  /** Refuses a name that is unknown, or is data. */
  static void requireCode(Run rehearsal, YamlNode name) {
    Action.check(
        name,
        () -> {
          try {
            rehearsal.chip.runUntil(Until.symbol(name.text()), Duration.ZERO);
          } catch (RunException notThereYet) {
            // The wait had found the name, which is all that was asked.
          }
        });
  }

  @Override
  public void rehearse(Run run) {
    requireCode(run, function);
    values(run);
  }

  private int[] values(Run run) {
    return arguments.stream().mapToInt(each -> each.value(run.chip, Integer.BYTES)).toArray();
  }

  @Override
  public void perform(Run run) {
    String name = function.text();
    Wait wait = new Wait(run, name + " to return", within);
    CallResult result;
    try {
      result = run.chip.call(name, wait.remaining(), values(run));
    } catch (RunException missed) {
      throw wait.telling(() -> adviceIn(missed)).failure(missed);
    } catch (IllegalStateException noStack) {
      throw run.failure(name + " to return", "It cannot be called: " + noStack.getMessage());
    }
    wait.requireInTime();
    returns.ifPresent(
        range -> {
          long value = range.interpret(result.value(), Integer.BYTES);
          if (!range.contains(value)) {
            throw run.failure(
                name + " to return " + range.text(),
                "It returned " + Printable.number(value) + ".");
          }
        });
    cycles.ifPresent(range -> requireCost(run, range, result.cycles(), " cycles"));
    stack.ifPresent(range -> requireCost(run, range, result.stackBytes(), " bytes of stack"));
  }

  /** A failure tells the result's message, and only the exception's has this line. */
  private static String adviceIn(RunException missed) {
    return String.valueOf(missed.getMessage())
        .lines()
        .filter(line -> line.startsWith("The call came before main"))
        .findFirst()
        .orElse("");
  }

  private void requireCost(Run run, Range range, long cost, String unit) {
    if (!range.contains(cost)) {
      throw run.failure(
          function.text() + " to take " + range.text() + unit,
          "It took " + Words.count(cost) + unit + ".");
    }
  }
}
