package dev.sec2410.internal.core.jvm;

import dev.sec2410.internal.core.semantics.Slots;

/** The local variables of {@link Translation#run}. */
final class Locals {
  static final int ENTRY = 1;

  /** That of a computed branch, once the entry is no longer needed. */
  static final int TARGET = ENTRY;

  /** At a join, the cell of the way there. After it, the first cell of the row. */
  static final int CELL = 2;

  static final int TALLY = 3;
  static final int FIRST_SLOT = 5;

  /** None of these lasts beyond an instruction or a label. */
  static final int FIRST_TEMPORARY = FIRST_SLOT + Slots.COUNT;

  static final int COUNT = FIRST_TEMPORARY + 24;

  private Locals() {}

  /** Translated code is only started with N and Z from one result, and that stays so. */
  static int of(int slot) {
    return FIRST_SLOT + (slot == Slots.NONZERO ? Slots.NEGATIVE : slot);
  }
}
