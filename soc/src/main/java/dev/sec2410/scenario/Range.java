package dev.sec2410.scenario;

import dev.sec2410.internal.core.time.Ticks;
import java.util.List;
import java.util.Optional;

/** The numbers that a step accepts, and its own words for them. */
record Range(long min, long max, String text) {
  /** The keys of a mapping that gives a range. */
  record Keys(Key<Long> equal, Key<Long> min, Key<Long> max) {
    static Keys of(Form<Long> number) {
      return new Keys(
          new Key<>("equals", number, "Exactly this"),
          new Key<>("min", number, "This or more"),
          new Key<>("max", number, "This or less"));
    }

    List<Key<?>> all() {
      return List.of(max, min, equal);
    }

    Range read(Fields fields) {
      Optional<Long> least = fields.get(min);
      Optional<Long> most = fields.get(max);
      if (fields.has(equal) == (least.isPresent() || most.isPresent())) {
        throw fields.node().error("give either 'equals', or one or both of 'min' and 'max'");
      } else if (fields.has(equal)) {
        return exactly(fields.require(equal), fields.node(equal).text());
      } else if (least.isEmpty()) {
        return new Range(Long.MIN_VALUE, fields.require(max), "at most " + fields.node(max).text());
      } else if (most.isEmpty()) {
        return new Range(least.get(), Long.MAX_VALUE, "at least " + fields.node(min).text());
      } else if (least.get() > most.get()) {
        throw fields.node(min).error("'min' is above 'max'");
      }
      return new Range(
          least.get(), most.get(), fields.node(min).text() + " to " + fields.node(max).text());
    }
  }

  /** A number alone is not taken, since it could mean that much or at most that much. */
  static final Form<Range> BUDGET = bounds(Form.COUNT).named("budget");

  /** In cycles. */
  static final Form<Range> TIME_BUDGET = bounds(Form.TIME.map(Ticks::of));

  static final Form<Range> COUNT = numberOrBounds(Form.COUNT);

  static Form<Range> numberOrBounds(Form<Long> number) {
    return number.withNode((value, node) -> exactly(value, node.text())).orMapping(bounds(number));
  }

  private static Form<Range> bounds(Form<Long> number) {
    Keys keys = Keys.of(number);
    return Fields.form(keys.all(), List.of(), keys::read);
  }

  static Range exactly(long value, String text) {
    return new Range(value, value, text);
  }

  boolean contains(long value) {
    return value >= min && value <= max;
  }

  /** Reads the low bytes of a word as signed if the range names a negative number. */
  long interpret(int word, int size) {
    int spare = Long.SIZE - Byte.SIZE * size;
    boolean signed = max < 0 || (min < 0 && min != Long.MIN_VALUE);
    return signed ? (long) word << spare >> spare : (long) word << spare >>> spare;
  }

  /** Refuses a bound that so many bytes cannot hold. */
  void requireFits(int size) {
    for (long bound : new long[] {min, max}) {
      if (bound != Long.MIN_VALUE && bound != Long.MAX_VALUE) {
        requireFits(bound, size);
      }
    }
  }

  static void requireFits(long value, int size) {
    int bits = Byte.SIZE * size;
    if (value >>> bits != 0 && value >> (bits - 1) != -1) {
      throw new IllegalArgumentException(value + " does not fit in " + bits + " bits");
    }
  }
}
