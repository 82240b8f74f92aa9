package dev.sec2410.internal.core.jvm;

import dev.sec2410.internal.core.cpu.FastForward;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One way from a {@link Join} to the next, or out of its unit. It is timed all at once. */
final class Way {
  /** How it ends. */
  enum End {
    JOIN,
    /** At an instruction that is not in the unit. */
    BORDER,
    /** With a computed branch out of the unit, whose target the path does not tell. */
    BRANCH,
    /** Before an instruction that would do something that was not translated. */
    GUARD,
    /** Too few cycles are left to begin. */
    TIME;

    /** Whether another unit could go on from there. */
    boolean crosses() {
      return this == BORDER || this == BRANCH;
    }
  }

  final End end;

  /** Null if it is empty. */
  final @Nullable Path path;

  /** Of the last instruction: its cycles if those vary, or else how far it is from aligned. */
  final int detail;

  /** What comes next; after {@link End#BRANCH}, the branch itself. */
  final Place place;

  /** {@link Place#version} when it was translated. */
  final int version;

  private int @Nullable [] addresses;

  Way(End end, @Nullable Path path, int detail, Place place) {
    this.end = end;
    this.path = path;
    this.detail = detail;
    this.place = place;
    version = place.version;
  }

  /** Those of its last instructions, the very last first. */
  int[] lastAddresses() {
    if (addresses == null) {
      int[] found = new int[FastForward.HISTORY];
      int count = 0;
      for (Path each = path; each != null && count < found.length; each = each.before()) {
        found[count++] = each.place().pc;
      }
      addresses = Arrays.copyOf(found, count);
    }
    return addresses;
  }
}
