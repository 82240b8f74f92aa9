package dev.sec2410.internal.core.jvm;

/** A part of the graph as one method of the JVM. */
final class Unit {
  final Plan plan;
  final Translation code;
  final Exit[] exits;
  final int bytes;

  // The addresses among which its instructions lie.
  final int lowestAddress;
  final int span;

  /** How often an exit is taken before it is judged whether the unit should grow there. */
  int patience;

  Unit(Plan plan, Translation code, Exit[] exits, int bytes) {
    this.plan = plan;
    this.code = code;
    this.exits = exits;
    this.bytes = bytes;
    int lowest = Integer.MAX_VALUE;
    int highest = 0;
    for (Node member : plan.members) {
      lowest = Math.min(lowest, member.pc);
      highest = Math.max(highest, member.pc);
    }
    lowestAddress = lowest;
    span = highest + 2 - lowest;
  }
}
