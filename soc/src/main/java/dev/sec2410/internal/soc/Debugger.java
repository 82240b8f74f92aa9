package dev.sec2410.internal.soc;

import dev.sec2410.internal.core.cpu.Pause;

/** Stands between a {@link Machine} and whoever drives it, on that driver's thread. */
public interface Debugger {
  /**
   * Takes the place of {@link Machine#runStretch}, and may keep the thread for as long as it likes.
   *
   * @param deadline that of the driver's whole wait
   */
  Pause runStretch(long until, boolean stepwise, long deadline);

  /** Takes the place of {@link Changes#make}. */
  void make(Runnable change, int bytes);

  /** Tells that a run has met its limit, and returns when the user has seen enough. */
  void haltAtLimit(String message);

  /** The machine is about to be closed. */
  void end();
}
