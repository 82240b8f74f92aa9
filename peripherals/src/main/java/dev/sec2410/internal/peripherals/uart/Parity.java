package dev.sec2410.internal.peripherals.uart;

/** What the bit after a character's data holds. */
public enum Parity {
  /** There is no such bit. */
  NONE,
  EVEN,
  ODD,
  /** Always 1. */
  MARK,
  /** Always 0. */
  SPACE;

  /** The letter in a format such as {@code 8N1}. */
  char letter() {
    return name().charAt(0);
  }

  int bitFor(int data) {
    return switch (this) {
      case NONE, SPACE -> 0;
      case MARK -> 1;
      case EVEN -> Integer.bitCount(data) & 1;
      case ODD -> ~Integer.bitCount(data) & 1;
    };
  }
}
