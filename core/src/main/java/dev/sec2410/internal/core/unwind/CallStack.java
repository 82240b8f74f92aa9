package dev.sec2410.internal.core.unwind;

import java.util.List;

/**
 * The calls in progress at one moment, the innermost first.
 *
 * @param gap why the callers of the last frame are unknown; empty if it has none
 */
public record CallStack(List<Frame> frames, String gap) {
  /**
   * One call in progress.
   *
   * @param address where it goes on
   * @param calling whether that is a return address, so that the call lies just before it
   * @param interruptedBy the exception whose handler the frame before belongs to, or 0
   * @param guessed whether it comes from LR alone, which may be stale
   */
  public record Frame(int address, boolean calling, int interruptedBy, boolean guessed) {
    /** An address within its present instruction. */
    public int place() {
      return calling ? address - 2 : address;
    }
  }
}
