package dev.sec2410.internal.core.isa;

/** How a register operand is shifted. No shift is LSL by 0. */
public enum Shift {
  LSL,
  LSR,
  ASR,
  ROR,
  RRX
}
