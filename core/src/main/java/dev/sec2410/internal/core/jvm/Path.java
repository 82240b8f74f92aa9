package dev.sec2410.internal.core.jvm;

import org.jspecify.annotations.Nullable;

/** The way through translated code from the last join, which is counted all at once at its end. */
final class Path {
  static final int UNNUMBERED = -1;

  /** Without its last edge. Both are null if it is empty. */
  final @Nullable Path before;

  final @Nullable Edge edge;
  final Node end;
  final long tally;

  /** Its name in the {@link Trail}. */
  int number = UNNUMBERED;

  Path(Node start) {
    before = null;
    edge = null;
    end = start;
    tally = 0;
  }

  Path(Path before, Edge edge) {
    this.before = before;
    this.edge = edge;
    end = edge.to;
    tally = before.tally + edge.tally;
  }
}
