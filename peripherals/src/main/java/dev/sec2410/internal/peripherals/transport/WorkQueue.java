package dev.sec2410.internal.peripherals.transport;

import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import java.util.Arrays;

/** An endpoint's work requests, each as the WRLUT had it when it was posted (16.1.5). */
final class WorkQueue implements Stateful {
  /** A buffer, and how far the endpoint has got in it. */
  static final class Request {
    int entry;
    int address;
    int length;
    int done;
    int completionAddress;
    int context;
    boolean last;
    boolean flushed;

    int remaining() {
      return length - done;
    }

    private void exchange(State state) {
      entry = state.field("entry", entry);
      address = state.field("address", address);
      length = state.field("length", length);
      done = (int) state.field("done", done, 0, length);
      completionAddress = state.field("completionAddress", completionAddress);
      context = state.field("context", context);
      last = state.field("last", last);
      flushed = state.field("flushed", flushed);
    }
  }

  private final Request[] requests;
  private int count;

  WorkQueue(int depth) {
    requests = new Request[depth];
    Arrays.setAll(requests, i -> new Request());
  }

  int count() {
    return count;
  }

  int depth() {
    return requests.length;
  }

  boolean isFull() {
    return count == requests.length;
  }

  /** Where 0 is the oldest. */
  Request get(int index) {
    return requests[index];
  }

  void add(WorkRequestTable table, int entry, int length, boolean last) {
    Request request = requests[count++];
    request.entry = entry;
    request.address = table.dataReference(entry);
    request.length = length;
    request.done = 0;
    request.completionAddress = table.completionAddress(entry);
    request.context = table.context(entry);
    request.last = last;
    request.flushed = false;
  }

  /** Removes the oldest, which is good until the next is added. */
  Request remove() {
    Request oldest = requests[0];
    System.arraycopy(requests, 1, requests, 0, requests.length - 1);
    requests[requests.length - 1] = oldest;
    count--;
    return oldest;
  }

  void clear() {
    count = 0;
  }

  boolean isFlushedAt(int index) {
    return index < count && requests[index].flushed;
  }

  /** How many requests from one on a packet can span: up to the first that is a last one. */
  int reach(int from, boolean concatenates) {
    int to = from;
    while (to < count) {
      if (requests[to++].last || !concatenates) {
        break;
      }
    }
    return to - from;
  }

  /** The bytes left in some requests. */
  int remaining(int from, int number) {
    int bytes = 0;
    for (int i = from; i < from + number; i++) {
      bytes += requests[i].remaining();
    }
    return bytes;
  }

  @Override
  public void exchange(State state) {
    count = state.field("count", count);
    for (int i = 0; i < count; i++) {
      state.part(Integer.toString(i), requests[i]::exchange);
    }
  }
}
