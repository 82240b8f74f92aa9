package dev.sec2410.internal.soc.fault;

import dev.sec2410.internal.core.fault.FaultParameter;
import dev.sec2410.internal.core.fault.FaultType;
import dev.sec2410.internal.core.fault.OccasionType;
import dev.sec2410.internal.core.fault.Plan;
import dev.sec2410.internal.core.fault.Trigger;
import dev.sec2410.internal.core.image.Symbol;
import dev.sec2410.internal.core.system.Exceptions;
import dev.sec2410.internal.core.time.Ticks;
import dev.sec2410.internal.core.util.SimilarNames;
import dev.sec2410.internal.soc.Machine;
import dev.sec2410.internal.soc.Narrator;
import dev.sec2410.internal.soc.text.Durations;
import dev.sec2410.internal.soc.text.Numbers;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** Looks up a fault's names on one machine. */
public final class Planner {
  private final Machine machine;
  private final FaultSpec spec;
  private final Plan plan;

  private Planner(Machine machine, FaultSpec spec) {
    this.machine = machine;
    this.spec = spec;
    plan = new Plan(spec.type());
  }

  /** Throws an {@link IllegalArgumentException} for a name that the machine does not know. */
  public static Plan plan(FaultSpec spec, Machine machine) {
    Planner planner = new Planner(machine, spec);
    planner.plan.text = spec.toString();
    spec.type().parameters().forEach(planner::setParameter);
    spec.get(Setting.AFTER).ifPresent(time -> planner.plan.delay = ticks(time));
    spec.trigger().ifPresent(planner::setTrigger);
    planner.setRepetition();
    return planner.plan;
  }

  private void setParameter(FaultParameter parameter) {
    String value = spec.get(parameter.name()).orElse(parameter.fallback());
    if (!value.isEmpty()) {
      long number =
          switch (parameter.kind()) {
            case ADDRESS -> machine.variables.locate(value).address();
            case INTERRUPT -> exception(value);
            default -> FaultSpec.numberOf(parameter, value);
          };
      plan.set(parameter, value, number);
    }
  }

  private int exception(String name) {
    int lines = machine.cpu.interrupts();
    if (Numbers.isNumber(name)) {
      return Exceptions.FIRST_INTERRUPT + (int) Numbers.within(name, 0, lines - 1);
    }
    Map<String, Integer> numbers = new LinkedHashMap<>();
    IntStream.of(Exceptions.NMI, Exceptions.PEND_SV, Exceptions.SYS_TICK)
        .forEach(exception -> numbers.put(Exceptions.name(exception), exception));
    for (int line = 0; line < lines; line++) {
      int exception = Exceptions.FIRST_INTERRUPT + line;
      machine.narrator.interruptName(line).ifPresent(known -> numbers.put(known, exception));
    }
    Integer exception = numbers.get(name);
    if (exception == null) {
      throw new IllegalArgumentException(SimilarNames.unknown("interrupt", name, numbers.keySet()));
    }
    return exception;
  }

  private void setTrigger(String key) {
    String value = spec.get(key).orElseThrow();
    OccasionType occasion = Catalogue.occasionsFor(spec.type()).get(key);
    if (occasion != null) {
      plan.trigger =
          new Trigger(Trigger.Kind.OCCASION, occasion.name(), 0, 0, Numbers.parse(value));
      return;
    }
    switch (Setting.named(key).orElseThrow()) {
      case AT -> startAt(ticks(value));
      case CYCLE -> startAt(Numbers.parse(value));
      case EVERY -> {
        plan.period = ticks(value);
        plan.delay = spec.get(Setting.AFTER).isPresent() ? plan.delay : plan.period;
      }
      case REACHES -> count(Trigger.Kind.ARRIVAL, value, machine.variables.codeAddress(value), 1);
      case READ -> countAccesses(Trigger.Kind.READ, value);
      case WRITE -> countAccesses(Trigger.Kind.WRITE, value);
      default -> countAccesses(Trigger.Kind.ACCESS, value);
    }
  }

  private void startAt(long tick) {
    long now = machine.cpu.time();
    if (tick < now) {
      throw new IllegalArgumentException(
          "its time, " + Narrator.moment(tick) + ", has passed: it is " + Narrator.moment(now));
    }
    plan.delay = Math.min(plan.delay + tick - now, Ticks.NEVER);
  }

  private void countAccesses(Trigger.Kind kind, String place) {
    Symbol symbol = machine.variables.locate(place);
    count(kind, place, symbol.address(), Math.max(symbol.size(), 1));
  }

  private void count(Trigger.Kind kind, String place, int address, int size) {
    long nth = spec.get(Setting.NTH).map(Numbers::parse).orElse(1L);
    plan.trigger = new Trigger(kind, place, address, size, nth);
  }

  private void setRepetition() {
    spec.get(Setting.FOR).ifPresent(time -> plan.duration = ticks(time));
    spec.get(Setting.PROBABILITY)
        .ifPresent(odds -> plan.probability = FaultSpec.probabilityOf(odds));
    boolean goesOn =
        spec.get(Setting.PROBABILITY).isPresent()
            || spec.get(Setting.EVERY).isPresent()
            || (spec.get(Setting.FOR).isPresent() && spec.type().shape() != FaultType.Shape.HOLD);
    plan.times =
        spec.get(Setting.TIMES).map(FaultSpec::timesOf).orElse(goesOn ? Plan.ALWAYS : plan.times);
    plan.optional = spec.get(Setting.OPTIONAL).orElse("false").equals("true");
  }

  private static long ticks(String time) {
    return Ticks.of(Durations.parse(time));
  }
}
