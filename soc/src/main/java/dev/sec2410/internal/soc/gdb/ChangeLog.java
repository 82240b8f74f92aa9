package dev.sec2410.internal.soc.gdb;

import dev.sec2410.internal.soc.Probe;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What has been done to a machine from outside. Each change has its number in the order of all. */
final class ChangeLog {
  private static final long MOST_BYTES = 64 << 20;
  private static final int BYTES_PER_ENTRY = 256;

  /** A change between two stretches of the run. */
  record Between(Position position, Runnable change, int bytes) {}

  /** A pin's edge at a tick. */
  record Edge(Probe pin, boolean high, long time) {}

  /** A change that a test's listener made, perhaps within an instruction. */
  private record AtEdge(Edge edge, Runnable change, int bytes) {}

  private final NavigableMap<Long, Between> between = new TreeMap<>();
  private final NavigableMap<Long, AtEdge> atEdges = new TreeMap<>();
  private long size;

  void add(Position position, Runnable change, int bytes) {
    between.put(position.changes(), new Between(position, change, bytes));
    size += BYTES_PER_ENTRY + bytes;
  }

  void add(long number, Edge edge, Runnable change, int bytes) {
    atEdges.put(number, new AtEdge(edge, change, bytes));
    size += BYTES_PER_ENTRY + bytes;
  }

  /** The first change between stretches with at least one number, and less than another. */
  @Nullable Between next(long from, long before) {
    Map.Entry<Long, Between> found = between.ceilingEntry(from);
    return found == null || found.getKey() >= before ? null : found.getValue();
  }

  /** The change with a number, if it was made at this edge. */
  @Nullable Runnable at(long number, Edge edge) {
    AtEdge found = atEdges.get(number);
    return found != null && found.edge().equals(edge) ? found.change() : null;
  }

  boolean isFull() {
    return size > MOST_BYTES;
  }

  /** Keeps the changes with at least one number, and less than another. */
  void keep(long from, long before) {
    for (NavigableMap<Long, ?> entries : List.of(between, atEdges)) {
      entries.headMap(from).clear();
      entries.tailMap(before).clear();
    }
    size =
        (long) BYTES_PER_ENTRY * (between.size() + atEdges.size())
            + between.values().stream().mapToLong(Between::bytes).sum()
            + atEdges.values().stream().mapToLong(AtEdge::bytes).sum();
  }
}
