package dev.sec2410.internal.core.jvm;

import dev.sec2410.internal.core.cpu.Decoded;
import dev.sec2410.internal.core.cpu.FastForward;
import dev.sec2410.internal.core.isa.FlagUpdate;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;

/**
 * Chooses the places of one unit, along the most frequent edges first. It stops at another unit's
 * entry, or else takes that unit in whole, so that little is translated twice.
 */
final class Planner {
  private record Candidate(Place place, long count, int order) implements Comparable<Candidate> {
    @Override
    public int compareTo(Candidate other) {
      return count != other.count ? Long.compare(other.count, count) : other.order - order;
    }
  }

  /** The units that the new one replaces. */
  final List<Unit> absorbed = new ArrayList<>();

  private final FastForward core;
  private final FlowGraph graph;
  private final Set<Place> members = new LinkedHashSet<>();
  private final Set<Place> roots = new LinkedHashSet<>();
  private final PriorityQueue<Candidate> candidates = new PriorityQueue<>();
  private int room;
  private int order;

  /** Starts one that may take about so many bytes of code. */
  Planner(FastForward core, FlowGraph graph, int bytes) {
    this.graph = graph;
    this.core = core;
    room = bytes;
  }

  void startAt(Place root) {
    roots.add(root);
    add(root);
  }

  void absorb(Unit unit) {
    absorbed.add(unit);
    room -= unit.bytes;
    roots.addAll(unit.plan.roots);
    for (Place entry : unit.plan.entries) {
      if (entry.sought) {
        roots.add(entry);
      }
    }
    members.addAll(unit.plan.members);
    for (Place member : unit.plan.members) {
      offerSuccessors(member);
    }
  }

  /** Grows as far as there is room, also over units to which an edge led so many times. */
  Plan grow(long leastToAbsorb) {
    for (Candidate next = candidates.poll(); next != null; next = candidates.poll()) {
      Place place = next.place;
      Unit other = place.entry == null ? null : place.entry.unit;
      if (members.contains(place)
          || place.edges == null
          || place.inDoubt
          || place.wasStop
          || core.stopsAt(place.pc)) {
        continue;
      }
      if (other == null && bytesOf(place) <= room) {
        add(place);
      } else if (other != null
          && other.mayRun()
          && next.count >= leastToAbsorb
          && other.bytes <= room) {
        absorb(other);
      }
    }
    return new Plan(List.copyOf(roots), members, graph.banks);
  }

  private void add(Place place) {
    graph.complete(place);
    members.add(place);
    room -= bytesOf(place);
    offerSuccessors(place);
  }

  private void offerSuccessors(Place place) {
    for (Edge edge = place.edges; edge != null; edge = edge.next) {
      if (!members.contains(edge.to)) {
        candidates.add(new Candidate(edge.to, edge.count, order++));
      }
    }
  }

  /** An estimate. */
  private static int bytesOf(Place place) {
    Decoded decoded = place.decoded;
    return (decoded.transfers == 0 ? 9 : 28 + 14 * decoded.transfers)
        + (decoded.instruction.flagUpdate() == FlagUpdate.NEVER ? 0 : 12)
        + (decoded.traits.branches() || place.itState != 0 ? 36 : 0);
  }
}
