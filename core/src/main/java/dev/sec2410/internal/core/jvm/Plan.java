package dev.sec2410.internal.core.jvm;

import dev.sec2410.internal.core.timing.Costs;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The layout of a unit. Its places form trees, whose tops are the joins. Time is checked only at
 * its entries, for the longest way to the next one, and so every loop has one.
 */
final class Plan {
  // Before an event, the interpreter runs what does not fit from an entry. So beyond this many
  // instructions and transfers a join becomes one, and beyond the second figure any place does.
  private static final int LONG_WAY = 100;
  private static final int LONGEST_WAY = 400;

  private static final int VISITING = -1;

  /** Where the unit was asked to start. */
  final List<Place> roots;

  final Set<Place> members;

  /** In an order in which only loops lead backwards. */
  final List<Place> joins = new ArrayList<>();

  final List<Place> entries = new ArrayList<>();

  private final List<Bank> banks;
  private final Map<Place, Integer> arrivals = new HashMap<>();
  private final Map<Place, Integer> lengths = new HashMap<>();
  private final Set<Place> checked = new HashSet<>();

  Plan(List<Place> roots, Set<Place> members, List<Bank> banks) {
    this.roots = roots;
    this.members = members;
    this.banks = banks;
    checked.addAll(roots);
    for (Place place : members) {
      for (Edge edge = place.edges; edge != null; edge = edge.next) {
        arrivals.put(edge.to, arrivals.getOrDefault(edge.to, 0) + ways(place, edge));
      }
    }
    for (Place root : roots) {
      lengthFrom(root);
    }
    Collections.reverse(joins);
    for (Place join : joins) {
      if (checked.contains(join)) {
        entries.add(join);
      }
    }
  }

  /** Into how many ways an edge splits, one for each {@link Way#detail}. */
  static int ways(Place from, Edge edge) {
    if (edge.variant != Edge.CONDITION_FAILED && Costs.dependsOnOperands(from.decoded.op)) {
      return Costs.mostCycles(from.decoded.op) - Costs.leastCycles(from.decoded.op) + 1;
    }
    return edge.unaligned ? from.decoded.transferSize : 1;
  }

  private int lengthFrom(Place place) {
    Integer known = lengths.get(place);
    if (!members.contains(place)) {
      return 0;
    } else if (known == null) {
      known = visit(place);
    } else if (known == VISITING) {
      checked.add(place);
    }
    return checked.contains(place) ? 0 : known;
  }

  private int visit(Place place) {
    lengths.put(place, VISITING);
    int length = 0;
    for (Edge edge = place.edges; edge != null; edge = edge.next) {
      int transfers = edge.variant == Edge.CONDITION_FAILED ? 0 : place.decoded.transfers;
      int waits = transfers == 0 ? 0 : banks.get(edge.variant).region().waitStates();
      length = Math.max(length, 1 + transfers * (1 + waits) + lengthFrom(edge.to));
    }
    lengths.put(place, length);
    boolean isJoin = arrivals.getOrDefault(place, 0) > 1;
    if (length > (isJoin ? LONG_WAY : LONGEST_WAY)) {
      checked.add(place);
    }
    if (isJoin || checked.contains(place)) {
      joins.add(place);
    }
    return length;
  }
}
