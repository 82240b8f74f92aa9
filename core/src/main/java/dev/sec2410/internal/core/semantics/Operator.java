package dev.sec2410.internal.core.semantics;

/** A pure function of two words. One that needs only one ignores the second. */
public enum Operator {
  ADD,
  SUBTRACT,
  MULTIPLY,
  AND,
  OR,
  XOR,

  // By the low five bits of the second word.
  SHIFT_LEFT,
  SHIFT_RIGHT,
  SHIFT_RIGHT_SIGNED,
  ROTATE_RIGHT,

  // These give 0 or 1. LESS is signed, and BELOW unsigned.
  EQUAL,
  LESS,
  BELOW,

  LEAST,
  GREATEST,
  HIGH_PRODUCT,
  HIGH_PRODUCT_SIGNED,
  DIVIDE,
  DIVIDE_SIGNED,
  LEADING_ZEROS,
  REVERSE_BYTES,
  REVERSE_BITS;

  public int apply(int a, int b) {
    return switch (this) {
      case ADD -> a + b;
      case SUBTRACT -> a - b;
      case MULTIPLY -> a * b;
      case AND -> a & b;
      case OR -> a | b;
      case XOR -> a ^ b;
      case SHIFT_LEFT -> a << b;
      case SHIFT_RIGHT -> a >>> b;
      case SHIFT_RIGHT_SIGNED -> a >> b;
      case ROTATE_RIGHT -> Arithmetic.rotateRight(a, b);
      case EQUAL -> Arithmetic.equal(a, b);
      case LESS -> Arithmetic.less(a, b);
      case BELOW -> Arithmetic.below(a, b);
      case LEAST -> Arithmetic.least(a, b);
      case GREATEST -> Arithmetic.greatest(a, b);
      case HIGH_PRODUCT -> Arithmetic.highProduct(a, b);
      case HIGH_PRODUCT_SIGNED -> Arithmetic.highProductSigned(a, b);
      case DIVIDE -> Arithmetic.divide(a, b);
      case DIVIDE_SIGNED -> Arithmetic.divideSigned(a, b);
      case LEADING_ZEROS -> Arithmetic.leadingZeros(a, b);
      case REVERSE_BYTES -> Arithmetic.reverseBytes(a, b);
      case REVERSE_BITS -> Arithmetic.reverseBits(a, b);
    };
  }

  public boolean commutes() {
    return switch (this) {
      case ADD, MULTIPLY, AND, OR, XOR, EQUAL, HIGH_PRODUCT -> true;
      default -> false;
    };
  }

  public boolean compares() {
    return this == EQUAL || this == LESS || this == BELOW;
  }
}
