package dev.sec2410.internal.peripherals.transport;

import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import java.util.Arrays;

/**
 * A packet on its way between an endpoint's wire and the bus. The wire sets its pace: the master
 * moves a FIFO's worth whenever that much has arrived, or has room.
 */
final class Piece implements Stateful {
  /** The elasticity FIFO: 16 words (figure 18.1). */
  static final int FIFO_BYTES = 64;

  static final int MOST_BYTES = 4096;

  /** Where a piece stands. */
  enum Phase {
    NONE,
    /** The start of a sink's next packet is fetched, before anybody asks for it (16.1.6). */
    PREFETCH,
    ON_WIRE,
    /** The wire is done with it, and it counts once the bus is too. */
    ACCEPTED,
    /** The wire has found it damaged. The bus still moves it, but it does not count. */
    DAMAGED
  }

  byte[] bytes = {};
  Phase phase = Phase.NONE;
  int length;
  int moved;

  /** How far the bus works ahead of the wire, in bytes. Behind it, if negative. */
  private int lead;

  private long start;
  private long cycles;

  /** Keeps what has been moved. */
  void begin(Phase newPhase, int newLength, int newLead, long now, long duration) {
    if (bytes.length < newLength) {
      bytes = Arrays.copyOf(bytes, Math.min(MOST_BYTES, 2 * newLength));
    }
    phase = newPhase;
    length = newLength;
    moved = Math.min(moved, newLength);
    lead = newLead;
    start = now;
    cycles = duration;
  }

  void clear() {
    phase = Phase.NONE;
    length = 0;
    moved = 0;
  }

  boolean isInHand() {
    return phase == Phase.ON_WIRE || phase == Phase.ACCEPTED || phase == Phase.DAMAGED;
  }

  boolean isMoving() {
    return moved < length;
  }

  int nextBurstBytes() {
    return Math.min(FIFO_BYTES, length - moved);
  }

  /** The edge from which the next burst can go, while it is moving. */
  long nextBurstAt() {
    if (phase != Phase.ON_WIRE) {
      return 0;
    }
    return start + cycles * Math.max(0, Math.min(moved - lead, length)) / length;
  }

  @Override
  public void exchange(State state) {
    // A sink has only what it has fetched.
    byte[] saved = state.field("bytes", Arrays.copyOf(bytes, lead < 0 ? length : moved));
    length = (int) state.field("length", length, 0, Character.MAX_VALUE);
    if (state.restoring()) {
      bytes = Arrays.copyOf(saved, Math.min(length, MOST_BYTES));
    }
    phase = state.field("phase", phase);
    moved = (int) state.field("moved", moved, 0, Character.MAX_VALUE);
    lead = state.field("lead", lead);
    start = state.field("start", start);
    cycles = state.field("cycles", cycles);
  }
}
