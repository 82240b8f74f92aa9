package dev.sec2410.internal.core.fault;

import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Ticks;
import java.util.HashMap;
import java.util.Map;

/** A fault as it is handed to the {@link Injector}, with its names looked up. Times are ticks. */
public final class Plan implements Stateful {
  /** More times than any run has. */
  public static final long ALWAYS = Long.MAX_VALUE;

  /** A parameter's text, which is empty if it was left out, and what that comes to. */
  record Value(String text, long number) {}

  private static final Value LEFT_OUT = new Value("", 0);

  private final Map<String, Value> values = new HashMap<>();
  final FaultType type;

  /** The fault as the user wrote it. */
  public String text;

  public Trigger trigger = Trigger.NONE;

  /** From the injection, or from the trigger if it counts something. */
  public long delay;

  /** Between the repeats of a trigger that counts nothing; 0 for none. */
  public long period;

  public long times;
  public long duration = Ticks.NEVER;
  public double probability = 1;

  /** Whether a test may pass without its having fired. */
  public boolean optional;

  /** Plans it at once, and as often as its type says. */
  public Plan(FaultType type) {
    this.type = type;
    text = type.name();
    times = type.lasting() ? ALWAYS : 1;
  }

  public Plan set(FaultParameter parameter, String given, long number) {
    values.put(parameter.name(), new Value(given, number));
    return this;
  }

  Value get(FaultParameter parameter) {
    return values.getOrDefault(parameter.name(), LEFT_OUT);
  }

  @Override
  public void exchange(State state) {
    text = state.field("text", text);
    for (FaultParameter parameter : type.parameters()) {
      String name = "parameters." + parameter.name();
      Value value = get(parameter);
      set(
          parameter,
          state.field(name + ".text", value.text()),
          state.field(name + ".number", value.number()));
    }
    trigger = trigger.exchange(state);
    delay = state.field("delay", delay);
    period = state.field("period", period);
    times = state.field("times", times);
    duration = state.field("duration", duration);
    probability =
        Double.longBitsToDouble(state.field("probability", Double.doubleToLongBits(probability)));
    optional = state.field("optional", optional);
  }
}
