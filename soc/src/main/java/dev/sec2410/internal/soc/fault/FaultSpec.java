package dev.sec2410.internal.soc.fault;

import dev.sec2410.internal.core.fault.FaultParameter;
import dev.sec2410.internal.core.fault.FaultType;
import dev.sec2410.internal.core.fault.Plan;
import dev.sec2410.internal.core.time.Ticks;
import dev.sec2410.internal.core.util.SimilarNames;
import dev.sec2410.internal.soc.text.Durations;
import dev.sec2410.internal.soc.text.Numbers;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A fault as text, {@code card.parity character=3 times=2}: the one form behind Java, YAML and the
 * command line. It is immutable. Mistakes are {@link IllegalArgumentException}s.
 */
public final class FaultSpec {
  private static final Pattern DECIMAL = Pattern.compile("[0-9]*\\.?[0-9]+([eE]-?[0-9]{1,3})?");

  private final FaultType type;
  private final Map<String, String> values;

  private FaultSpec(FaultType type, Map<String, String> values) {
    this.type = type;
    this.values = values;
  }

  /** One of the catalogue, without settings. */
  public static FaultSpec named(String name) {
    return new FaultSpec(Catalogue.fault(name), Map.of());
  }

  public static FaultSpec parse(String text) {
    String[] words = text.strip().split("\\s+", -1);
    FaultSpec spec = named(words[0]);
    for (int i = 1; i < words.length; i++) {
      int sign = words[i].indexOf('=');
      if (sign <= 0) {
        throw new IllegalArgumentException("'" + words[i] + "' is not of the form NAME=VALUE");
      } else if (spec.values.containsKey(words[i].substring(0, sign))) {
        throw new IllegalArgumentException("'" + words[i].substring(0, sign) + "' is given twice");
      }
      spec = spec.with(words[i].substring(0, sign), words[i].substring(sign + 1));
    }
    return spec;
  }

  public FaultType type() {
    return type;
  }

  /** All that {@link #with} takes for this fault. */
  public List<String> keys() {
    return Stream.of(
            type.parameters().stream().map(FaultParameter::name),
            Stream.of(Setting.values()).map(Setting::key),
            Catalogue.occasionsFor(type).keySet().stream())
        .flatMap(keys -> keys)
        .toList();
  }

  /** Adds or replaces a setting, and checks it as far as that is possible without a chip. */
  public FaultSpec with(String key, String given) {
    if (!keys().contains(key)) {
      throw new IllegalArgumentException(
          type.name() + ": " + SimilarNames.unknown("setting", key, keys()));
    }
    String value = given.strip().replaceFirst("^([0-9.]+) (?=[a-zµ\u03BC]+$)", "$1");
    try {
      check(key, value);
    } catch (IllegalArgumentException refusal) {
      throw new IllegalArgumentException(key + ": " + refusal.getMessage(), refusal);
    }
    Optional<String> rival = trigger().filter(other -> isTrigger(key) && !other.equals(key));
    if (rival.isPresent()) {
      throw new IllegalArgumentException(
          "a fault has one trigger, and this has both '" + rival.get() + "' and '" + key + "'");
    }
    Map<String, String> more = new LinkedHashMap<>(values);
    more.put(key, value);
    return new FaultSpec(type, more);
  }

  private void check(String key, String value) {
    if (value.isEmpty() || value.chars().anyMatch(c -> c <= ' ')) {
      throw new IllegalArgumentException("it takes one word, not '" + value + "'");
    }
    Optional<FaultParameter> parameter =
        type.parameters().stream().filter(each -> each.name().equals(key)).findFirst();
    Optional<Setting> setting = Setting.named(key);
    if (parameter.isPresent()) {
      numberOf(parameter.get(), value);
    } else if (setting.isPresent()) {
      check(setting.get(), value);
    } else {
      Numbers.within(value, 1, Long.MAX_VALUE);
    }
  }

  private static void check(Setting setting, String value) {
    switch (setting) {
      case AT, AFTER -> Durations.parse(value);
      case EVERY, FOR -> ticksOf(value);
      case CYCLE -> Numbers.within(value, 0, Ticks.NEVER);
      case NTH -> Numbers.within(value, 1, Long.MAX_VALUE);
      case TIMES -> timesOf(value);
      case PROBABILITY -> probabilityOf(value);
      case OPTIONAL -> indexOf(value, List.of("false", "true"));
      case REACHES, ACCESS, READ, WRITE -> {}
    }
  }

