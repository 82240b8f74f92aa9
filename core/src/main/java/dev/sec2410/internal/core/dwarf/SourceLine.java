package dev.sec2410.internal.core.dwarf;

/**
 * A line of a source file.
 *
 * @param path as the compiler saw it, from its working folder, with forward slashes and without
 *     needless dots
 */
public record SourceLine(String path, int line) {
  /** Such as {@code timer.c:31}. */
  @Override
  public String toString() {
    return path.substring(path.lastIndexOf('/') + 1) + ":" + line;
  }
}
