package dev.sec2410.internal.core.image;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Bytes at consecutive addresses. The array is shared, not copied: leave it unchanged. */
@SuppressWarnings("ArrayRecordComponent")
public record Segment(int address, byte[] bytes) {
  long start() {
    return Integer.toUnsignedLong(address);
  }

  long end() {
    return start() + bytes.length;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Segment that
        && address == that.address
        && Arrays.equals(bytes, that.bytes);
  }

  @Override
  public int hashCode() {
    return 31 * address + Arrays.hashCode(bytes);
  }

  @Override
  public String toString() {
    return Phrases.range(start(), end()) + " (" + Phrases.bytes(bytes.length) + ")";
  }
}
