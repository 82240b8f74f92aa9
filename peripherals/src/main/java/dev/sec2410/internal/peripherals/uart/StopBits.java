package dev.sec2410.internal.peripherals.uart;

/** How long the line rests at the end of a character. */
public enum StopBits {
  ONE("1", 2),
  ONE_AND_A_HALF("1.5", 3),
  TWO("2", 4);

  final String text;
  final int halfBits;

  StopBits(String text, int halfBits) {
    this.text = text;
    this.halfBits = halfBits;
  }
}
