package dev.sec2410.internal.soc.fault;

import dev.sec2410.internal.core.util.SimilarNames;
import dev.sec2410.internal.soc.text.Numbers;
import java.util.AbstractList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * A campaign's range as text, such as {@code character} or {@code bit=0..7}.
 *
 * @param value empty for an occasion, and for every instruction
 */
public record SweepSpec(String key, String value) {
  /** The most runs that a campaign can have. */
  public static final int MOST_RUNS = 1_000_000;

  /** The most points from which a sample of runs can be taken. */
  public static final int MOST_POINTS = 10_000_000;

  private static final int MOST_LISTED = 100_000;

  /** The keys that only a sweep has. */
  public static final List<String> OWN_KEYS =
      List.of("instruction", "instruction-under", "moment", "moments");

  /** What is swept. */
  public enum Kind {
    /** The occurrences of a trigger. */
    COUNTED,
    INSTRUCTIONS,
    MOMENTS,
    VALUES
  }

  public static SweepSpec parse(String text) {
    String[] sides = text.strip().split("=", 2);
    return new SweepSpec(sides[0].strip(), sides.length == 1 ? "" : sides[1].strip());
  }

  public Kind kind() {
    if (isEveryInstruction()) {
      return Kind.INSTRUCTIONS;
    } else if (value.isEmpty() || Setting.PLACES.contains(key)) {
      return Kind.COUNTED;
    }
    return switch (key) {
      case "instruction", "instruction-under" -> Kind.INSTRUCTIONS;
      case "moment", "moments" -> Kind.MOMENTS;
      default -> Kind.VALUES;
    };
  }

  /** Checks it as far as is possible without a chip, and gives the fault one point of it. */
  public FaultSpec tryOn(FaultSpec fault) {
    List<String> keys = Stream.concat(OWN_KEYS.stream(), fault.keys().stream()).toList();
    if (!keys.contains(key)) {
      throw new IllegalArgumentException(SimilarNames.unknown("range", key, keys));
    } else if (value.isEmpty()
        && !isEveryInstruction()
        && !Catalogue.occasionsFor(fault.type()).containsKey(key)) {
      throw new IllegalArgumentException("'" + key + "' needs a value to make a range of");
    } else if (kind() == Kind.MOMENTS && isStep() == value.matches("[0-9]+")) {
      throw new IllegalArgumentException(
          "'moment' takes a step, as in moment=10us, and 'moments' a count, as in moments=200");
    } else if (kind() != Kind.VALUES && fault.trigger().isPresent()) {
      throw new IllegalArgumentException(
          "'"
              + this
              + "' says when the fault strikes, and so does '"
              + fault.trigger().get()
              + "'");
    }
    return switch (kind()) {
      case COUNTED -> occurrence(fault, 1);
      case INSTRUCTIONS -> fault.with("reaches", isEveryInstruction() ? "0" : values().get(0));
      case MOMENTS -> fault.with("cycle", Long.toString(step(0)));
      case VALUES -> {
        List<String> values = values();
        (isRange() ? List.of(values.get(values.size() - 1)) : values)
            .forEach(each -> fault.with(key, each));
        yield fault.with(key, values.get(0));
      }
    };
  }

  /** Of a counted range. */
  public FaultSpec occurrence(FaultSpec fault, long nth) {
    return value.isEmpty()
        ? fault.with(key, Long.toString(nth))
        : fault.with(key, value).with("nth", Long.toString(nth));
  }

  private boolean isStep() {
    return key.equals("moment");
  }

  /** The ticks between the moments of a run of some length. */
  public long step(long ticks) {
    if (isStep()) {
      return FaultSpec.ticksOf(value);
    }
    return Math.max(ticks / Numbers.within(value, 1, MOST_RUNS), 1);
  }

  /** How many moments such a run has. */
  public long moments(long ticks) {
    return isStep()
        ? (ticks + step(ticks) - 1) / step(ticks)
        : Math.min(Numbers.parse(value), ticks);
  }

  /** The tick of one of them, from the run's start. */
  public long moment(long index, long ticks) {
    return isStep() ? index * step(ticks) : (long) ((double) index * ticks / moments(ticks));
  }

  /** The symbols and registers that it names. */
  public List<String> places() {
    if (kind() == Kind.INSTRUCTIONS) {
      return isEveryInstruction() ? List.of() : values();
    }
    return Setting.PLACES.contains(key) && !value.isEmpty() ? List.of(value) : List.of();
  }

  private boolean isEveryInstruction() {
    return key.equals("instruction") && value.isEmpty();
  }

  public boolean includesCallees() {
    return key.equals("instruction-under");
  }

  private boolean isRange() {
    return value.contains("..");
  }

  /** The words of a list, or the numbers of a range in the base of its first. */
  public List<String> values() {
    if (value.chars().filter(c -> c == ',').count() >= MOST_LISTED) {
      throw new IllegalArgumentException("a range can list at most 100,000 values");
    } else if (!isRange()) {
      return Stream.of(value.split(",", -1)).map(String::strip).toList();
    }
    String[] ends = value.split("\\.\\.", 2);
    long first = Numbers.parse(ends[0].strip());
    long last = Numbers.parse(ends[1].strip());
    if (last < first || last - first >= MOST_RUNS) {
      throw new IllegalArgumentException("the range " + value + " must have 1 to 1,000,000 values");
    }
    String format = value.toLowerCase(Locale.ROOT).startsWith("0x") ? "0x%X" : "%d";
    return new AbstractList<>() {
      @Override
      public String get(int index) {
        return String.format(Locale.ROOT, format, first + index);
      }

      @Override
      public int size() {
        return (int) (last - first + 1);
      }
    };
  }

  @Override
  public String toString() {
    return value.isEmpty() ? key : key + "=" + value;
  }
}
