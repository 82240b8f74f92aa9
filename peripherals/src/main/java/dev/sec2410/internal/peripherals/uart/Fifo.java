package dev.sec2410.internal.peripherals.uart;

import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;

/** Up to sixteen characters, oldest first. */
final class Fifo implements Stateful {
  static final int DEPTH = 16;

  private final int[] entries = new int[DEPTH];
  private int head;
  private int size;

  int size() {
    return size;
  }

  boolean isEmpty() {
    return size == 0;
  }

  /** The entry that has {@code index} others before it. */
  int get(int index) {
    return entries[(head + index) % DEPTH];
  }

  void add(int entry) {
    entries[(head + size) % DEPTH] = entry;
    size++;
  }

  int remove() {
    int oldest = entries[head];
    head = (head + 1) % DEPTH;
    size--;
    return oldest;
  }

  void clear() {
    size = 0;
  }

  @Override
  public void exchange(State state) {
    state.elements("entries", entries);
    head = state.field("head", head);
    size = state.field("size", size);
  }
}
