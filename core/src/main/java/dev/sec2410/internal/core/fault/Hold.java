package dev.sec2410.internal.core.fault;

/** A condition that a fault keeps up, for its duration or for good. */
public final class Hold extends FaultSite {
  final Runnable changed;

  /**
   * Creates one.
   *
   * @param changed runs when {@link #held} has changed, but for a restore, and never within a
   *     block's own code
   */
  public Hold(FaultType type, Runnable changed) {
    super(type, FaultType.Shape.HOLD);
    this.changed = changed;
  }

  public boolean isHeld() {
    return open.length != 0;
  }

  /** The injections in force, the earliest made first. */
  public Injection[] held() {
    return open;
  }
}
