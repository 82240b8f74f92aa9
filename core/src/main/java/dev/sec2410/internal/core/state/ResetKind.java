package dev.sec2410.internal.core.state;

/** How deep a reset goes. */
public enum ResetKind {
  /** Power-on or the reset pin: every register takes its reset value. */
  HARD,
  /** Asked for from inside the chip: the fields that record its cause survive. */
  SOFT
}
