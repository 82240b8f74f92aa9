package dev.sec2410.internal.core.coverage;

import dev.sec2410.internal.core.cpu.Executed.Way;
import dev.sec2410.internal.core.dwarf.Sequence;
import dev.sec2410.internal.core.image.CodeBytes;
import dev.sec2410.internal.core.isa.Instruction;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** How often each instruction of one image has gone each way. It allocates only for new places. */
final class Counters {
  private static final int PAGE_BITS = 10;
  private static final int SLOTS = 1 << (PAGE_BITS - 1);
  private static final int WAYS = Way.values().length;
  private static final long[] NO_CASES = {};

  private final class Page {
    /** With the first of the next page, for an instruction that lies across both. */
    final int[] halfwords = new int[SLOTS + 1];

    final long[] counts = new long[SLOTS * WAYS];

    /** For a branch by a table: each target so far, followed by its count. */
    final long[][] cases = new long[SLOTS][];

    Page(long base) {
      Arrays.setAll(halfwords, slot -> code.read(base + 2L * slot, 2));
      Arrays.fill(cases, NO_CASES);
    }
  }

  private final CodeBytes code;
  private final long[] pageNumbers;
  private final @Nullable Page[] pages;
  private long latestNumber = -1;
  private @Nullable Page latest;

  Counters(CodeBytes code, List<Sequence> sequences) {
    this.code = code;
    pageNumbers =
        sequences.stream()
            .flatMapToLong(
                each -> LongStream.rangeClosed(each.start() >> PAGE_BITS, each.end() >> PAGE_BITS))
            .distinct()
            .toArray();
    pages = new Page[pageNumbers.length];
  }

  private static int slotOf(long address) {
    return (int) (address >> 1) & (SLOTS - 1);
  }

  @SuppressWarnings("EnumOrdinal") // Any order will do.
  private static int counterOf(long address, Way way) {
    return slotOf(address) * WAYS + way.ordinal();
  }

  /** Counts an instruction, unless it is other code that has been put in the image's place. */
  void add(long address, Instruction instruction, Way way, long times, long next) {
    if (address >> PAGE_BITS != latestNumber) {
      turnTo(address >> PAGE_BITS);
    }
    Page page = latest;
    if (page == null) {
      return;
    }
    int slot = slotOf(address);
    int first = page.halfwords[slot];
    int expected = instruction.size() == 2 ? first : first << 16 | page.halfwords[slot + 1];
    if (instruction.encoding() == expected) {
      page.counts[counterOf(address, way)] += times;
      if (way == Way.BRANCHED && JumpTable.isBranchByTable(instruction)) {
        page.cases[slot] = withHit(page.cases[slot], next);
      }
    }
  }

  private void turnTo(long number) {
    int index = Arrays.binarySearch(pageNumbers, number);
    if (index >= 0 && pages[index] == null) {
      pages[index] = new Page(number << PAGE_BITS);
    }
    latest = index < 0 ? null : pages[index];
    latestNumber = number;
  }

  private static long[] withHit(long[] cases, long target) {
    int index = indexOf(cases, target);
    long[] room = index < cases.length ? cases : Arrays.copyOf(cases, index + 2);
    room[index] = target;
    room[index + 1]++;
    return room;
  }

  private static int indexOf(long[] cases, long target) {
    int index = 0;
    while (index < cases.length && cases[index] != target) {
      index += 2;
    }
    return index;
  }

  private @Nullable Page pageOf(long address) {
    int index = Arrays.binarySearch(pageNumbers, address >> PAGE_BITS);
    return index < 0 ? null : pages[index];
  }

  long count(long address, Way way) {
    Page page = pageOf(address);
    return page == null ? 0 : page.counts[counterOf(address, way)];
  }

  /** How often it has run, without failing its IT condition. */
  long executed(long address) {
    return count(address, Way.STRAIGHT) + count(address, Way.BRANCHED);
  }

  long reached(long address) {
    return executed(address) + count(address, Way.SKIPPED);
  }

  /** How often a branch by a table has gone to a target. */
  long cases(long address, long target) {
    Page page = pageOf(address);
    long[] cases = page == null ? NO_CASES : page.cases[slotOf(address)];
    int index = indexOf(cases, target);
    return index < cases.length ? cases[index + 1] : 0;
  }
}
