package dev.sec2410.internal.core.dwarf;

/** The addresses from a start up to an end, which is not one of them. */
public record Range(long start, long end) {
  public boolean contains(long address) {
    return start <= address && address < end;
  }
}
