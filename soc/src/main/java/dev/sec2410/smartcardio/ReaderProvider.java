package dev.sec2410.smartcardio;

import dev.sec2410.ReaderHost;
import java.security.NoSuchAlgorithmException;
import java.security.Provider;
import java.security.Security;
import java.util.ArrayList;
import java.util.List;
import javax.smartcardio.TerminalFactory;

/**
 * Shows readers to code that uses {@code javax.smartcardio}, as terminals of the type PC/SC.
 *
 * <pre>{@code
 * try (ReaderProvider provider = new ReaderProvider(ReaderHost.overUart(chip)).install()) {
 *   CardTerminal terminal = TerminalFactory.getDefault().terminals().list().get(0);
 * }
 * }</pre>
 *
 * <p>A chip runs only within the host code's calls, and time-outs count its time. Any threads may
 * make those calls.
 */
public final class ReaderProvider extends Provider implements AutoCloseable {
  private static final long serialVersionUID = 1;
  private static final String NAME = "SEC2410";

  /** The JDK chooses its default factory once, and any use of that class would make it choose. */
  private static final boolean REACHES_DEFAULT = DefaultRelay.becomeDefault();

  private final transient Turns turns = new Turns();

  /** The terminals are named {@code SEC2410 0}, {@code SEC2410 1} and so on. */
  public ReaderProvider(ReaderHost... readers) {
    super(NAME, "1", "Card readers on emulated SEC2410 chips");
    List<ReaderTerminal> terminals = new ArrayList<>();
    for (ReaderHost reader : readers) {
      terminals.add(new ReaderTerminal(NAME + " " + terminals.size(), reader, turns));
    }
    putService(new TerminalService(this, () -> new ReaderTerminals(terminals)));
  }

  /** Returns a factory of these terminals, which needs no {@link #install}. */
  public TerminalFactory terminalFactory() {
    try {
      return TerminalFactory.getInstance(TerminalService.PC_SC, null, this);
    } catch (NoSuchAlgorithmException error) {
      throw new IllegalStateException("this provider's service has been removed", error);
    }
  }

  /**
   * Makes these the terminals of {@link TerminalFactory#getDefault}, and of any factory that is
   * asked for as PC/SC, until {@link #close}.
   *
   * @throws IllegalStateException if one is installed already, or if {@link TerminalFactory} was
   *     used before any provider of this class was made
   */
  public ReaderProvider install() {
    if (!REACHES_DEFAULT) {
      throw new IllegalStateException(
          "TerminalFactory had chosen its default before the first ReaderProvider was made; make"
              + " one earlier, or give the host code terminalFactory()");
    } else if (Security.insertProviderAt(this, 1) < 0) {
      throw new IllegalStateException("a ReaderProvider is installed already; close it first");
    }
    return this;
  }

  /**
   * Runs an action on the chips, such as inserting a card, while host code in other threads waits.
   * A chip is not safe for two threads at once.
   */
  public void betweenCalls(Runnable action) {
    turns.between(action);
  }

  /** Uninstalls it, and fails each later or waiting call of its terminals. The chips stay open. */
  @Override
  @SuppressWarnings("ReferenceEquality")
  public void close() {
    turns.end();
    if (Security.getProvider(NAME) == this) {
      Security.removeProvider(NAME);
    }
  }
}