  /** What a parameter's text comes to, or 0 if only a chip can tell. */
  static long numberOf(FaultParameter parameter, String value) {
    return switch (parameter.kind()) {
      case NUMBER -> Numbers.within(value, parameter.least(), parameter.most());
      case TIME -> ticksOf(value);
      case CHOICE -> indexOf(value, parameter.choices());
      case ADDRESS, INTERRUPT, NAME -> 0;
    };
  }

  static long ticksOf(String value) {
    long ticks = Ticks.of(Durations.parse(value));
    if (ticks == 0) {
      throw new IllegalArgumentException(value + " is less than one cycle, which is 17ns");
    }
    return ticks;
  }

  static long timesOf(String value) {
    if (!value.equals("always") && !Numbers.isNumber(value)) {
      throw new IllegalArgumentException("'" + value + "' is neither a number nor 'always'");
    }
    return value.equals("always") ? Plan.ALWAYS : Numbers.within(value, 1, Long.MAX_VALUE);
  }

  static double probabilityOf(String value) {
    double odds = DECIMAL.matcher(value).matches() ? Double.parseDouble(value) : -1;
    if (odds <= 0 || odds > 1) {
      throw new IllegalArgumentException("it must be above 0 and at most 1, not '" + value + "'");
    }
    return odds;
  }

  private static int indexOf(String value, List<String> choices) {
    if (!choices.contains(value)) {
      throw new IllegalArgumentException(SimilarNames.unknown("choice", value, choices));
    }
    return choices.indexOf(value);
  }

  private boolean isTrigger(String key) {
    return Setting.named(key).map(Setting::isTrigger).orElse(false)
        || Catalogue.occasionsFor(type).containsKey(key);
  }

  /** The key of its trigger. */
  public Optional<String> trigger() {
    return values.keySet().stream().filter(this::isTrigger).findFirst();
  }

  Optional<String> get(String key) {
    return Optional.ofNullable(values.get(key));
  }

  Optional<String> get(Setting setting) {
    return get(setting.key());
  }

  /** The times among its parameters and its {@code for}, together, for each of its times. */
  public long ownTicks() {
    Stream<String> parameters =
        type.parameters().stream()
            .filter(parameter -> parameter.kind() == FaultParameter.Kind.TIME)
            .map(parameter -> get(parameter.name()).orElse(parameter.fallback()))
            .filter(value -> !value.isEmpty());
    double once =
        Stream.concat(parameters, get(Setting.FOR).stream()).mapToDouble(FaultSpec::ticksOf).sum();
    long times = get(Setting.TIMES).map(FaultSpec::timesOf).orElse(1L);
    return (long)
        Math.min(times == Plan.ALWAYS ? once : once * (double) times, (double) Ticks.NEVER);
  }

  /** Refuses it if a parameter is missing, or if its settings contradict each other. */
  public FaultSpec requireComplete() {
    for (FaultParameter parameter : type.parameters()) {
      require(
          !parameter.isRequired() || values.containsKey(parameter.name()),
          "it needs '" + parameter.name() + "'");
    }
    String trigger = trigger().orElse("");
    require(
        get(Setting.NTH).isEmpty() || Setting.PLACES.contains(trigger),
        "'nth' goes with 'reaches', 'access', 'read' or 'write'");
    if (type.shape() == FaultType.Shape.CHANCE) {
      require(
          !trigger.equals("every"),
          "it strikes a " + type.subject() + ", so 'every' does not apply; use 'probability'");
    } else if (List.of("", "at", "cycle").contains(trigger)) {
      boolean goesOn = type.shape() == FaultType.Shape.ACTION && get(Setting.FOR).isPresent();
      String meant = goesOn ? ownTimes(get(Setting.FOR).orElseThrow()) : "";
      require(
          meant.isEmpty(),
          "'for' is how long a fault goes on firing, but its trigger comes once; did you mean "
              + meant
              + "?");
      boolean repeats =
          get(Setting.PROBABILITY).isPresent()
              || get(Setting.TIMES).filter(times -> timesOf(times) != 1).isPresent()
              || goesOn;
      require(
          !repeats,
          "its trigger comes once; to repeat it or leave it to chance, give it one that comes"
              + " again, such as 'every'");
    }
    return this;
  }

  /** Such as {@code off=10ms}, for each parameter that is a time and has not been given. */
  private String ownTimes(String time) {
    return type.parameters().stream()
        .filter(each -> each.kind() == FaultParameter.Kind.TIME && get(each.name()).isEmpty())
        .map(each -> each.name() + "=" + time)
        .collect(Collectors.joining(" or "));
  }

  private void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new IllegalArgumentException(type.name() + ": " + otherwise);
    }
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder(type.name());
    values.forEach((key, value) -> text.append(' ').append(key).append('=').append(value));
    return text.toString();
  }
}
