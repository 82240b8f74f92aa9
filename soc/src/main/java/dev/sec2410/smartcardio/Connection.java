package dev.sec2410.smartcardio;

import dev.sec2410.Atr;
import dev.sec2410.ReaderException;
import dev.sec2410.ReaderException.Reason;
import dev.sec2410.ReaderHost;
import dev.sec2410.ReaderHost.CardAction;
import dev.sec2410.ReaderHost.Protocol;
import dev.sec2410.ReaderStatus;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import javax.smartcardio.ATR;
import javax.smartcardio.Card;
import javax.smartcardio.CardChannel;
import javax.smartcardio.CardException;
import org.jspecify.annotations.Nullable;

/** A connection to a card, or to the reader alone. */
final class Connection extends Card {
  static final String DIRECT = "DIRECT";

  /** Host code on Windows computes SCARD_CTL_CODE(3400) and (3500) in that system's way. */
  private static final Map<Integer, Integer> WINDOWS_CODES =
      Map.of(0x31_3520, ReaderHost.GET_FEATURE_REQUEST, 0x31_36B0, ReaderHost.ESCAPE);

  private enum State {
    CONNECTED,
    REMOVED,
    DISCONNECTED
  }

  private final ReaderHost reader;
  private final Turns turns;
  private final Optional<Protocol> protocol;
  private final ATR atr;
  private final long removals;
  private final Channel basicChannel;
  private volatile State state = State.CONNECTED;
  private @Nullable Thread owner;

  /** Connects, within a turn. Without protocols, that is to the reader alone. */
  Connection(ReaderHost reader, Turns turns, Set<Protocol> acceptable) {
    this.reader = reader;
    this.turns = turns;
    reader.disconnect();
    if (acceptable.isEmpty()) {
      reader.connectToReader();
      protocol = Optional.empty();
    } else {
      protocol = Optional.of(reader.connect(CardAction.NO_RESET, acceptable));
    }
    ReaderStatus status = reader.status();
    atr = new ATR(status.atr().map(Atr::bytes).orElse(new byte[0]));
    removals = status.removals();
    basicChannel = new Channel(this, 0);
  }

  /** Asks the reader, within a turn. A card that has lost its power counts as removed. */
  boolean stillHolds() {
    if (state == State.CONNECTED && protocol.isPresent()) {
      ReaderStatus status = reader.status();
      if (!reader.isConnected() || !status.protocol().equals(protocol)) {
        state = State.REMOVED;
      }
    }
    return state == State.CONNECTED;
  }

  private boolean hasBeenOut() {
    return reader.status().removals() != removals;
  }

  void requireConnected() {
    if (state != State.CONNECTED) {
      throw new IllegalStateException(
          state == State.REMOVED ? "the card has been removed" : "the card has been disconnected");
    }
  }

  /** Uses the reader in a turn, if this thread may. */
  <T> T use(Use<T> use) throws CardException {
    requireConnected();
    return turns.take(
        () -> {
          requireConnected();
          if (owner != null && !owner.equals(Thread.currentThread())) {
            throw new CardException("The thread " + owner.getName() + " has exclusive access.");
          }
          try {
            return use.apply(reader);
          } catch (ReaderException failure) {
            if (protocol.isPresent()
                && (failure.reason() == Reason.NO_CARD
                    || (failure.reason() == Reason.NOT_READY && hasBeenOut()))) {
              state = State.REMOVED;
            }
            throw failure;
          }
        });
  }

  /** Something that is done with the reader. */
  interface Use<T> {
    T apply(ReaderHost reader) throws CardException;
  }

  boolean isT0() {
    return protocol.equals(Optional.of(Protocol.T0));
  }

  @Override
  public ATR getATR() {
    return atr;
  }

  @Override
  public String getProtocol() {
    return protocol.isEmpty() ? DIRECT : isT0() ? "T=0" : "T=1";
  }

  @Override
  public CardChannel getBasicChannel() {
    requireConnected();
    return basicChannel;
  }

  @Override
  public CardChannel openLogicalChannel() throws CardException {
    return Channel.open(this);
  }

  @Override
  public void beginExclusive() throws CardException {
    use(
        unused -> {
          if (owner != null) {
            throw new CardException("This thread has exclusive access already.");
          }
          owner = Thread.currentThread();
          return this;
        });
  }

  @Override
  public void endExclusive() throws CardException {
    requireConnected();
    turns.between(
        () -> {
          if (!Thread.currentThread().equals(owner)) {
            throw new IllegalStateException("this thread has no exclusive access");
          }
          owner = null;
        });
  }

  @Override
  public byte[] transmitControlCommand(int code, byte[] command) throws CardException {
    Objects.requireNonNull(command);
    int ownCode = WINDOWS_CODES.getOrDefault(code, code);
    return use(
        it -> {
          if (ownCode == ReaderHost.ESCAPE && command.length == 0) {
            throw new CardException("An escape needs at least one byte.");
          }
          return it.control(ownCode, command);
        });
  }

  @Override
  public void disconnect(boolean reset) throws CardException {
    if (state == State.CONNECTED) {
      use(
          it -> {
            state = State.DISCONNECTED;
            it.disconnect(reset && !hasBeenOut() ? CardAction.WARM_RESET : CardAction.NO_RESET);
            return this;
          });
    }
  }

  @Override
  public String toString() {
    return "PC/SC card, protocol " + getProtocol() + ", " + state;
  }
}
