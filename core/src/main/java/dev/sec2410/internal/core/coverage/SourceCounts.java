package dev.sec2410.internal.core.coverage;

import dev.sec2410.internal.core.dwarf.SourceLine;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Counts by source file and line, which no longer depend on any image. */
public final class SourceCounts {
  final NavigableMap<String, FileCounts> files = new TreeMap<>();

  FileCounts of(SourceLine line) {
    return of(line.path());
  }

  private FileCounts of(String path) {
    return files.computeIfAbsent(path, unknown -> new FileCounts());
  }

  public void add(SourceCounts other) {
    other.files.forEach((path, counts) -> of(path).add(counts));
  }
}
