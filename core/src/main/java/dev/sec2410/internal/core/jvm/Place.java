package dev.sec2410.internal.core.jvm;

import dev.sec2410.internal.core.cpu.Decoded;
import org.jspecify.annotations.Nullable;

/** An instruction in the {@link FlowGraph}, with all that decides its translation. */
final class Place {
  /** Within an IT block, the instructions before may have decided the condition. */
  enum Condition {
    OPEN,
    HOLDS,
    FAILS
  }

  final int pc;
  final int itState;
  final Condition condition;

  /** See {@link FlowGraph#mode}. */
  final int mode;

  final Decoded decoded;

  /** The first of its known ways on. */
  @Nullable Edge edges;

  /** Grows whenever more becomes known of those. */
  int version;

  @Nullable Place nextInBucket;

  /** Its bytes have been written. Nothing relies on it until they are found to be as before. */
  boolean inDoubt;

  /** How often translated code could have been started here, and there was none. */
  int heat;

  /** The core's effort when it began to count that. */
  long heatedSince;

  /** How often that has reached the threshold, but too slowly. */
  int slowRounds;

  /** Whether some unit executes it. */
  boolean translated;

  /** Whether translated code has come here from another unit, so that it must stay an entry. */
  boolean sought;

  /** Whether a breakpoint or tripwire has been here. It may come back, so units end before it. */
  boolean wasStop;

  @Nullable Join entry;

  Place(int pc, int itState, Condition condition, int mode, Decoded decoded) {
    this.pc = pc;
    this.itState = itState;
    this.condition = condition;
    this.mode = mode;
    this.decoded = decoded;
  }

  boolean has(int setting) {
    return (mode & setting) != 0;
  }

  @Nullable Edge edge(int variant, int target) {
    Edge edge = edges;
    while (edge != null && (edge.variant != variant || edge.target != target)) {
      edge = edge.next;
    }
    return edge;
  }
}
