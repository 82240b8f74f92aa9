package dev.sec2410.internal.core.jvm;

import java.util.ArrayList;
import java.util.List;

/** A place in a unit at which several ways meet, and at which their time is counted. */
final class Join {
  static final int NO_ENTRY = -1;

  final Unit unit;
  final Place place;

  /** Its number among those at which the unit checks the time and can be started. */
  final int entry;

  final List<Way> ways = new ArrayList<>();

  /** One for each shape that the pipeline can have here. */
  final List<Row> rows = new ArrayList<>(2);

  Join(Unit unit, Place place, int entry) {
    this.unit = unit;
    this.place = place;
    this.entry = entry;
  }
}
