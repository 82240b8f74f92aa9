package dev.sec2410.internal.core.jvm;

import dev.sec2410.internal.core.timing.Shape;
import org.jspecify.annotations.Nullable;

/** The end of a {@link Way} out of a unit, from one {@link Row} and to one address. */
final class Landing {
  final Row from;
  final Way way;
  final int pc;

  /** Null if a computed branch has led where nothing can be translated. */
  final @Nullable Place place;

  final Shape shape;
  final long tally;

  /** Its own cell, through which another unit counts it. */
  final int cell;

  /** Whether its way has others, to other targets. */
  final boolean isComputed;

  // Where translated code goes on, once that is known.
  @Nullable Translation onward;
  int entry;

  /** To another target of the same branch. */
  @Nullable Landing next;

  // How often it is to be taken until it is next judged, of how many times since the last; and the
  // core's progress then.
  int countdown;
  int patience;
  long judgedAt;

  Landing(Row from, Way way, int pc, @Nullable Place place, Shape shape, long tally, int cell) {
    this.from = from;
    this.way = way;
    this.pc = pc;
    this.place = place;
    this.shape = shape;
    this.tally = tally;
    this.cell = cell;
    isComputed = way.end == Way.End.BRANCH;
  }

  /** Starts to count for the next judgement. */
  void recount(long progress) {
    patience = from.join.unit.patience;
    countdown = patience;
    judgedAt = progress;
  }
}
