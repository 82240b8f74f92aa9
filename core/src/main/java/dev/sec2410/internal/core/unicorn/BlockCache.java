package dev.sec2410.internal.core.unicorn;

import dev.sec2410.internal.core.cpu.CodeCache;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The blocks of one Unicorn instance, by address, size and ITSTATE. */
final class BlockCache {
  private static final int BUCKETS = 4096;

  /** Unicorn never frees translated code, and crashes when its 1 GiB buffer is full. */
  private static final int MOST_TRANSLATED_BYTES = 1 << 19;

  /** What any block costs Unicorn, in bytes of Thumb code. */
  private static final int BLOCK_OVERHEAD = 8;

  private final CodeCache code;
  private final @Nullable Block[] buckets = new Block[BUCKETS];
  private boolean outdated;
  private int translatedBytes;

  BlockCache(CodeCache code) {
    this.code = code;
    code.onInvalidation((memory, offset) -> outdated = true);
  }

  @Nullable Block find(int address, int bytes, int itState) {
    for (Block block = buckets[bucket(address)]; block != null; block = block.next) {
      if (block.address == address && block.bytes == bytes && block.itState == itState) {
        return block;
      }
    }
    return null;
  }

  Block add(int address, int bytes, int itState, NativeCore core) {
    Block block = new Block(address, bytes, itState, code, core);
    block.next = buckets[bucket(address)];
    buckets[bucket(address)] = block;
    translatedBytes += bytes + BLOCK_OVERHEAD;
    return block;
  }

  private static int bucket(int address) {
    return (address >>> 1) & (BUCKETS - 1);
  }

  /** Unicorn has dropped some code. Each block is counted again when it is next met. */
  void noteDiscard() {
    outdated = true;
  }

  /** Whether code has changed, so that Unicorn must stop at the next boundary. */
  boolean isOutdated() {
    return outdated;
  }

  /** Whether Unicorn has translated so much that it should be replaced. */
  boolean isFull() {
    return translatedBytes > MOST_TRANSLATED_BYTES;
  }

  void dropIfOutdated() {
    if (outdated) {
      Arrays.fill(buckets, null);
      outdated = false;
    }
  }

  /** Forgets everything, for a new Unicorn. */
  void clear() {
    Arrays.fill(buckets, null);
    translatedBytes = 0;
  }
}
