package dev.sec2410.internal.core.timing;

import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;

/**
 * The prefetch buffer and its requests. A word requested in one cycle is on the bus in the next and
 * can be decoded in the one after. Cycles count from when the latest instruction entered Execute.
 */
final class FetchUnit implements Stateful {
  private static final int WORD = 2;
  private static final int CAPACITY = 6;

  /** Halfwords in the buffer, and halfwords that arrive next cycle. */
  private int buffered;

  private int arriving;

  /** The next word holds one useful halfword, as a target is at 4k+2 (rule 22). */
  private boolean halfWordNext;

  /** A request waits behind a data access and cannot be withdrawn (rule 30). */
  private boolean requestWaiting;

  /** A taken early branch still occupies a word of the buffer during cycle 0. */
  private boolean branchHoldsWord;

  private int firstCycle;
  private int dataFrom;
  private int dataUntil;

  /** Whether the next instruction was already in the buffer when the latest one left Decode. */
  private boolean nextWasBuffered;

  /**
   * Runs until an instruction has been decoded and may enter Execute, and returns that cycle.
   *
   * @param earliest the first cycle in which Execute accepts it
   * @param overlapCycle one cycle before that in which it is accepted too, or 0
   * @param blockedUntil fetch does not look ahead before this cycle (rules 27 and 28)
   * @param early whether it is a branch that redirects fetch from Decode (rule 18)
   * @param target of such a branch, if it is taken
   */
  int feed(
      int halfwords,
      int earliest,
      int overlapCycle,
      int blockedUntil,
      boolean early,
      boolean taken,
      int target) {
    boolean decoded = false;
    boolean uselessRequest = false;
    int cycle = 0;
    int seen;
    do {
      if (branchHoldsWord && cycle == 1) {
        buffered -= WORD;
      }
      boolean decodesNow = !decoded && !(branchHoldsWord && cycle == 0) && buffered >= halfwords;
      decoded |= decodesNow;
      if (decodesNow && early && taken) {
        uselessRequest = requestWaiting;
        redirect(target);
        buffered = WORD;
      }
      // Rule 26: the instruction that enters Decode counts as gone.
      int leaving = decodesNow && cycle >= blockedUntil ? halfwords : 0;
      boolean hasRoom = cycle >= firstCycle && buffered + arriving - leaving <= CAPACITY - WORD;
      boolean slotWasted = decodesNow && early && !taken; // rule 19
      int requested = 0;
      if (cycle >= dataFrom && cycle < dataUntil) { // rule 29
        requestWaiting |= hasRoom && !uselessRequest;
      } else if (uselessRequest) {
        uselessRequest = false;
      } else if (requestWaiting || (hasRoom && !slotWasted)) {
        requested = halfWordNext ? 1 : WORD;
        halfWordNext = false;
        requestWaiting = false;
      }
      seen = buffered;
      buffered += arriving;
      arriving = requested;
      cycle++;
    } while (!decoded || (cycle < earliest && cycle != overlapCycle));

    nextWasBuffered = seen >= 2;
    branchHoldsWord = early && taken;
    if (!branchHoldsWord) {
      buffered -= halfwords;
    }
    firstCycle = 0;
    yieldToData(0, 0);
    return cycle;
  }

  boolean nextWasBuffered() {
    return nextWasBuffered;
  }

  /** Rule 16: a folded IT leaves the buffer without a cycle of its own. */
  void dropFoldedIt() {
    buffered--;
  }

  /** The latest instruction's data beats occupy the memory that is being fetched from. */
  void yieldToData(int from, int until) {
    dataFrom = from;
    dataUntil = until;
  }

  /** Empties the buffer, and starts to fetch a target in the given cycle. */
  void restart(int target, int cycle) {
    redirect(target);
    branchHoldsWord = false;
    firstCycle = cycle;
  }

  private void redirect(int target) {
    buffered = 0;
    arriving = 0;
    requestWaiting = false;
    halfWordNext = (target & 2) != 0;
  }

  @Override
  public void exchange(State state) {
    buffered = state.field("buffered", buffered);
    arriving = state.field("arriving", arriving);
    halfWordNext = state.field("halfWordNext", halfWordNext);
    requestWaiting = state.field("requestWaiting", requestWaiting);
    branchHoldsWord = state.field("branchHoldsWord", branchHoldsWord);
    firstCycle = state.field("firstCycle", firstCycle);
    dataFrom = state.field("dataFrom", dataFrom);
    dataUntil = state.field("dataUntil", dataUntil);
    nextWasBuffered = state.field("nextWasBuffered", nextWasBuffered);
  }
}
