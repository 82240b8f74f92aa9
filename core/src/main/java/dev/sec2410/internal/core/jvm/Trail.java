package dev.sec2410.internal.core.jvm;

import dev.sec2410.internal.core.cpu.FastForward;
import dev.sec2410.internal.core.timing.Tally;
import java.util.ArrayList;
import java.util.List;

/** The last paths that translated code took, from which the core's history is rebuilt. */
final class Trail {
  static final int MASK = FastForward.HISTORY - 1;

  /** Numbers stay small enough for an instruction of the JVM to hold them. */
  private static final int MOST_PATHS = 24_000;

  /** The number of each path, at the count of instructions with which it ended. */
  final int[] ring = new int[FastForward.HISTORY];

  private final List<Path> paths = new ArrayList<>();

  boolean isFull() {
    return paths.size() > MOST_PATHS;
  }

  int number(Path path) {
    if (path.number == Path.UNNUMBERED) {
      path.number = paths.size();
      paths.add(path);
    }
    return path.number;
  }

  /** Adds a numbered path to a tally, as translated code does. */
  long follow(Path path, long tally) {
    long sum = tally + path.tally;
    if (path.edge != null) {
      ring[(int) sum & MASK] = path.number;
    }
    return sum;
  }

  /** Tells the core where the instructions of a tally were, which it has passed. */
  void recall(long tally, FastForward core) {
    int passed = Tally.instructions(tally);
    int wanted = Math.min(passed, FastForward.HISTORY);
    int back = 0;
    while (back < wanted) {
      Path path = paths.get(ring[(passed - back) & MASK]);
      if (back == 0 && path.before != null && path.edge != null && path.edge.target != 0) {
        core.recallBranch(path.before.end.pc);
      }
      for (path = path.before; path != null && back < wanted; path = path.before) {
        core.recall(++back, path.end.pc);
      }
    }
  }
}
