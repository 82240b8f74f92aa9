package dev.sec2410.internal.core.semantics;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The datapath that writes down what it would compute. Each formula is a constant, an unknown, or
 * an operator on two earlier formulas. The result of {@link #apply} never depends on anything but
 * its two arguments, so whoever can compute those can compute it.
 */
public final class Formulas implements Datapath {
  /** How far back a subtraction is recognised, which is what joins a compare to its branch. */
  private static final int MEMORY = 64;

  private static final int CONSTANT = 0;
  private static final int UNKNOWN = 1;

  /** The formula in each of the {@link Slots}. */
  public final int[] slots = new int[Slots.COUNT];

  // Without an operator, right says what kind of leaf it is, and left is its value or tag.
  private @Nullable Operator[] operators = new Operator[256];
  private int[] left = new int[operators.length];
  private int[] right = new int[operators.length];
  private boolean[] truths = new boolean[operators.length];
  private int size;

  /** Forgets all formulas. Then formula n is the unknown in slot n, and has the tag n. */
  public void clear() {
    size = 0;
    for (int slot = 0; slot < slots.length; slot++) {
      slots[slot] = unknown(slot);
    }
  }

  public int size() {
    return size;
  }

  /** A new value that comes from outside, with a tag of the caller's choice. */
  public int unknown(int tag) {
    return append(null, tag, UNKNOWN, false);
  }

  @Override
  public int constant(int value) {
    return append(null, value, CONSTANT, value >>> 1 == 0);
  }

  /** Null for a constant or an unknown. */
  public @Nullable Operator operator(int formula) {
    return operators[formula];
  }

  public int left(int formula) {
    return left[formula];
  }

  public int right(int formula) {
    return right[formula];
  }

  public boolean isConstant(int formula) {
    return operators[formula] == null && right[formula] == CONSTANT;
  }

  public boolean isConstant(int formula, int value) {
    return isConstant(formula) && left[formula] == value;
  }

  /** The value of a constant, or the tag of an unknown. */
  public int leaf(int formula) {
    return left[formula];
  }

  /** Whether it is known to be 0 or 1. */
  public boolean isTruth(int formula) {
    return truths[formula];
  }

  @Override
  public int read(int slot) {
    return slots[slot];
  }

  @Override
  public void write(int slot, int word) {
    slots[slot] = word;
  }

  @Override
  public int apply(Operator operator, int a, int b) {
    if (isConstant(a) && isConstant(b)) {
      return constant(operator.apply(left[a], left[b]));
    } else if (isConstant(a) && operator.commutes()) {
      return apply(operator, b, a);
    } else if (isConstant(b) && changesNothing(operator, a, left[b])) {
      return a;
    } else if (isConstant(b) && givesZero(operator, a, left[b])) {
      return constant(0);
    }
    int earlier = operator == Operator.SUBTRACT ? findSubtraction(a, b) : -1;
    return earlier >= 0 ? earlier : append(operator, a, b, givesTruth(operator, a, b));
  }

  private boolean changesNothing(Operator operator, int a, int value) {
    return switch (operator) {
      case ADD, SUBTRACT, OR, XOR -> value == 0;
      case SHIFT_LEFT, SHIFT_RIGHT, SHIFT_RIGHT_SIGNED, ROTATE_RIGHT -> (value & 31) == 0;
      case AND -> value == -1 || (truths[a] && (value & 1) != 0);
      default -> false;
    };
  }

  private boolean givesZero(Operator operator, int a, int value) {
    return switch (operator) {
      case AND, MULTIPLY, BELOW -> value == 0;
      case SHIFT_RIGHT -> truths[a];
      default -> false;
    };
  }

  private boolean givesTruth(Operator operator, int a, int b) {
    return switch (operator) {
      case AND -> truths[a] || truths[b];
      case OR, XOR -> truths[a] && truths[b];
      case SHIFT_RIGHT -> isConstant(b, 31);
      default -> operator.compares();
    };
  }

  private int findSubtraction(int a, int b) {
    for (int formula = size - 1; formula >= Math.max(size - MEMORY, 0); formula--) {
      if (operators[formula] == Operator.SUBTRACT && left[formula] == a && right[formula] == b) {
        return formula;
      }
    }
    return -1;
  }

  private int append(@Nullable Operator operator, int a, int b, boolean truth) {
    if (size == operators.length) {
      operators = Arrays.copyOf(operators, 2 * size);
      left = Arrays.copyOf(left, 2 * size);
      right = Arrays.copyOf(right, 2 * size);
      truths = Arrays.copyOf(truths, 2 * size);
    }
    operators[size] = operator;
    left[size] = a;
    right[size] = b;
    truths[size] = truth;
    return size++;
  }
}
