package dev.sec2410.internal.core.timing;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The pipeline between two instructions, with times counted from its cycle and addresses from PC.
 * From equal shapes, the same instructions take the same cycles.
 */
public final class Shape {
  private static final int FIELDS = 30;
  private static final int NEVER = Integer.MAX_VALUE;

  /** A long wait state would give a new shape at each step, and could overflow a tally. */
  private static final int FARTHEST = 64;

  private final int[] fields = new int[FIELDS];

  public Shape copy() {
    Shape copy = new Shape();
    System.arraycopy(fields, 0, copy.fields, 0, FIELDS);
    return copy;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Shape shape && Arrays.equals(fields, shape.fields);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(fields);
  }

  /** One pass over the pipeline's fields, which either captures them or resumes from them. */
  static final class Pass {
    private int[] fields = {};
    private int next;
    private boolean resuming;
    private long cycle;
    private int pc;
    private boolean fits;

    Pass begin(Shape shape, boolean resumes, long atCycle, int atAddress) {
      fields = shape.fields;
      next = 0;
      resuming = resumes;
      cycle = atCycle;
      pc = atAddress;
      fits = true;
      return this;
    }

    /** Whether every time was near enough to be captured. */
    boolean fits() {
      return fits;
    }

    int value(int value) {
      if (!resuming) {
        fields[next] = value;
      }
      return fields[next++];
    }

    boolean flag(boolean value) {
      return value(value ? 1 : 0) != 0;
    }

    @SuppressWarnings("EnumOrdinal") // A shape is never stored.
    <E extends Enum<E>> E choice(E value, E[] all) {
      return all[value(value.ordinal())];
    }

    int address(int address) {
      return pc + value(address - pc);
    }

    long time(long time) {
      int offset = time == Long.MAX_VALUE ? NEVER : (int) (time - cycle);
      if (resuming) {
        offset = value(offset);
        return offset == NEVER ? Long.MAX_VALUE : cycle + offset;
      }
      fits &= time == Long.MAX_VALUE || Math.abs(time - cycle) <= FARTHEST;
      value(offset);
      return time;
    }
  }
}
