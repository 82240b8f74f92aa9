package dev.sec2410.internal.core.jvm;

import dev.sec2410.internal.core.timing.Tally;
import org.jspecify.annotations.Nullable;

/** One way in which the instruction of a {@link Node} went, and what that took. */
final class Edge {
  static final int CONDITION_FAILED = -1;
  static final int NO_BRANCH = 0;

  /**
   * {@link #CONDITION_FAILED}; for an access, its {@link #access}; for a divide or long multiply,
   * its cycles; otherwise 0.
   */
  final int variant;

  /** Of a taken branch, with the Thumb bit, or else {@link #NO_BRANCH}. */
  final int target;

  final Node to;

  /** A {@link Tally}. */
  final long tally;

  final @Nullable Edge next;

  /** How often it was taken, as far as anyone was counting. */
  long count;

  Edge(int variant, int target, Node to, long tally, @Nullable Edge next) {
    this.variant = variant;
    this.target = target;
    this.to = to;
    this.tally = tally;
    this.next = next;
  }

  /** The variant of an access to a bank, so many bytes past an aligned address. */
  static int access(int bank, int misalignment) {
    return 4 * bank + misalignment;
  }

  int bank() {
    return variant / 4;
  }

  int misalignment() {
    return variant % 4;
  }
}
