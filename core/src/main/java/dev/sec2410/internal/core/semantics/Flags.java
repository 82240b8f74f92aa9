package dev.sec2410.internal.core.semantics;

import static dev.sec2410.internal.core.semantics.Slots.CARRY;
import static dev.sec2410.internal.core.semantics.Slots.MINUEND;
import static dev.sec2410.internal.core.semantics.Slots.NEGATIVE;
import static dev.sec2410.internal.core.semantics.Slots.NONZERO;
import static dev.sec2410.internal.core.semantics.Slots.SATURATED;
import static dev.sec2410.internal.core.semantics.Slots.SUBTRAHEND;

/** The condition flags, in their {@link Slots}. A flag or a condition is a truth: 0 or 1. */
public final class Flags {
  private static final int CARRY_IF_BORROW = 2;
  private static final int CARRY_UNLESS_BORROW = 3;

  private final Datapath d;

  public Flags(Datapath datapath) {
    d = datapath;
  }

  /** N, Z, C, V and Q in bits 31:27. */
  public int apsr() {
    int high = d.or(d.shiftLeft(negative(), 31), d.shiftLeft(zero(), 30));
    int low = d.or(d.shiftLeft(carry(), 29), d.shiftLeft(overflow(), 28));
    return d.or(d.or(high, low), d.shiftLeft(d.read(SATURATED), 27));
  }

  public void setApsr(int word) {
    int notZero = d.not(d.bit(word, 30));
    int result = d.or(d.masked(word, 1 << 31), notZero);
    d.write(NEGATIVE, result);
    d.write(NONZERO, d.choose(notZero, result, d.constant(0)));
    setCarry(d.bit(word, 29));
    setOverflow(d.bit(word, 28));
    d.write(SATURATED, d.bit(word, 27));
  }

  /** Sets N and Z. */
  void setResult(int result) {
    d.write(NEGATIVE, result);
    d.write(NONZERO, result);
  }

  void setCarry(int truth) {
    d.write(CARRY, truth);
  }

  /** It must follow {@link #setCarry}, which frees C from the slots that V uses. */
  void setOverflow(int truth) {
    d.write(MINUEND, d.shiftLeft(truth, 31));
    d.write(SUBTRAHEND, truth);
  }

  /** A sum carries and overflows just if taking the addend off again borrows and overflows. */
  void setSum(int sum, int addend) {
    set(sum, sum, addend, CARRY_IF_BORROW);
  }

  void setDifference(int difference, int minuend, int subtrahend) {
    set(difference, minuend, subtrahend, CARRY_UNLESS_BORROW);
  }

  private void set(int result, int minuend, int subtrahend, int carry) {
    setResult(result);
    d.write(MINUEND, minuend);
    d.write(SUBTRAHEND, subtrahend);
    d.write(CARRY, d.constant(carry));
  }

  void saturateIf(int truth) {
    d.write(SATURATED, d.or(d.read(SATURATED), truth));
  }

  /** Whether a condition code holds (ARMv7-M A7.3). */
  int holds(int condition) {
    int even =
        switch (condition >> 1) {
          case 0 -> zero();
          case 1 -> carry();
          case 2 -> negative();
          case 3 -> overflow();
          case 4 -> d.and(carry(), d.not(zero()));
          case 5 -> d.not(less());
          case 6 -> d.not(d.or(less(), zero()));
          default -> d.constant(1);
        };
    return (condition & 1) == 0 || condition == 15 ? even : d.not(even);
  }

  int carry() {
    int mode = d.read(CARRY);
    int borrows = d.apply(Operator.BELOW, d.read(MINUEND), d.read(SUBTRAHEND));
    return d.xor(d.and(borrows, d.shiftRight(mode, 1)), d.masked(mode, 1));
  }

  private int negative() {
    return d.apply(Operator.LESS, d.read(NEGATIVE), d.constant(0));
  }

  private int zero() {
    return d.isZero(d.read(NONZERO));
  }

  /** A difference has overflowed if its sign is not what comparing the operands gives. */
  private int overflow() {
    int sign = d.apply(Operator.LESS, difference(), d.constant(0));
    return d.xor(sign, operandsAreLess());
  }

  private int less() {
    return d.read(NEGATIVE) == difference() ? operandsAreLess() : d.xor(negative(), overflow());
  }

  private int difference() {
    return d.subtract(d.read(MINUEND), d.read(SUBTRAHEND));
  }

  private int operandsAreLess() {
    return d.apply(Operator.LESS, d.read(MINUEND), d.read(SUBTRAHEND));
  }
}
