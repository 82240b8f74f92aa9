package dev.sec2410.internal.core.jvm;

import org.jspecify.annotations.Nullable;

/** One way in which the instruction of a {@link Place} goes. */
final class Edge {
  static final int CONDITION_FAILED = -1;
  static final int NO_BRANCH = 0;

  /** {@link #CONDITION_FAILED}; for an access, the number of its bank; otherwise 0. */
  final int variant;

  /** Of a taken branch, with the Thumb bit, or else {@link #NO_BRANCH}. */
  final int target;

  final Place to;
  final @Nullable Edge next;

  /** Whether its access has ever been unaligned. */
  boolean unaligned;

  /** How often it was taken, as far as anyone was counting. */
  long count;

  Edge(int variant, int target, Place to, @Nullable Edge next) {
    this.variant = variant;
    this.target = target;
    this.to = to;
    this.next = next;
  }
}
