package dev.sec2410;

/** Why a chip was reset. The first four are its own doing, under their names in RESET_CTL. */
public enum ResetCause {
  /** The watchdog fired. */
  WD_RESET,
  /** The core locked up, with {@link Sec2410Builder#resetOnLockup}. */
  LOCKUP,
  /** The firmware set AIRCR.SYSRESETREQ. */
  SYSRESETREQ,
  /** The firmware set RESET_CTL.DEV_RESET. */
  DEV_RESET,
  /** A pulse on the pin has ended, or {@link Sec2410#reset} was called. */
  RESET_N,
  /** An injected fault cut the power. */
  POWER
}
