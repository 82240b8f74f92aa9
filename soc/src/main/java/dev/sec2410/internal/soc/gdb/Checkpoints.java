package dev.sec2410.internal.soc.gdb;

import dev.sec2410.internal.core.state.SavedState;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;

/** A bounded number of saved states, which lie the further apart the further away they are. */
final class Checkpoints {
  private static final int MOST = 40;

  /** Fewer checkpoints make going back slower, and change nothing else. */
  private static final long MOST_BYTES = Runtime.getRuntime().maxMemory() / 6;

  /**
   * All that is needed to go on from a position.
   *
   * @param repeatable whether the answers of the host's files from here on are still known
   */
  record Checkpoint(
      Position position, SavedState state, boolean catchesBkpt, BooleanSupplier repeatable) {}

  private final NavigableMap<Position, Checkpoint> all = new TreeMap<>();

  boolean isEmpty() {
    return all.isEmpty();
  }

  Checkpoint first() {
    return all.firstEntry().getValue();
  }

  /** The last that is not after a position, or else the first. */
  Checkpoint before(Position position) {
    Map.Entry<Position, Checkpoint> found = all.floorEntry(position);
    return found == null ? first() : found.getValue();
  }

  /** The last before a step, or else the first. */
  Checkpoint beforeStep(long step) {
    return before(new Position(step, -1, 0, 0));
  }

  /** Adds one, and perhaps drops others, but never the first or the last. */
  void add(Checkpoint added) {
    all.put(added.position(), added);
    while (all.size() > MOST || (all.size() > 2 && bytes() > MOST_BYTES)) {
      dropLeastMissed(added);
    }
  }

  private long bytes() {
    return SavedState.arrayBytes(all.values().stream().map(Checkpoint::state));
  }

  private void dropLeastMissed(Checkpoint added) {
    List<Position> places = List.copyOf(all.keySet());
    Position leastMissed = places.get(1);
    double least = Double.POSITIVE_INFINITY;
    for (int i = 1; i < places.size() - 1; i++) {
      double gap = places.get(i + 1).step() - places.get(i - 1).step();
      double loss = gap / (Math.abs(added.position().step() - places.get(i).step()) + 1);
      if (loss < least) {
        least = loss;
        leastMissed = places.get(i);
      }
    }
    all.remove(leastMissed);
  }

  /** Drops the last one that is of no more use, and all before it. */
  void dropThrough(Predicate<Checkpoint> useless) {
    all.descendingMap().values().stream()
        .filter(useless)
        .findFirst()
        .ifPresent(last -> all.headMap(last.position(), true).clear());
  }

  void dropAfter(Position position) {
    all.tailMap(position, false).clear();
  }
}
