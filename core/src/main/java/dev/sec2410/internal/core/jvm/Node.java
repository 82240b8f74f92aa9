package dev.sec2410.internal.core.jvm;

import dev.sec2410.internal.core.cpu.Decoded;
import dev.sec2410.internal.core.timing.Shape;
import org.jspecify.annotations.Nullable;

/** The core before an instruction, with all that decides its timing but for the data. */
final class Node {
  final int pc;
  final int itState;

  /** See {@link TimingGraph#mode}. */
  final int mode;

  final Shape shape;
  final Decoded decoded;

  /** The first of the ways on that have been seen. */
  @Nullable Edge edges;

  @Nullable Node nextInBucket;

  /** How often translated code could have been started here, and was missed. */
  int heat;

  /** Whether some unit executes it. */
  boolean translated;

  /** Whether some unit leads to it from outside, so that it must stay an entry. */
  boolean sought;

  // The unit that can be started here, the number of this entry, and the cycles that it needs.
  @Nullable Unit unit;
  int entry;
  int need;

  Node(int pc, int itState, int mode, Shape shape, Decoded decoded) {
    this.pc = pc;
    this.itState = itState;
    this.mode = mode;
    this.shape = shape;
    this.decoded = decoded;
  }

  @Nullable Edge edge(int variant, int target) {
    Edge edge = edges;
    while (edge != null && (edge.variant != variant || edge.target != target)) {
      edge = edge.next;
    }
    return edge;
  }
}
