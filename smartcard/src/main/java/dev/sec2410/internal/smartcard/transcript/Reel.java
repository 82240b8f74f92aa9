package dev.sec2410.internal.smartcard.transcript;

import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Lines packed into bytes. When they fill 8 MiB, the older half goes. */
final class Reel implements Stateful {
  private static final int LIMIT = 8 << 20;
  private static final int HEADER = Long.BYTES + 1 + Integer.BYTES;

  private ByteBuffer packed = ByteBuffer.allocate(0);
  private boolean lost;

  /** Starts a line, whose bytes the caller puts into the buffer returned. */
  ByteBuffer begin(long time, Happening what, int length) {
    int needed = HEADER + length;
    if (packed.position() + needed > LIMIT) {
      dropOlderHalf();
    }
    if (packed.remaining() < needed) {
      packed =
          ByteBuffer.allocate(Math.min(2 * packed.capacity() + needed, LIMIT)).put(packed.flip());
    }
    return packed.putLong(time).put(what.code()).putInt(length);
  }

  /** Changes what the last line is, given the length of its bytes. */
  void relabelLast(Happening what, int length) {
    packed.put(packed.position() - length - HEADER + Long.BYTES, what.code());
  }

  private void dropOlderHalf() {
    int keptFrom = 0;
    while (keptFrom < LIMIT / 2) {
      keptFrom += HEADER + packed.getInt(keptFrom + HEADER - Integer.BYTES);
    }
    packed.flip().position(keptFrom).compact();
    lost = true;
  }

  boolean hasLost() {
    return lost;
  }

  List<TranscriptLine> lines() {
    List<TranscriptLine> lines = new ArrayList<>();
    // Most lines have one byte, and share its array.
    byte[][] singles = new byte[256][];
    Arrays.setAll(singles, value -> new byte[] {(byte) value});
    for (ByteBuffer rest = packed.duplicate().flip(); rest.hasRemaining(); ) {
      long time = rest.getLong();
      Happening what = Happening.of(rest.get());
      byte[] bytes = new byte[rest.getInt()];
      rest.get(bytes);
      lines.add(
          new TranscriptLine(time, what, bytes.length == 1 ? singles[bytes[0] & 0xFF] : bytes));
    }
    return lines;
  }

  private static boolean isWholeLines(ByteBuffer bytes) {
    long at = 0;
    while (at + HEADER <= bytes.limit()) {
      Happening.of(bytes.get((int) at + Long.BYTES));
      at += HEADER + Integer.toUnsignedLong(bytes.getInt((int) at + HEADER - Integer.BYTES));
    }
    return at == bytes.limit() && at <= LIMIT;
  }

  @Override
  @SuppressWarnings("ByteBufferBackingArray") // It is always allocated or wrapped whole.
  public void exchange(State state) {
    byte[] saved = state.field("packed", Arrays.copyOf(packed.array(), packed.position()));
    if (state.restoring()) {
      state.require(isWholeLines(ByteBuffer.wrap(saved)), "packed");
      packed = ByteBuffer.wrap(saved).position(saved.length);
    }
    lost = state.field("lost", lost);
  }
}
