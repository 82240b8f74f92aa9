package dev.sec2410.internal.core.cpu;

import dev.sec2410.internal.core.bus.Bus;
import dev.sec2410.internal.core.bus.BusError;
import dev.sec2410.internal.core.bus.Memory;
import dev.sec2410.internal.core.bus.Region;
import dev.sec2410.internal.core.isa.Decoder;
import dev.sec2410.internal.core.system.Fault;
import dev.sec2410.internal.core.timing.Port;
import java.util.IdentityHashMap;
import java.util.Objects;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** Fetches and decodes instructions, and forgets each one when its bytes change. */
public final class CodeCache {
  private static final int PAGE_BITS = 10;
  private static final int PAGE_MASK = (1 << PAGE_BITS) - 1;

  private final Bus bus;
  private final IdentityHashMap<Memory, Table> tables = new IdentityHashMap<>();
  private ObjIntConsumer<Memory> invalidated = (memory, offset) -> {};
  private @Nullable Region region;
  private @Nullable Table table;
  private int invalidations;

  // The latest page from which no fetch can fail.
  private @Nullable Decoded[] plainPage = new Decoded[1 << (PAGE_BITS - 1)];
  private int plainPageAddress;

  /** The decoded instructions of one memory, by page and halfword. */
  private final class Table {
    final Memory memory;
    final @Nullable CodeMarks marks;
    final @Nullable Decoded[] @Nullable [] pages;

    Table(Memory memory) {
      this.memory = memory;
      pages = new Decoded[(memory.size() + PAGE_MASK) >> PAGE_BITS][];
      marks = memory.isWritable() ? new CodeMarks(memory.size()) : null;
      memory.watch(this::forget);
    }

    void mark(int offset, Decoded decoded, int change) {
      if (marks != null) {
        marks.count(offset, decoded.size, change);
      }
    }

    @Nullable Decoded[] pageOf(int offset) {
      @Nullable Decoded[] page = pages[offset >> PAGE_BITS];
      if (page == null) {
        page = new Decoded[1 << (PAGE_BITS - 1)];
        pages[offset >> PAGE_BITS] = page;
      }
      return page;
    }

    private void forget(int offset, int length) {

      for (int start = Math.max((offset & ~1) - 2, 0); start < offset + length; start += 2) {
        @Nullable Decoded[] page = pages[start >> PAGE_BITS];
        if (page == null) {
          start |= PAGE_MASK - 1;
          continue;
        }
        Decoded decoded = page[(start & PAGE_MASK) >> 1];
        if (decoded != null && start + decoded.size > offset) {
          page[(start & PAGE_MASK) >> 1] = null;
          mark(start, decoded, -1);
          invalidations++;
          invalidated.accept(memory, start);
        }
      }
    }
  }

  CodeCache(Bus bus) {
    this.bus = bus;
  }

  /** Tells the engine the offset of each instruction that was handed out and has changed. */
  public void onInvalidation(ObjIntConsumer<Memory> listener) {
    invalidated = listener;
  }

  /** A number that changes whenever an instruction that was handed out has. */
  public int version() {
    return invalidations;
  }

  /** Where a RAM holds instructions that were handed out, now and later. */
  public CodeMarks marksOf(Memory ram) {
    return Objects.requireNonNull(tables.computeIfAbsent(ram, Table::new).marks);
  }

  /**
   * The instruction at an address, or null if fetching it faults. It has no effect on the model.
   */
  public @Nullable Decoded find(int address) {
    try {
      return fetch(address);
    } catch (Trap trap) {
      return null;
    }
  }

  Decoded fetch(int address) throws Trap {
    int inPage = address - plainPageAddress;
    Decoded known = inPage >>> PAGE_BITS == 0 ? plainPage[inPage >> 1] : null;
    return known != null ? known : lookUp(address);
  }

  private Decoded lookUp(int address) throws Trap {
    Region from = regionOf(address);
    Memory memory = codeOf(from, address);
    Table instructions = table;
    if (instructions == null || instructions.memory != memory) {
      instructions = tables.computeIfAbsent(memory, Table::new);
      table = instructions;
    }
    int offset = from.offsetIn(memory, address);
    @Nullable Decoded[] page = instructions.pageOf(offset);
    if (from.device() == memory && from.clockEnable() == null) {
      plainPage = page;
      plainPageAddress = address - (offset & PAGE_MASK);
    }
    Decoded decoded = page[(offset & PAGE_MASK) >> 1];
    if (decoded != null) {
      return decoded;
    }
    int first = memory.peek(offset, 2);
    decoded =
        new Decoded(Decoder.decode(first, Decoder.isWide(first) ? halfwordAt(address + 2) : 0));
    // One that runs off the end of its memory depends on what is mapped behind it.
    if (offset + decoded.size <= memory.size()) {
      page[(offset & PAGE_MASK) >> 1] = decoded;
      instructions.mark(offset, decoded, 1);
    }
    return decoded;
  }

  private int halfwordAt(int address) throws Trap {
    Region from = regionOf(address);
    Memory memory = codeOf(from, address);
    return memory.peek(from.offsetIn(memory, address), 2);
  }

  private Region regionOf(int address) throws Trap {
    Region known = region;
    if (known != null && known.contains(address)) {
      return known;
    }
    if (Port.isExecuteNever(address)) {
      throw new Trap(
          Fault.IACCVIOL,
          "instruction fetch from "
              + bus.describe(address, false)
              + ", in a range that is never executable.");
    }
    try {
      known = bus.decode(address);
    } catch (BusError error) {
      throw refused(address, error);
    }
    region = known;
    return known;
  }

  private Memory codeOf(Region from, int address) throws Trap {
    try {
      return from.code();
    } catch (BusError error) {
      throw refused(address, error);
    }
  }

  private Trap refused(int address, BusError error) {
    return new Trap(
        Fault.IBUSERR,
        "instruction fetch from " + bus.describe(address, false) + error.getMessage(),
        error.problem());
  }
}
