package dev.sec2410.internal.peripherals.spi;

import static dev.sec2410.internal.peripherals.spi.FlashFaultTypes.ADDRESS;
import static dev.sec2410.internal.peripherals.spi.FlashFaultTypes.BIT;
import static dev.sec2410.internal.peripherals.spi.FlashFaultTypes.PERCENT;

import dev.sec2410.internal.core.bus.Memory;
import dev.sec2410.internal.core.fault.Action;
import dev.sec2410.internal.core.fault.Chance;
import dev.sec2410.internal.core.fault.FaultSite;
import dev.sec2410.internal.core.fault.Injection;
import dev.sec2410.internal.core.fault.Injector;
import dev.sec2410.internal.core.fault.Noise;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A flash's array, and all that can go wrong in it. It changes as a program or erase begins, and
 * keeps the old bytes until the end, so that a power loss can take part of that back.
 */
final class FlashCells implements Stateful {
  static final int SECTOR = 0x1000;

  final FaultRange range;
  private final Memory array;
  private final byte[] erasedSector = new byte[SECTOR];
  private final Chance readError = new Chance(FlashFaultTypes.READ_ERROR);
  private final Chance failedProgram = new Chance(FlashFaultTypes.FAILED_PROGRAM);
  private final Chance failedErase = new Chance(FlashFaultTypes.FAILED_ERASE);
  private final Chance tornProgram = new Chance(FlashFaultTypes.TORN_PROGRAM);
  private final Chance tornErase = new Chance(FlashFaultTypes.TORN_ERASE);

  /** The sectors that a fault has touched since their last good erase. */
  private BitSet damaged = new BitSet();

  // The bytes of the write under way, and what they held. The buffer only grows.
  private int start;
  private int size;
  private byte[] before = new byte[SECTOR];

  FlashCells(Memory array) {
    this.array = array;
    range = new FaultRange(array.size());
    Arrays.fill(erasedSector, (byte) 0xFF);
  }

  void offerFaults(Injector faults) {
    Action flip = Action.betweenInstructions(FlashFaultTypes.BIT_FLIP, this::flip);
    for (FaultSite site :
        List.of(flip, readError, failedProgram, failedErase, tornProgram, tornErase)) {
      site.checkWith(range::check);
      faults.offer(site);
    }
  }

  int size() {
    return array.size();
  }

  int peek(int offset) {
    return array.peek(offset, 1);
  }

  /** A byte as it leaves the flash. */
  int read(int offset) {
    int value = peek(offset);
    for (Injection fault : readError.open()) {
      if (range.overlaps(fault, offset, 1) && fault.strikes()) {
        value ^= maskOf(fault);
      }
    }
    return value;
  }

  boolean mayMisread() {
    return readError.open().length != 0;
  }

  boolean isDamaged(int offset) {
    return damaged.get(offset / SECTOR);
  }

  /** Clears bits of one or two bytes, whose data has the last one lowest. */
  void program(int offset, int count, int data) {
    remember(offset, count);
    for (int i = 0; i < count; i++) {
      array.poke(offset + i, 1, peek(offset + i) & (data >>> (Byte.SIZE * (count - 1 - i))));
    }
    spoil(failedProgram, tornProgram);
  }

  void erase(int offset, int count) {
    remember(offset, count);
    for (int sector = offset; sector < offset + count; sector += SECTOR) {
      array.load(sector, erasedSector);
    }
    damaged.clear(offset / SECTOR, (offset + count) / SECTOR);
    spoil(failedErase, tornErase);
  }

  /** The write under way can no longer be torn. */
  void settle() {
    size = 0;
  }

  /** Ends the write under way when it has come some of the way, from 0 to 1. */
  void tear(double progress, Noise noise) {
    takeBack(start, start + size, progress, noise);
    settle();
  }

  private void remember(int offset, int count) {
    start = offset;
    size = count;
    if (before.length < count) {
      before = new byte[count];
    }
    for (int i = 0; i < count; i++) {
      before[i] = (byte) peek(offset + i);
    }
  }

  private void spoil(Chance failed, Chance torn) {
    for (Injection fault : failed.open()) {
      spoil(fault, 0);
    }
    for (Injection fault : torn.open()) {
      spoil(fault, fault.integer(PERCENT) / 100.0);
    }
  }

  private void spoil(Injection fault, double odds) {
    int first = Math.max(start, range.start(fault));
    int end = Math.min(start + size, range.end(fault));
    while (first < end && changedBits(first) == 0) {
      first++;
    }
    if (first < end && fault.strikes()) {
      int spare = Integer.lowestOneBit(changedBits(first));
      if (!takeBack(first, end, odds, fault.noise())) {
        invert(first, spare); // It has fired, so it must show.
      }
    }
  }

  /** Each changed bit stays so with some odds. Returns whether any did not. */
  private boolean takeBack(int first, int end, double odds, Noise noise) {
    boolean any = false;
    for (int offset = first; offset < end; offset++) {
      int undone = 0;
      for (int bits = changedBits(offset); bits != 0; bits &= bits - 1) {
        undone |= noise.happens(odds) ? 0 : Integer.lowestOneBit(bits);
      }
      if (undone != 0) {
        invert(offset, undone);
        any = true;
      }
    }
    return any;
  }

  private int changedBits(int offset) {
    return (before[offset - start] & 0xFF) ^ peek(offset);
  }

  private boolean flip(Injection fault) {
    IntPredicate fits = fault.has(ADDRESS) ? any -> true : offset -> peek(offset) != 0xFF;
    int[] offsets = IntStream.range(range.start(fault), range.end(fault)).filter(fits).toArray();
    if (offsets.length != 0) {
      invert(offsets[(int) fault.noise().below(offsets.length)], maskOf(fault));
    }
    return offsets.length != 0;
  }

  private static int maskOf(Injection fault) {
    return 1 << (fault.has(BIT) ? fault.integer(BIT) : (int) fault.noise().below(Byte.SIZE));
  }

  private void invert(int offset, int bits) {
    array.poke(offset, 1, peek(offset) ^ bits);
    damaged.set(offset / SECTOR);
  }

  /** The array's owner saves the array. */
  @Override
  public void exchange(State state) {
    start = state.field("start", start);
    byte[] old = state.field("before", Arrays.copyOf(before, size));
    byte[] sectors = state.field("damaged", damaged.toByteArray());
    if (state.restoring()) {
      size = old.length;
      before = Arrays.copyOf(old, Math.max(size, SECTOR));
      damaged = BitSet.valueOf(sectors);
    }
  }
}
