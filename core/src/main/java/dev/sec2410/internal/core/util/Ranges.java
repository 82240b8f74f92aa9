package dev.sec2410.internal.core.util;

import java.util.Arrays;

/** A few ranges of addresses, which a hot path asks about. */
public final class Ranges {
  /** Each start, followed by its size. */
  private int[] bounds = {};

  public void clear() {
    bounds = new int[0];
  }

  public void add(int start, int size) {
    bounds = Arrays.copyOf(bounds, bounds.length + 2);
    bounds[bounds.length - 2] = start;
    bounds[bounds.length - 1] = size;
  }

  public boolean isEmpty() {
    return bounds.length == 0;
  }

  public boolean overlap(int start, int size) {
    for (int i = 0; i < bounds.length; i += 2) {
      if (overlap(bounds[i], bounds[i + 1], start, size)) {
        return true;
      }
    }
    return false;
  }

  public static boolean overlap(int start, int size, int otherStart, int otherSize) {
    return Integer.compareUnsigned(otherStart - start, size) < 0
        || Integer.compareUnsigned(start - otherStart, otherSize) < 0;
  }
}
