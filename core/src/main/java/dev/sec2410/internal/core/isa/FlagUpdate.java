package dev.sec2410.internal.core.isa;

/** When an instruction writes the condition flags. */
public enum FlagUpdate {
  NEVER,
  ALWAYS,
  /** The 16-bit data operations, which leave the flags alone inside an IT block. */
  OUTSIDE_IT
}
