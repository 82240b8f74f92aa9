package dev.sec2410.internal.core.profile;

import java.util.Locale;

/** What a function spends a cycle on. The public API has the same constants, and their meanings. */
public enum Cause {
  EXECUTE,
  MULTI_CYCLE,
  LOAD_STORE,
  BUS_WAIT,
  INTERLOCK,
  BRANCH,
  FETCH,
  EXCEPTION;

  /** Its place in an array of all of them. */
  @SuppressWarnings("EnumOrdinal") // No such array is ever stored.
  int index() {
    return ordinal();
  }

  /** Such as {@code bus-wait}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
