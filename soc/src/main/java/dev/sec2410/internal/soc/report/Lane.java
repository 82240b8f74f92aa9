package dev.sec2410.internal.soc.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Values in the order of their times, in bounded memory. Once there are too many, it keeps the
 * first ones, the last ones and those around the {@link Landmarks}, and counts the others.
 */
final class Lane<T> {
  private static final int LEAST_KEPT = 8;

  /**
   * A value that is kept.
   *
   * @param skipped how many are missing just before it
   */
  record Entry<T>(long halfTick, T value, long skipped) {
    long time() {
      return halfTick / 2;
    }
  }

  final String name;

  /** What one value is, such as {@code edge}. */
  final String noun;

  final Activity activity = new Activity();
  private final int most;
  private final long start;
  private final Landmarks landmarks;
  private final List<T> values = new ArrayList<>();

  /** In half ticks, since the SPI clock has an edge in each. */
  private long[] times = new long[LEAST_KEPT];

  private long[] numbers = new long[LEAST_KEPT];
  private long count;

  /** Creates one that shows at most so many values, and holds at most twice that. */
  Lane(String name, String noun, int most, long start, Landmarks landmarks) {
    this.name = name;
    this.noun = noun;
    this.most = most;
    this.start = start;
    this.landmarks = landmarks;
  }

  void add(long time, T value) {
    addAtHalfTick(2 * time, value);
  }

  /** A time before the latest one counts as that. */
  void addAtHalfTick(long halfTick, T value) {
    if (values.size() == 2 * most) {
      retain(chosen(most));
    }
    int size = values.size();
    if (size == times.length) {
      times = Arrays.copyOf(times, 2 * size);
      numbers = Arrays.copyOf(numbers, 2 * size);
    }
    times[size] = Math.max(halfTick, size == 0 ? 2 * start : times[size - 1]);
    numbers[size] = count++;
    values.add(value);
    activity.add(times[size] / 2 - start);
  }

  /** All that were added. */
  long count() {
    return count;
  }

  T last() {
    return values.get(values.size() - 1);
  }

  long lastTime() {
    return values.isEmpty() ? start : times[values.size() - 1] / 2;
  }

  void replaceLast(T value) {
    values.set(values.size() - 1, value);
  }

  /** Takes back the latest values, as far as it has them without a gap. */
  void dropAfter(long time) {
    for (int last = values.size() - 1; last >= 0 && times[last] > 2 * time; last--) {
      if (last > 0 && numbers[last - 1] != numbers[last] - 1) {
        return;
      }
      values.remove(last);
      count--;
    }
  }

  /** What it shows with its limit divided by some number. */
  List<Entry<T>> excerpt(int thinning) {
    BitSet chosen = chosen(Math.max(most / thinning, LEAST_KEPT));
    List<Entry<T>> entries = new ArrayList<>();
    long next = 0;
    for (int i = chosen.nextSetBit(0); i >= 0; i = chosen.nextSetBit(i + 1)) {
      entries.add(new Entry<>(times[i], values.get(i), numbers[i] - next));
      next = numbers[i] + 1;
    }
    return entries;
  }

  /** A quarter is for the start, a quarter for the landmarks if there are any, the rest the end. */
  private BitSet chosen(int limit) {
    int size = values.size();
    BitSet chosen = new BitSet(size);
    if (size <= limit) {
      chosen.set(0, size);
      return chosen;
    }
    chosen.set(0, limit / 4);
    long[] moments = landmarks.times();
    for (long moment : moments) {
      int reach = limit / 8 / moments.length;
      int index = firstFrom(2 * moment);
      chosen.set(Math.max(index - reach, 0), Math.min(index + reach, size));
    }
    chosen.set(size - (moments.length == 0 ? limit - limit / 4 : limit / 2), size);
    return chosen;
  }

  private int firstFrom(long halfTick) {
    int found = Arrays.binarySearch(times, 0, values.size(), halfTick);
    return found < 0 ? -found - 1 : found;
  }

  private void retain(BitSet chosen) {
    int size = 0;
    for (int i = chosen.nextSetBit(0); i >= 0; i = chosen.nextSetBit(i + 1)) {
      times[size] = times[i];
      numbers[size] = numbers[i];
      values.set(size++, values.get(i));
    }
    values.subList(size, values.size()).clear();
  }
}
