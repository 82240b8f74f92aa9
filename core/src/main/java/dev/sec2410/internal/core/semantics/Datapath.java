package dev.sec2410.internal.core.semantics;

/**
 * What {@link Semantics} computes on. A word is an {@code int} that only the datapath can read: the
 * value itself, or the number of a formula. Equal numbers stand for equal values.
 */
public sealed interface Datapath permits Values, Formulas {
  int constant(int value);

  /** Reads one of the {@link Slots}, but not PC. */
  int read(int slot);

  void write(int slot, int word);

  int apply(Operator operator, int a, int b);

  // The commonest operators have methods, which the JVM can compile to one instruction.

  default int add(int a, int b) {
    return apply(Operator.ADD, a, b);
  }

  default int subtract(int a, int b) {
    return apply(Operator.SUBTRACT, a, b);
  }

  default int and(int a, int b) {
    return apply(Operator.AND, a, b);
  }

  default int or(int a, int b) {
    return apply(Operator.OR, a, b);
  }

  default int xor(int a, int b) {
    return apply(Operator.XOR, a, b);
  }

  default int shiftLeft(int word, int bits) {
    return apply(Operator.SHIFT_LEFT, word, constant(bits));
  }

  default int shiftRight(int word, int bits) {
    return apply(Operator.SHIFT_RIGHT, word, constant(bits));
  }

  default int shiftRightSigned(int word, int bits) {
    return apply(Operator.SHIFT_RIGHT_SIGNED, word, constant(bits));
  }

  default int plus(int word, int value) {
    return add(word, constant(value));
  }

  default int masked(int word, int mask) {
    return and(word, constant(mask));
  }

  default int inverted(int word) {
    return xor(word, constant(-1));
  }

  default int bit(int word, int position) {
    return masked(shiftRight(word, position), 1);
  }

  /** The opposite of a truth, which is 0 or 1. */
  default int not(int truth) {
    return xor(truth, constant(1));
  }

  default int isZero(int word) {
    return apply(Operator.EQUAL, word, constant(0));
  }

  default int choose(int truth, int then, int otherwise) {
    return xor(otherwise, and(xor(then, otherwise), subtract(constant(0), truth)));
  }
}
