package dev.sec2410.internal.smartcard.card;

import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;

/**
 * Measures the time before each of the reader's characters. Where ISO/IEC 7816-3 and what readers
 * are told to do disagree, only a time too short for both is misuse.
 */
final class GuardCheck implements Stateful {
  private enum Previous {
    NONE,
    READERS,
    CARDS,
    CARDS_IN_BLOCK,
    /** The card has talked over the reader, which is not to blame for the gaps that follow. */
    COLLISION
  }

  private static final int BGT = 22;

  private final Framing framing;
  private final Blame blame;
  private Previous previous = Previous.NONE;
  private long start;
  private long etu;
  private long extraGuard;

  GuardCheck(Framing framing, Blame blame) {
    this.framing = framing;
    this.blame = blame;
  }

  void forget() {
    previous = Previous.NONE;
  }

  /** The position of the last start bit in either direction. */
  long lastStart() {
    return start;
  }

  /** The position at which the last character's guard time ends. */
  long idleFrom() {
    return start + 12 * etu;
  }

  void cardBegan(long position) {
    if (previous == Previous.COLLISION || (previous == Previous.READERS && talksOver(position))) {
      note(Previous.COLLISION, position);
    } else {
      note(framing.blocks ? Previous.CARDS_IN_BLOCK : Previous.CARDS, position);
    }
  }

  /** After a fault, the reader may be in mid-message until its next character is overdue. */
  private boolean talksOver(long position) {
    long gap = position - start;
    return (framing.blocks && gap < BGT * etu)
        || (blame.isUpset() && gap < framing.guardTime() + etu);
  }

  /** A fault has left the two sides with different ideas of where the last character lies. */
  void loseTrack() {
    previous = Previous.COLLISION;
  }

  void readerBegan(long position) {
    long gap = position - start;
    switch (previous) {
      case NONE, COLLISION -> {}
      // The datasheet's table 13.1 gives T=1 an etu less than the standard does.
      case READERS ->
          check(
              gap,
              framing.guardTime() - (framing.blocks && !framing.leastGuard ? etu : 0),
              framing.guardTime(),
              "its previous one",
              "SC.EGT (N in T=0, N + 1 in T=1)");
      // The standard asks for the guard time, and EMV for 16 etu whatever N is.
      case CARDS ->
          check(
              gap,
              Math.min(12 * etu + extraGuard, 16 * etu),
              Math.max(12 * etu + extraGuard, 16 * etu),
              "the card's last one",
              "SC.BGT");
      case CARDS_IN_BLOCK -> check(gap, BGT * etu, BGT * etu, "the card's last one", "SC.BGT");
    }
    // The card may take any bit of the reader's next character for its start.
    long free = BGT * etu + (blame.isUpset() ? extraGuard : 0);
    boolean stillColliding = previous == Previous.COLLISION && isShort(gap, free);
    note(stillColliding ? Previous.COLLISION : Previous.READERS, position);
  }

  private void note(Previous whose, long position) {
    previous = whose;
    start = position;
    etu = framing.etu;
    extraGuard = framing.extraGuard;
  }

  private void check(long gap, long least, long safe, String since, String register) {
    if (isShort(gap, safe)) {
      blame.report(
          isShort(gap, least) ? Problems.GUARD_TIME : Problems.GUARD_MARGIN,
          "the reader began a character "
              + etus(gap)
              + " etu after "
              + since
              + "; the card needs "
              + etus(safe)
              + " etu.\nSet "
              + register
              + ", write SC.PRM, and enable the guard timer with SC.ICR.ENG.");
    }
  }

  /** An edge may be 0.2 etu off (7.2), and the nearest rate that a reader can make 0.4%. */
  private boolean isShort(long gap, long needed) {
    return gap < needed - etu / 5 - needed / 250;
  }

  private String etus(long steps) {
    return Words.decimal(Math.round(10.0 * steps / etu) / 10.0);
  }

  @Override
  public void exchange(State state) {
    previous = state.field("previous", previous);
    start = state.field("start", start);
    etu = state.field("etu", etu);
    extraGuard = state.field("extraGuard", extraGuard);
  }
}
