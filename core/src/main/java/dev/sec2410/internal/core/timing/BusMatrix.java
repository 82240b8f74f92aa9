package dev.sec2410.internal.core.timing;

import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;

/**
 * When the core's buses are taken, and its write buffer. A transfer has an address cycle, and a
 * data cycle that its wait states lengthen. The last cycle of one is the address cycle of the next.
 * Only the System bus has wait states.
 */
final class BusMatrix implements Stateful {
  static final long NO_FETCH = Long.MIN_VALUE;

  private static final Port[] PORTS = Port.values();

  // Of the latest data access.
  private Port port = Port.CODE;
  private int arbiter = CodeMemories.NO_ARBITER;
  private long firstAddressAt;
  private long nextAddressAt;

  /** Of the access in progress. */
  private int readAfterWrite;

  /** The first cycle in which the System bus takes another address. */
  private long systemFreeAt;

  /** The last cycle of the latest store. */
  private long drainedAt;

  /** The address cycle of a fetch, only while its device hears it begin. */
  long fetchBeginsAt = NO_FETCH;

  /**
   * Starts a data access.
   *
   * @param earliest the cycle in which the core offers its first address
   * @param readsBehindStore whether it is a load directly after a store that was left to the buffer
   */
  void begin(Port via, int memory, long earliest, boolean readsBehindStore) {
    long address =
        switch (via) {
          case CODE -> earliest;
          case SYSTEM -> Math.max(earliest, systemFreeAt);
          case PRIVATE -> Math.max(earliest, drainedAt - 1); // It cannot end before the store.
        };
    // Rule 6. Behind DCode, each memory has its own (datasheet 4.11).
    boolean sameSlave = via == port && (via != Port.CODE || memory == arbiter);
    readAfterWrite = readsBehindStore && sameSlave && address == earliest ? 1 : 0;
    port = via;
    arbiter = via == Port.CODE ? memory : CodeMemories.NO_ARBITER;
    firstAddressAt = address;
    nextAddressAt = address;
  }

  /** Makes the access's next transfer, and returns its last cycle. */
  long transfer(int waitStates, boolean stores) {
    nextAddressAt += 1 + waitStates;
    long end = nextAddressAt + readAfterWrite;
    if (port == Port.SYSTEM) {
      systemFreeAt = end;
    }
    if (stores) {
      drainedAt = Math.max(drainedAt, end);
    }
    return end;
  }

  Port port() {
    return port;
  }

  long nextAddressAt() {
    return nextAddressAt;
  }

  long drainedAt() {
    return drainedAt;
  }

  long systemFreeAt() {
    return systemFreeAt;
  }

  /** Rule 29: whether DCode has a memory in a cycle, so that ICode must wait (datasheet 4.9). */
  boolean dataHolds(int memory, long cycle) {
    return cycle < nextAddressAt
        && cycle >= firstAddressAt
        && memory == arbiter
        && port == Port.CODE;
  }

  /** A fetch takes the System bus, which is free, in a cycle. Returns its last cycle. */
  long fetch(long cycle, int waitStates) {
    systemFreeAt = cycle + 1 + waitStates;
    return systemFreeAt;
  }

  /** Forgets a fetch that would last beyond a cycle. */
  void abandonFetch(long cycle) {
    systemFreeAt = Math.min(systemFreeAt, cycle);
  }

  /** Moves the System bus's fetch into a later iteration of a loop that accesses no data. */
  void postponeFetch(long cycles) {
    systemFreeAt += cycles;
  }

  /**
   * Drops what cannot matter from a cycle on.
   *
   * @param followed whether the next access may still overlap the latest one, or queue behind it
   */
  void forgetBefore(long cycle, boolean followed) {
    if (!followed && nextAddressAt <= cycle) {
      port = Port.CODE;
      arbiter = CodeMemories.NO_ARBITER;
    }
    firstAddressAt = Math.max(firstAddressAt, cycle);
    nextAddressAt = Math.max(nextAddressAt, cycle);
    systemFreeAt = Math.max(systemFreeAt, cycle);
    drainedAt = Math.max(drainedAt, cycle);
  }

  void exchange(Shape.Pass shape) {
    port = shape.choice(port, PORTS);
    arbiter = shape.value(arbiter);
    firstAddressAt = shape.time(firstAddressAt);
    nextAddressAt = shape.time(nextAddressAt);
    systemFreeAt = shape.time(systemFreeAt);
    drainedAt = shape.time(drainedAt);
  }

  /** The last cycle for which it has plans. */
  long horizon() {
    return Math.max(Math.max(firstAddressAt, nextAddressAt), Math.max(systemFreeAt, drainedAt));
  }

  @Override
  public void exchange(State state) {
    port = state.field("port", port);
    arbiter = state.field("arbiter", arbiter);
    firstAddressAt = state.field("firstAddressAt", firstAddressAt);
    nextAddressAt = state.field("nextAddressAt", nextAddressAt);

    systemFreeAt = state.field("systemFreeAt", systemFreeAt);
    drainedAt = state.field("drainedAt", drainedAt);
  }
}
