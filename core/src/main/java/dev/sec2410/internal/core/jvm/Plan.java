package dev.sec2410.internal.core.jvm;

import dev.sec2410.internal.core.timing.Tally;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The layout of a unit. Its nodes form trees, whose tops are the joins. Time is checked only at its
 * entries, for the longest way to the next one, and so every loop has one.
 */
final class Plan {
  /** Before an event, the interpreter runs up to as many cycles as an entry needs. */
  private static final int MOST_NEED = 120;

  /** Where the unit was asked to start. */
  final List<Node> roots;

  final Set<Node> members;

  /** In an order in which only loops lead backwards. */
  final List<Node> joins = new ArrayList<>();

  final List<Node> entries = new ArrayList<>();

  private final Map<Node, Integer> arrivals = new HashMap<>();
  private final Map<Node, Integer> needs = new HashMap<>();
  private final Set<Node> checked = new HashSet<>();

  Plan(List<Node> roots, Set<Node> members) {
    this.roots = roots;
    this.members = members;
    checked.addAll(roots);
    for (Node node : members) {
      for (Edge edge = node.edges; edge != null; edge = edge.next) {
        arrivals.merge(edge.to, 1, Integer::sum);
      }
    }
    for (Node root : roots) {
      if (!needs.containsKey(root)) {
        visit(root);
      }
    }
    Collections.reverse(joins);
    for (Node join : joins) {
      if (checked.contains(join)) {
        entries.add(join);
      }
    }
  }

  private void visit(Node node) {
    needs.put(node, -1);
    int need = 0;
    for (Edge edge = node.edges; edge != null; edge = edge.next) {
      need = Math.max(need, Tally.cycles(edge.tally) + needAfter(edge.to));
    }
    needs.put(node, need);
    if (need > MOST_NEED && (isJoin(node) || need > 4 * MOST_NEED)) {
      checked.add(node);
    }
    if (isJoin(node)) {
      joins.add(node);
    }
  }

  private int needAfter(Node node) {
    if (!members.contains(node)) {
      return 0;
    } else if (!needs.containsKey(node)) {
      visit(node);
    } else if (need(node) < 0) {
      checked.add(node); // It is still being visited, so this is a loop.
    }
    return checked.contains(node) ? 0 : need(node);
  }

  boolean isJoin(Node node) {
    return checked.contains(node) || arrivals.getOrDefault(node, 0) > 1;
  }

  boolean isEntry(Node node) {
    return checked.contains(node);
  }

  /** The most cycles from a member to the next entry or exit. */
  int need(Node node) {
    return needs.getOrDefault(node, 0);
  }
}
