package dev.sec2410.internal.core.image;

/**
 * A symbol with what decides between it and its rivals.
 *
 * @param image the file that defines it
 * @param reach the end of the addresses that it may describe; its own address if there are none
 */
record Definition(Symbol symbol, Binding binding, String image, long reach) {
  /** In order of preference as the name of an address: weak aliases stand in for other code. */
  enum Binding {
    GLOBAL,
    LOCAL,
    WEAK
  }

  long start() {
    return symbol.start();
  }
}
