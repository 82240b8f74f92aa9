package dev.sec2410.internal.core.signal;

/** What one part does to a {@link Wire}. Open drain is LOW or RELEASED. */
public enum Drive {
  RELEASED,
  PULL_DOWN,
  PULL_UP,
  /** A supply with a current limit: it beats any pull, and yields to LOW without contention. */
  LIMITED_HIGH,
  LOW,
  HIGH,
  /** A fault, such as a short: it beats every other drive, without contention. */
  FORCED_LOW,
  FORCED_HIGH,
  /** A fault: the wire shows the opposite of what its drivers and pulls make it. */
  INVERTED;

  boolean isFault() {
    return this == FORCED_LOW || this == FORCED_HIGH || this == INVERTED;
  }

  public static Drive of(boolean high) {
    return high ? HIGH : LOW;
  }
}
