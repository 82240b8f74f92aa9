package dev.sec2410.internal.core.image;

/** A name from an ELF symbol table. A function's address has no Thumb bit; a label's size is 0. */
public record Symbol(String name, int address, int size, boolean function) {
  long start() {
    return Integer.toUnsignedLong(address);
  }

  long end() {
    return start() + Integer.toUnsignedLong(size);
  }
}
