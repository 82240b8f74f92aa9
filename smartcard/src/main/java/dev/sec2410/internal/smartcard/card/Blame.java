package dev.sec2410.internal.smartcard.card;

import dev.sec2410.internal.core.diagnostic.Diagnostics;
import dev.sec2410.internal.core.diagnostic.Problem;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import java.util.Set;

/** Keeps a card from blaming the reader for what faults have done since the card's last reset. */
final class Blame implements Diagnostics, Stateful {
  /** The rules whose figures a reader learns from the ATR and the PPS response. */
  private static final Set<Problem> LEARNT =
      Set.of(Problems.GUARD_TIME, Problems.GUARD_MARGIN, Problems.CLOCK_RATE, Problems.CLOCK_STOP);

  private final Diagnostics diagnostics;
  private boolean upset;
  private boolean misled;

  Blame(Diagnostics diagnostics) {
    this.diagnostics = diagnostics;
  }

  /** The two sides may now disagree on what was said, and on whose turn it is. */
  void upset() {
    upset = true;
  }

  /** The reader may have taken wrong parameters from the card. */
  void mislead() {
    misled = true;
  }

  boolean isUpset() {
    return upset;
  }

  void forget() {
    upset = false;
    misled = false;
  }

  @Override
  public void report(Problem problem, String message) {
    boolean excused =
        (upset && problem.equals(Problems.BAD_PPS)) || (misled && LEARNT.contains(problem));
    if (!excused) {
      diagnostics.report(problem, message);
    }
  }

  @Override
  public void exchange(State state) {
    upset = state.field("upset", upset);
    misled = state.field("misled", misled);
  }
}
