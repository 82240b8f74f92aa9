package dev.sec2410.internal.core.register;

/** What firmware can do to a field. */
public enum Access {
  READ_WRITE,
  /** Only the block changes it. */
  READ_ONLY,
  /** Keeps what was written, for the block, and reads as 0. */
  WRITE_ONLY,
  /** A command: its write handler sees the value, which is not kept. */
  SELF_CLEARING,
  /** The block sets it, and firmware clears it by writing 1. */
  WRITE_1_TO_CLEAR
}
