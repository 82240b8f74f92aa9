package dev.sec2410;

import dev.sec2410.internal.smartcard.host.Host;
import java.util.Optional;

/** What {@link ReaderHost#status} has found. */
public final class ReaderStatus {
  /** The state of the slot. */
  public enum State {
    /** The firmware gave CCID's reserved code. */
    UNKNOWN,
    ABSENT,
    /** A card is in, and has no power. */
    INACTIVE,
    ACTIVE
  }

  private final String name;
  private final State state;
  private final Optional<ReaderHost.Protocol> protocol;
  private final Optional<Atr> atr;
  private final long removals;

  ReaderStatus(Host host) {
    String version = host.version();
    name = version.isEmpty() ? "CCID reader" : version;
    state = State.valueOf(host.slot().name());
    protocol = ReaderHost.Protocol.of(host.protocol());
    atr = host.atr().map(answer -> Atr.of(answer.bytes()));
    removals = host.removals();
  }

  /** Returns what the firmware calls itself, or {@code CCID reader} if it does not say. */
  public String name() {
    return name;
  }

  /** Returns whether a card is in, and has power. */
  public State state() {
    return state;
  }

  /** Returns the protocol of an active card, once one has been selected. */
  public Optional<ReaderHost.Protocol> protocol() {
    return protocol;
  }

  /** Returns the ATR of an active card. */
  public Optional<Atr> atr() {
    return atr;
  }

  /** Returns how often the firmware has shown a card and then none, by notice or in an answer. */
  public long removals() {
    return removals;
  }

  @Override
  public String toString() {
    return name
        + ": "
        + state
        + protocol.map(known -> ", " + known).orElse("")
        + atr.map(known -> ", ATR " + known).orElse("");
  }
}
