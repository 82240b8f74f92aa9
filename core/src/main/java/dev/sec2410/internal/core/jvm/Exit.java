package dev.sec2410.internal.core.jvm;

import org.jspecify.annotations.Nullable;

/** A place at which translated code stops, before an instruction of which it has done nothing. */
final class Exit {
  /** Why. */
  enum Reason {
    /** Too few cycles are left. */
    TIME,
    /** The instruction would go a way that was not translated. */
    GUARD,
    /** The instruction is not in the unit. */
    BORDER
  }

  final Path path;
  final Reason reason;

  /** What was known of the instruction, to tell whether more has been learnt since. */
  final @Nullable Edge newestEdge;

  // How often it was taken since it was last judged, and the core's instructions at that time.
  int taken;
  long judgedAt;

  Exit(Path path, Reason reason) {
    this.path = path;
    this.reason = reason;
    newestEdge = path.end.edges;
  }
}
