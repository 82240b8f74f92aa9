package dev.sec2410.internal.core.util;

import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Any number of bytes, oldest first. */
public final class ByteQueue implements Stateful {
  // The array always has room at its front for putBack.
  private static final int SPARE = 1;

  private byte[] bytes = new byte[SPARE];
  private int head = SPARE;
  private int tail = SPARE;

  public int size() {
    return tail - head;
  }

  public void add(byte[] more) {
    if (more.length > bytes.length - tail) {
      int size = size();
      byte[] larger = new byte[Math.toIntExact(SPARE + 2L * size + more.length)];
      System.arraycopy(bytes, head, larger, SPARE, size);
      bytes = larger;
      head = SPARE;
      tail = SPARE + size;
    }
    System.arraycopy(more, 0, bytes, tail, more.length);
    tail += more.length;
  }

  /** Removes the oldest byte, or gives -1. */
  public int take() {
    return head == tail ? -1 : Byte.toUnsignedInt(bytes[head++]);
  }

  /** Undoes a {@link #take}, once at most. */
  public void putBack(int value) {
    bytes[--head] = (byte) value;
  }

  @Override
  public void exchange(State state) {
    ByteBuffer contents = state.view("bytes", () -> Arrays.copyOfRange(bytes, head, tail));
    if (state.restoring()) {
      head = SPARE;
      tail = SPARE + contents.remaining();
      bytes = bytes.length < tail ? new byte[tail] : bytes;
      contents.get(bytes, head, size());
    }
  }
}
