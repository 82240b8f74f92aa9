package dev.sec2410.internal.core.image;

import dev.sec2410.internal.core.dwarf.DebugInfo;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Supplier;

/** What the images of one chip may take together, so that any number of them fit a small heap. */
public final class Allowance {
  /** docs/limits.md states these. */
  enum Limit {
    FILE_BYTES(64 << 20, "64 MiB"),
    LOADED_BYTES(16 << 20, "16 MiB"),
    RANGES(100_000, "100,000"),
    SYMBOLS(200_000, "200,000"),
    NAME_BYTES(8 << 20, "8 MiB");

    private final long most;
    private final String words;

    Limit(long most, String words) {
      this.most = most;
      this.words = words;
    }
  }

  /** What the files themselves leave of this is for their debug information. */
  private static final long FILES_AND_DEBUG_BYTES = 128 << 20;

  private final Map<Limit, Long> spentOnOthers = new EnumMap<>(Limit.class);
  private final Map<Limit, Long> spentOnThis = new EnumMap<>(Limit.class);
  private long debugBytes;

  /** Reads one more image, which costs nothing if it is refused. */
  public Image admit(Supplier<Image> reader) {
    try {
      Image image = reader.get();
      spentOnThis.forEach((limit, amount) -> spentOnOthers.merge(limit, amount, Long::sum));
      return image;
    } finally {
      spentOnThis.clear();
    }
  }

  /** Takes an amount before it is allocated. The complaint is asked for only past the limit. */
  void spend(Limit limit, long amount, String file, Supplier<String> complaint) {
    boolean alone = spentOnThis.merge(limit, amount, Long::sum) > limit.most;
    if (spent(limit) > limit.most) {
      throw new ImageException(
          file,
          complaint.get()
              + ", and the limit is "
              + limit.words
              + (alone ? "" : " for all of a chip's images together"));
    }
  }

  private long spent(Limit limit) {
    return spentOnOthers.getOrDefault(limit, 0L) + spentOnThis.getOrDefault(limit, 0L);
  }

  /** Chips on several threads may share their images. */
  synchronized DebugInfo readDebugInfo(ElfProgram program) {
    long room = FILES_AND_DEBUG_BYTES - spent(Limit.FILE_BYTES) - debugBytes;
    DebugInfo info = program.readDebugInfo(Math.max(room, 0));
    debugBytes += info.heapBytes();
    return info;
  }
}
