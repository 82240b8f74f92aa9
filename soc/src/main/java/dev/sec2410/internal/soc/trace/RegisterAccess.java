package dev.sec2410.internal.soc.trace;

import org.jspecify.annotations.Nullable;

/** One transfer to a block, or a poll's equal ones. The log uses a few of these again and again. */
final class RegisterAccess {
  static final int NO_BIT = -1;

  @Nullable TracedBlock block;
  int offset;
  int size;
  boolean write;

  /** What it carried, in its lanes of the word. */
  int word;

  /** Whether the word may be part of a key, and so is left at 0. */
  boolean isSecret;

  /** The registers of that word which answered, a bit each. */
  int answered;

  /** The bit of the word whose bit-band alias the firmware used. */
  int aliasedBit;

  int pc;
  long firstTick;
  long lastTick;
  long times;

  boolean isSameAs(RegisterAccess other) {
    return pc == other.pc
        && block == other.block
        && offset == other.offset
        && size == other.size
        && write == other.write
        && word == other.word
        && answered == other.answered
        && aliasedBit == other.aliasedBit;
  }
}
