package dev.sec2410.internal.core.waiting;

import dev.sec2410.internal.core.semantics.Operator;

/**
 * The values of a formula over laps 0 to n. In lap i it is {@code base + i * stride}, plus up to
 * {@code spread}, modulo 2^32.
 */
final class Trend {
  private static final long WORD = 0xFFFF_FFFFL;

  int base;
  int stride;
  long spread;

  // The result of bound().
  private long least;
  private long most;

  void set(int newBase, int newStride, long newSpread) {
    boolean anything = newSpread >= WORD;
    base = anything ? 0 : newBase;
    stride = anything ? 0 : newStride;
    spread = anything ? WORD : newSpread;
  }

  private void setSteady(int value) {
    set(value, 0, 0);
  }

  private void setBetween(long low, long high) {
    set((int) low, 0, high - low);
  }

  private void setAnything() {
    set(0, 0, WORD);
  }

  boolean isSteady() {
    return stride == 0 && spread == 0;
  }

  /** Finds its least and most, as signed or unsigned. Returns false if it may wrap around. */
  private boolean bound(int laps, boolean signed) {
    long floor = signed ? Integer.MIN_VALUE : 0;
    long first = signed ? base : base & WORD;
    long change = (long) stride * laps;
    least = first + Math.min(change, 0);
    most = first + spread + Math.max(change, 0);
    if (least >= floor && most <= floor + WORD) {
      return true;
    }
    least = floor;
    most = floor + WORD;
    return false;
  }

  /** Becomes the result of an operator over laps 0 to n. */
  void derive(Operator operator, Trend a, Trend b, int laps) {
    if (a.isSteady() && b.isSteady()) {
      setSteady(operator.apply(a.base, b.base));
      return;
    }
    switch (operator) {
      case ADD -> set(a.base + b.base, a.stride + b.stride, a.spread + b.spread);
      case SUBTRACT -> subtract(a, b);
      case EQUAL -> {
        subtract(a, b);
        bound(laps, false);
        setBetween(most == 0 ? 1 : 0, least == 0 ? 1 : 0);
      }
      case LESS, BELOW -> {
        a.bound(laps, operator == Operator.LESS);
        b.bound(laps, operator == Operator.LESS);
        setBetween(a.most < b.least ? 1 : 0, a.least < b.most ? 1 : 0);
      }
      default -> {
        if (b.isSteady()) {
          byConstant(operator, a, b.base, laps);
        } else if (a.isSteady() && operator.commutes()) {
          byConstant(operator, b, a.base, laps);
        } else {
          setAnything();
        }
      }
    }
  }

  private void subtract(Trend a, Trend b) {
    set(a.base - b.base - (int) b.spread, a.stride - b.stride, a.spread + b.spread);
  }

  private void byConstant(Operator operator, Trend a, int constant, int laps) {
    switch (operator) {
      case MULTIPLY -> multiply(a, constant);
      case SHIFT_LEFT -> multiply(a, 1 << constant);
      case SHIFT_RIGHT -> shiftRight(a, constant & 31, laps, false);
      case SHIFT_RIGHT_SIGNED -> shiftRight(a, constant & 31, laps, true);
      case AND -> mask(a, constant, laps);
      case OR, XOR -> {
        if (constant == 0) {
          set(a.base, a.stride, a.spread);
        } else if (constant == -1 && operator == Operator.XOR) {
          set(~a.base - (int) a.spread, -a.stride, a.spread);
        } else {
          setAnything();
        }
      }
      case HIGH_PRODUCT, DIVIDE, LEADING_ZEROS -> { // Each keeps or reverses the order.
        a.bound(laps, false);
        long one = operator.apply((int) a.least, constant) & WORD;
        long other = operator.apply((int) a.most, constant) & WORD;
        setBetween(Math.min(one, other), Math.max(one, other));
      }
      default -> setAnything();
    }
  }

  private void multiply(Trend a, int factor) {
    if (a.spread == 0 || factor >= 0) {
      set(a.base * factor, a.stride * factor, a.spread * factor);
    } else {
      setAnything();
    }
  }

  private void shiftRight(Trend a, int bits, int laps, boolean signed) {
    if (a.bound(laps, signed) && a.spread == 0 && (a.stride >> bits) << bits == a.stride) {
      set(signed ? a.base >> bits : a.base >>> bits, a.stride >> bits, 0);
    } else {
      setBetween(a.least >> bits, a.most >> bits);
    }
  }

  private void mask(Trend a, int mask, int laps) {
    int above = Integer.numberOfLeadingZeros(mask);
    if (mask == 0) {
      setSteady(0);
      return;
    }
    // The bits up to the mask's highest are a narrower counter.
    long top = WORD >>> above;
    set(a.base & (int) top, (a.stride << above) >> above, a.spread);
    int below = Integer.numberOfTrailingZeros(mask);
    if (!bound(laps, false) || most > top) {
      setBetween(0, mask & WORD);
    } else if (least >> below == most >> below) {
      setSteady((int) least & mask);
    } else if (mask != (int) top) {
      setBetween(0, mask & WORD);
    }
  }
}
