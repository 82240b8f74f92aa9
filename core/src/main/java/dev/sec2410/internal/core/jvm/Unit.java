package dev.sec2410.internal.core.jvm;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A part of the graph as one method of the JVM. */
final class Unit {
  final Plan plan;
  final Map<Place, Join> joins = new HashMap<>();

  // The addresses among which its instructions lie.
  final int lowestAddress;
  final int span;

  /** Null until it is translated, and once it is given up. */
  @Nullable Translation code;

  int bytes;

  /** How often a way out is taken before it is judged whether the unit should grow there. */
  int patience;

  /** How often {@link Runner} has exercised it. */
  int exercises;

  Unit(Plan plan) {
    this.plan = plan;
    for (Place join : plan.joins) {
      joins.put(join, new Join(this, join, plan.entries.indexOf(join)));
    }
    int lowest = Integer.MAX_VALUE;
    int highest = 0;
    for (Place member : plan.members) {
      lowest = Math.min(lowest, member.pc);
      highest = Math.max(highest, member.pc);
    }
    lowestAddress = lowest;
    span = highest + 2 - lowest;
  }

  boolean mayRun() {
    return code != null && !code.isBarred;
  }

  Join joinAt(Place place) {
    return Objects.requireNonNull(joins.get(place));
  }
}
