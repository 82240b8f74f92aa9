package dev.sec2410.internal.core.jvm;

import dev.sec2410.internal.core.timing.Shape;

/** The core at a {@link Join} in one shape: a cell of the {@link Timetable} for each way on. */
final class Row {
  static final int UNKNOWN = -1;

  final Join join;
  final Shape shape;

  /** The cell of its first way. The one before serves to start here. */
  final int first;

  /** The most cycles until the time is next checked, or the unit is left. */
  int need = UNKNOWN;

  Row(Join join, Shape shape, int first) {
    this.join = join;
    this.shape = shape;
    this.first = first;
  }
}
