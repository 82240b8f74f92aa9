package dev.sec2410.internal.core.coverage;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The blocks that have code of one line. Its count is gcov's: how often the core came to them from
 * elsewhere, and how often it went round a loop of them alone.
 */
final class LineGraph {
  private static final class Node {
    final Flow.Block block;
    final List<Edge> edges = new ArrayList<>();
    long runs;
    long fromWithin;
    int nextEdge;
    int placeInPath = -1;

    Node(Flow.Block block) {
      this.block = block;
    }
  }

  private static final class Edge {
    final Node to;
    long remaining;

    Edge(Node to, long count) {
      this.to = to;
      remaining = count;
    }
  }

  private final Map<Long, Node> nodes = new LinkedHashMap<>();

  /** The line has run at least so often in a block. */
  void add(Flow.Block block, long runs) {
    if (runs > 0) {
      Node node = nodes.computeIfAbsent(block.start(), start -> new Node(block));
      node.runs = Math.max(node.runs, runs);
    }
  }

  /** It may be asked once. */
  long count() {
    for (Node node : nodes.values()) {
      for (Flow.Arc arc : node.block.exits()) {
        Node to = nodes.get(arc.to());
        if (to != null) {
          long count = Math.min(arc.count(), Math.min(node.runs, to.runs));
          node.edges.add(new Edge(to, count));
          to.fromWithin += count;
        }
      }
    }
    long count = 0;
    for (Node node : nodes.values()) {
      count += Math.max(node.runs - node.fromWithin, 0) + removeLoopsFrom(node);
    }
    // The record may have begun within the line.
    return nodes.isEmpty() ? 0 : Math.max(count, 1);
  }

  /** Walks along what is left of the edges, and takes away each loop that it closes. */
  private static long removeLoopsFrom(Node first) {
    long laps = 0;
    List<Node> path = new ArrayList<>(List.of(first));
    first.placeInPath = 0;
    while (!path.isEmpty()) {
      Node node = path.get(path.size() - 1);
      Edge edge = node.nextEdge < node.edges.size() ? node.edges.get(node.nextEdge) : null;
      if (edge == null) {
        path.remove(path.size() - 1).placeInPath = -1;
      } else if (edge.remaining == 0 || edge.to.nextEdge == edge.to.edges.size()) {
        node.nextEdge++;
      } else if (edge.to.placeInPath < 0) {
        edge.to.placeInPath = path.size();
        path.add(edge.to);
      } else {
        List<Node> loop = path.subList(edge.to.placeInPath, path.size());
        List<Edge> edges = loop.stream().map(each -> each.edges.get(each.nextEdge)).toList();
        long least = edges.stream().mapToLong(each -> each.remaining).min().orElseThrow();
        edges.forEach(each -> each.remaining -= least);
        laps += least;
        List<Node> rest = loop.subList(1, loop.size());
        rest.forEach(each -> each.placeInPath = -1);
        rest.clear();
      }
    }
    return laps;
  }
}
