package dev.sec2410.internal.peripherals;

import dev.sec2410.internal.core.fault.FaultParameter;
import dev.sec2410.internal.core.fault.FaultType;
import dev.sec2410.internal.core.fault.Injection;
import dev.sec2410.internal.core.fault.Injector;
import dev.sec2410.internal.core.fault.Plan;
import dev.sec2410.internal.core.fault.Trigger;
import dev.sec2410.internal.core.time.Scheduler;
import java.util.HashMap;
import java.util.Map;

/** Injects faults into a block on a bench. Times are ticks, and occasions have their full names. */
public final class BenchFaults {
  public final Injector injector;
  private final Scheduler time;

  public BenchFaults(Scheduler time) {
    this.time = time;
    injector = new Injector(time, 1, () -> {});
  }

  /** Takes settings such as {@code bit=3}: parameters, an occasion, times and for. */
  public Injection inject(FaultType type, String... settings) {
    Map<String, String> given = new HashMap<>();
    for (String setting : settings) {
      int sign = setting.indexOf('=');
      given.put(setting.substring(0, sign), setting.substring(sign + 1));
    }
    Plan plan = new Plan(type);
    for (FaultParameter parameter : type.parameters()) {
      String text = given.getOrDefault(parameter.name(), parameter.fallback());
      given.remove(parameter.name());
      if (!text.isEmpty()) {
        int choice = parameter.choices().indexOf(text);
        plan.set(parameter, text, choice < 0 ? Long.decode(text) : choice);
      }
    }
    given.forEach(
        (key, text) -> {
          switch (key) {
            case "times" -> plan.times = Long.decode(text);
            case "for" -> plan.duration = Long.decode(text);
            default ->
                plan.trigger = new Trigger(Trigger.Kind.OCCASION, key, 0, 0, Long.decode(text));
          }
        });
    Injection injection = injector.inject(plan, time.now());
    injector.actBetweenInstructions();
    return injection;
  }
}
