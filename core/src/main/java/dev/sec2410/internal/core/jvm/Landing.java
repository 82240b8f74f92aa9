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

  /** Where translated code goes on, once that is known. */
  @Nullable Join onward;

  /** To another target of the same branch. */
  @Nullable Landing next;

  // How often it was taken since it was last judged, and the core's instructions at that time.
  int taken;
  long judgedAt;

  Landing(Row from, Way way, int pc, @Nullable Place place, Shape shape, long tally, int cell) {
    this.from = from;
    this.way = way;
    this.pc = pc;
    this.place = place;
    this.shape = shape;
    this.tally = tally;
    this.cell = cell;
  }
}
