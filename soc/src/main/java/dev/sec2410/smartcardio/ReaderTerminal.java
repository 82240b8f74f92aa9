package dev.sec2410.smartcardio;

import dev.sec2410.ReaderAttribute;
import dev.sec2410.ReaderHost;
import dev.sec2410.ReaderHost.Protocol;
import dev.sec2410.ReaderStatus;
import java.time.Duration;
import java.util.Locale;
import java.util.Set;
import javax.smartcardio.Card;
import javax.smartcardio.CardException;
import javax.smartcardio.CardTerminal;
import org.jspecify.annotations.Nullable;

/** One reader, which has one connection at most. */
final class ReaderTerminal extends CardTerminal {
  private static final String ANY = "*";

  private final String name;
  private final ReaderHost reader;
  private final Turns turns;
  private @Nullable Connection connection;

  ReaderTerminal(String name, ReaderHost reader, Turns turns) {
    this.name = name;
    this.reader = reader.withoutGetResponse();
    this.turns = turns;
  }

  @Override
  public String getName() {
    return name;
  }

  @Override
  public Card connect(String protocol) throws CardException {
    Set<Protocol> acceptable =
        switch (protocol.toUpperCase(Locale.ROOT)) {
          case ANY -> Set.of(Protocol.T0, Protocol.T1);
          case "T=0" -> Set.of(Protocol.T0);
          case "T=1" -> Set.of(Protocol.T1);
          case Connection.DIRECT -> Set.of();
          default ->
              throw new IllegalArgumentException(
                  "the protocol '" + protocol + "' is none of *, T=0, T=1 and direct");
        };
    return turns.take(
        () -> {
          if (connection == null || !connection.stillHolds()) {
            connection = new Connection(reader, turns, acceptable);
          } else if (!protocol.equals(ANY)
              && !protocol.equalsIgnoreCase(connection.getProtocol())) {
            throw new CardException(
                "There is a connection in " + connection.getProtocol() + " already.");
          }
          return connection;
        });
  }

  @Override
  public boolean isCardPresent() throws CardException {
    return turns.take(() -> reader.attribute(ReaderAttribute.ICC_PRESENCE));
  }

  ReaderStatus status() throws CardException {
    return turns.take(reader::status);
  }

  @Override
  public boolean waitForCardPresent(long millis) throws CardException {
    return await(true, new Timeout(millis));
  }

  @Override
  public boolean waitForCardAbsent(long millis) throws CardException {
    return await(false, new Timeout(millis));
  }

  private boolean await(boolean present, Timeout timeout) throws CardException {
    while (!await(present, timeout.nextSlice())) {
      if (timeout.hasPassed()) {
        return false;
      }
    }
    return true;
  }

  boolean await(boolean present, Duration slice) throws CardException {
    return turns.take(() -> reader.awaitCard(present, slice));
  }

  @Override
  public String toString() {
    return "PC/SC terminal " + name;
  }
}
