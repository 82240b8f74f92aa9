package dev.sec2410.internal.peripherals.spi;

import dev.sec2410.internal.core.bus.Memory;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import org.jspecify.annotations.Nullable;

/**
 * The flash's window as the core has read it, which is what it executes. That is a copy of the
 * array, but for the bytes that a read got otherwise: from a busy flash, or from a user's device.
 */
final class WindowContents implements Stateful {
  private static final int ADDRESSES = 1 << 24;

  /** A new chip copies the whole array, which must not take as much memory again. */
  private static final int CHUNK = 4096;

  final Memory memory;
  private final @Nullable Memory array;

  // Outside this range, the memory is as the array, or 0 without one.
  private int start;
  private int end;

  WindowContents(@Nullable Memory array) {
    this.array = array;
    memory = Memory.rom(array == null ? ADDRESSES : array.size());
    if (array != null) {
      copy(0, array.size());
      array.watch(this::copy);
    }
  }

  int offsetOf(int address) {
    return address & (memory.size() - 1);
  }

  /** Notes what a read got. */
  void put(int address, int value) {
    int offset = offsetOf(address);
    if (memory.peek(offset, 1) != value) {
      start = differs() ? Math.min(start, offset) : offset;
      end = Math.max(end, offset + 1);
      memory.poke(offset, 1, value);
    }
  }

  boolean differs() {
    return end != 0;
  }

  /** Forgets what reads got. */
  void repair() {
    if (differs()) {
      copy(start, end - start);
      start = 0;
      end = 0;
    }
  }

  private void copy(int offset, int length) {
    if (array != null && length == 1) {
      memory.poke(offset, 1, array.peek(offset, 1));
      return;
    }
    byte[] bytes = new byte[Math.min(length, CHUNK)];
    for (int done = 0; done < length; done += CHUNK) {
      if (length - done < bytes.length) {
        bytes = new byte[length - done];
      }
      if (array != null) {
        array.copyTo(offset + done, bytes);
      }
      memory.load(offset + done, bytes);
    }
  }

  /** The array must have been restored before. */
  @Override
  public void exchange(State state) {
    byte[] differing = new byte[end - start];
    memory.copyTo(start, differing);
    differing = state.field("bytes", differing);
    int from = state.field("start", start);
    if (state.restoring()) {
      repair();
      memory.load(from, differing);
      start = from;
      end = from + differing.length;
    }
  }
}
