package dev.sec2410.internal.core.cpu;

/**
 * Which words of a memory hold decoded instructions, for an engine whose stores bypass its
 * watchers. An element is 0 if there is none.
 */
public final class CodeMarks {
  /** As many words as one instruction can store. */
  private static final int REACH = 16;

  /** By word: the instructions that overlap it. */
  public final byte[] in;

  /** By word: those that a store of any length from there could overlap. */
  public final byte[] from;

  CodeMarks(int bytes) {
    in = new byte[(bytes + 3) / 4];
    from = new byte[in.length];
  }

  /** Counts an instruction, with 1, or takes it back, with -1. */
  void count(int offset, int size, int change) {
    int first = offset / 4;
    for (int word = Math.max(first - REACH, 0); word <= (offset + size - 1) / 4; word++) {
      from[word] = (byte) (from[word] + change);
      in[word] = (byte) (in[word] + (word >= first ? change : 0));
    }
  }
}
