package dev.sec2410.internal.core.cpu;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The instruction that has just completed. The core uses one object for all of them. */
public final class Executed {
  /** Which way an instruction went. */
  public enum Way {
    /** It failed its IT condition, or a fault made the core skip it. */
    SKIPPED,
    /** It went on to the next one, as a branch does that is not taken. */
    STRAIGHT,
    BRANCHED
  }

  @Nullable Decoded decoded;
  Way way = Way.STRAIGHT;
  int address;
  int itState;
  int stackPointer;
  int link;
  long time;
  long fetchedAt;
  long enteredAt;

  Executed() {}

  public Decoded decoded() {
    return Objects.requireNonNull(decoded);
  }

  public Way way() {
    return way;
  }

  public int address() {
    return address;
  }

  /** ITSTATE before it. */
  public int itState() {
    return itState;
  }

  /** SP before it. */
  public int stackPointer() {
    return stackPointer;
  }

  /** LR before it. */
  public int link() {
    return link;
  }

  /** The core cycle at which it had been fetched, and the one before it was done. */
  public long fetchedAt() {
    return fetchedAt;
  }

  /** The tick of {@link #fetchedAt}. */
  public long time() {
    return time;
  }

  /**
   * When it entered Execute. One that overlaps the one before does so before {@link #fetchedAt}.
   */
  public long enteredAt() {
    return enteredAt;
  }
}
