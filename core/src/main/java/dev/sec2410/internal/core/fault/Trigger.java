package dev.sec2410.internal.core.fault;

import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.util.Ranges;

/**
 * What an injected fault waits for.
 *
 * @param subject an occasion's name, or else what the user called the address
 * @param size the bytes from the address on
 * @param nth the first one that counts, from 1
 */
public record Trigger(Kind kind, String subject, int address, int size, long nth) {
  /** Nothing but the time. */
  public static final Trigger NONE = new Trigger(Kind.TIME, "", 0, 0, 1);

  /** What is counted. */
  public enum Kind {
    TIME,
    OCCASION,
    ARRIVAL,
    READ,
    WRITE,
    ACCESS
  }

  boolean overlaps(int start, int bytes) {
    return Ranges.overlap(address, size, start, bytes);
  }

  Trigger exchange(State state) {
    return new Trigger(
        state.field("trigger.kind", kind),
        state.field("trigger.subject", subject),
        state.field("trigger.address", address),
        state.field("trigger.size", size),
        state.field("trigger.nth", nth));
  }
}
