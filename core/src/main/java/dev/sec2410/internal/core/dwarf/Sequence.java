package dev.sec2410.internal.core.dwarf;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The lines of a stretch of code. There is at least one row, and their addresses never fall. */
public record Sequence(List<Row> rows, long end) {
  /**
   * From an address on, the code is of a line. Of several rows at one address, the last has the
   * instructions, and the others are statements that need none.
   *
   * @param line null for code of no line
   * @param statement whether a statement begins here
   */
  public record Row(long address, @Nullable SourceLine line, boolean statement) {}

  public long start() {
    return rows.get(0).address();
  }

  /** The line of an address in this sequence. */
  @Nullable SourceLine lineAt(long address) {
    int low = 0;
    int high = rows.size() - 1;
    while (low < high) {
      int middle = (low + high + 1) >>> 1;
      if (rows.get(middle).address() <= address) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return rows.get(low).line();
  }
}
