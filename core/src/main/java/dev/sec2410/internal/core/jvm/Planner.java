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
 * Chooses the nodes of one unit, along the most frequent edges first. It stops at another unit's
 * entry, or else takes that unit in whole, so that little is translated twice.
 */
final class Planner {
  private record Candidate(Node node, long count, int order) implements Comparable<Candidate> {
    @Override
    public int compareTo(Candidate other) {
      return count != other.count ? Long.compare(other.count, count) : other.order - order;
    }
  }

  /** The units that the new one replaces. */
  final List<Unit> absorbed = new ArrayList<>();

  private final FastForward core;
  private final Set<Node> members = new LinkedHashSet<>();
  private final Set<Node> roots = new LinkedHashSet<>();
  private final PriorityQueue<Candidate> candidates = new PriorityQueue<>();
  private int room;
  private int order;

  /** Starts one that may take about so many bytes of code. */
  Planner(FastForward core, int bytes) {
    this.core = core;
    room = bytes;
  }

  void startAt(Node root) {
    roots.add(root);
    add(root);
  }

  void absorb(Unit unit) {
    absorbed.add(unit);
    room -= unit.bytes;
    roots.addAll(unit.plan.roots);
    for (Node entry : unit.plan.entries) {
      if (entry.sought) {
        roots.add(entry);
      }
    }
    members.addAll(unit.plan.members);
    for (Node member : unit.plan.members) {
      offerSuccessors(member);
    }
  }

  /** Grows as far as there is room, also over units to which an edge led so many times. */
  Plan grow(long leastToAbsorb) {
    for (Candidate next = candidates.poll(); next != null; next = candidates.poll()) {
      Node node = next.node;
      Unit other = node.unit;
      if (members.contains(node) || node.edges == null || core.stopsAt(node.pc)) {
        continue;
      }
      if (other == null && bytesOf(node) <= room) {
        add(node);
      } else if (other != null && next.count >= leastToAbsorb && other.bytes <= room) {
        absorb(other);
      }
    }
    return new Plan(List.copyOf(roots), members);
  }

  private void add(Node node) {
    members.add(node);
    room -= bytesOf(node);
    offerSuccessors(node);
  }

  private void offerSuccessors(Node node) {
    for (Edge edge = node.edges; edge != null; edge = edge.next) {
      if (!members.contains(edge.to)) {
        candidates.add(new Candidate(edge.to, edge.count, order++));
      }
    }
  }

  /** An estimate. */
  private static int bytesOf(Node node) {
    Decoded decoded = node.decoded;
    int work =
        (decoded.transfers == 0 ? 8 : 30 + 14 * decoded.transfers)
            + (decoded.instruction.flagUpdate() == FlagUpdate.NEVER ? 0 : 14)
            + (decoded.traits.branches() ? 16 : 0);
    int bytes = 0;
    for (Edge edge = node.edges; edge != null; edge = edge.next) {
      bytes += edge.variant == Edge.CONDITION_FAILED ? 24 : work;
    }
    return bytes;
  }
}
