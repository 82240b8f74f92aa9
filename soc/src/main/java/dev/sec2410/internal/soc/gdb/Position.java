package dev.sec2410.internal.soc.gdb;

import java.util.Comparator;

/**
 * A boundary between two instructions in a {@link Timeline}. Any run from an earlier one comes to
 * the same state there, however it is cut.
 *
 * @param step the instructions and exception entries so far, counted on across a restore
 * @param changes those from outside so far
 * @param phase grows with what may take neither a step nor a tick: a reset, and the run's end
 */
record Position(long step, long changes, long time, long phase) implements Comparable<Position> {
  private static final Comparator<Position> IN_ORDER =
      Comparator.comparingLong(Position::step)
          .thenComparingLong(Position::changes)
          .thenComparingLong(Position::time)
          .thenComparingLong(Position::phase);

  @Override
  public int compareTo(Position other) {
    return IN_ORDER.compare(this, other);
  }
}
