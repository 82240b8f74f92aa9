package dev.sec2410.internal.core.image;

/** A memory that images may be loaded into. */
public record Area(String name, int base, int size) {
  public boolean contains(int address) {
    return Integer.compareUnsigned(address - base, size) < 0;
  }

  long start() {
    return Integer.toUnsignedLong(base);
  }

  long end() {
    return start() + Integer.toUnsignedLong(size);
  }

  @Override
  public String toString() {
    return name + " " + Phrases.range(start(), end());
  }
}
