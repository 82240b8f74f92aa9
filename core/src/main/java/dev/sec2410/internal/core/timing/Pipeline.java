package dev.sec2410.internal.core.timing;

import dev.sec2410.internal.core.state.SavedState;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.timing.Traits.Branch;
import dev.sec2410.internal.core.timing.Traits.Kind;

/**
 * The step function: told of each instruction in turn, it knows the core cycle at which that one
 * enters Execute. Its relative cycles count from the latest instruction's entry.
 */
public final class Pipeline implements Stateful {
  /** From an empty pipeline to an instruction in Execute: request, bus, decode. */
  private static final int REFILL = 3;

  /** What occupies Execute, as far as the next instruction can tell. */
  private enum Occupant {
    OTHER,
    LOAD,
    LONG_MULTIPLY,
    /** Has an immediate offset, and finishes in the write buffer (rule 5). */
    POSTED_STORE,
    /** The same, but unaligned (rule 32). */
    SPLIT_STORE,
    /** Has a register offset (rule 7). */
    INDEXED_STORE
  }

  private final FetchUnit fetch = new FetchUnit();
  private long entered = -1;
  private Occupant occupant = Occupant.OTHER;
  private Port port = Port.CODE;

  /** When the next instruction may enter, and the one cycle before in which it may overlap. */
  private int freeAt = 1;

  private int overlapAt;

  /** The register written last, and when an instruction that addresses through it may enter. */
  private int result;

  private int resultReadyAt;

  private int writtenBack;
  private boolean blocksFetchAhead;
  private boolean hostsIt;
  private boolean wroteLinkRegister;
  private boolean setFlags;
  private boolean wasAccess;

  /** The cycle at which the latest instruction leaves Execute: the core's time. */
  public long cycle() {
    return entered + freeAt;
  }

  /** An instruction whose IT condition failed. */
  public void skip(Traits next) {
    occupy(next, enter(next, false, false, 0));
  }

  /**
   * An instruction that accesses no memory and does not branch away.
   *
   * @param cannotHostIt whether it is in an IT block, or ACTLR.DISFOLD is set
   */
  public void execute(Traits next, int cycles, boolean cannotHostIt) {
    if (next.kind == Kind.IT && hostsIt) { // rule 16
      fetch.dropFoldedIt();
      hostsIt = false;
      setFlags = true;
      return;
    }
    occupy(next, enter(next, true, false, 0));
    hostsIt = next.canHostIt && !cannotHostIt && fetch.nextWasBuffered(); // rule 17
    if (next.kind != Kind.NOP) {
      compute(next, cycles);
    }
  }

  /** A taken branch that accesses no memory. */
  public void branch(Traits next, int target) {
    boolean early = isEarly(next);
    occupy(next, enter(next, true, true, target));
    compute(next, 1);
    if (!early) { // rules 21 and 23
      fetch.restart(target, next.branch == Branch.ADD ? 1 : 0);
    }
  }

  /**
   * A load or store.
   *
   * @param beats its bus transfers
   * @param inFetchMemory whether they go to the memory that the instruction came from
   * @return the cycle of the first transfer
   */
  public long access(Traits next, Port via, int beats, boolean inFetchMemory) {
    int cycle = enter(next, true, false, 0);
    int addressWait = Math.max(freeAt - 1 - cycle, 0);
    int dataWait = 0;
    boolean behindPostedStore =
        cycle == freeAt && (occupant == Occupant.POSTED_STORE || occupant == Occupant.SPLIT_STORE);
    if (cycle < freeAt || behindPostedStore) {
      if (via != port) {
        addressWait++; // rules 4 and 5
      } else if (behindPostedStore && (next.kind == Kind.LOAD || next.kind == Kind.LOAD_MULTIPLE)) {
        dataWait = 1; // rule 6
      }
    }
    occupy(next, cycle);
    noteResults(next);
    port = via;
    blocksFetchAhead = true;
    overlapAt = addressWait + beats;
    freeAt = overlapAt + 1 + dataWait;
    if (next.kind == Kind.LOAD) {
      occupant = Occupant.LOAD;
    } else if (next.kind == Kind.STORE && next.hasIndexRegister) {
      occupant = Occupant.INDEXED_STORE;
    } else if (next.kind == Kind.STORE) {
      occupant = beats == 1 ? Occupant.POSTED_STORE : Occupant.SPLIT_STORE;
      freeAt = overlapAt;
    }
    boolean lateResult = // rules 12 and 13
        next.writtenBack != 0 || (next.kind == Kind.LOAD_MULTIPLE && next.halfwords == 1);
    resultReadyAt = lateResult ? freeAt + 1 : freeAt;
    if (inFetchMemory && via == Port.CODE) {
      fetch.yieldToData(addressWait, overlapAt);
    }
    return entered + 1 + addressWait + dataWait;
  }

  /** The latest instruction, an {@link #access}, loaded the PC (rules 24 and 25). */
  public void branchAfterLoad(Traits load, int target) {
    occupant = Occupant.OTHER;
    fetch.restart(target, load.branch == Branch.TABLE ? freeAt + 1 : freeAt);
  }

  /** Discards everything, so that an instruction at {@code target} enters Execute at a cycle. */
  public void restart(int target, long cycle) {
    entered = cycle - REFILL;
    vacate();
    freeAt = 1;
    wasAccess = false;
    fetch.restart(target, 0);
    fetch.yieldToData(0, 0);
  }

  /**
   * Discards everything and fetches {@code target} at once, as after a reset or a debugger's jump.
   */
  public void restart(int target) {
    restart(target, cycle() - 1 + REFILL);
  }

  /** Lets cycles pass in which nothing moves. */
  public void stall(long cycles) {
    entered += cycles;
  }

  /**
   * When a 16-bit instruction would enter Execute if it came next. For reports, as it allocates.
   */
  public long nextEntry(Traits narrow) {
    Pipeline copy = new Pipeline();
    SavedState.of(this).restoreInto(copy);
    return entered + copy.enter(narrow, true, false, 0);
  }

  private int enter(Traits next, boolean runs, boolean taken, int target) {
    int interlock = interlock(next, runs);
    return fetch.feed(
        next.halfwords,
        Math.max(freeAt, interlock),
        overlaps(next, runs) && overlapAt >= interlock ? overlapAt : 0,
        blocksFetchAhead ? freeAt : 0,
        isEarly(next),
        taken,
        target);
  }

  /** Rules 18 and 20. */
  private boolean isEarly(Traits next) {
    return next.branch == Branch.IMMEDIATE
        || (next.branch == Branch.LINK_REGISTER && !wroteLinkRegister);
  }

  private boolean overlaps(Traits next, boolean runs) {
    return switch (occupant) {
      case LOAD -> !runs || next.kind == Kind.NOP || followsLoad(next); // rules 1 to 3
      case INDEXED_STORE -> next.kind == Kind.NOP; // rule 8
      case LONG_MULTIPLY -> // rule 31
          runs
              && next.kind == Kind.MLA
              && next.accumulator == result
              && (next.factors & result) == 0;
      default -> false;
    };
  }

  private boolean followsLoad(Traits next) {
    return (next.kind == Kind.LOAD || next.kind == Kind.STORE)
        && next.writtenBack == 0
        && next.branch == Branch.NONE
        && (next.addressRegisters & result) == 0;
  }

  /** The first cycle at which the next instruction has what it needs from this one. */
  private int interlock(Traits next, boolean runs) {
    int earliest = 0;
    if (runs || setFlags) { // rule 15
      if ((next.addressRegisters & result) != 0) {
        earliest = resultReadyAt; // rule 11
      }
      if ((next.addressRegisters & writtenBack) != 0) {
        earliest = Math.max(earliest, 2); // rule 14
      }
    }
    if (occupant == Occupant.SPLIT_STORE && !(next.accessesMemory && runs)) {
      earliest = Math.max(earliest, freeAt + 1); // rule 32
    }
    return earliest;
  }

  /** Moves the origin to the next instruction's entry, with it as one that does nothing. */
  private void occupy(Traits next, int cycle) {
    entered += cycle;
    freeAt = Math.max(freeAt - cycle, 1);
    vacate();
    blocksFetchAhead = next.accessesMemory && wasAccess; // rule 28
    wasAccess = next.accessesMemory;
  }

  private void vacate() {
    occupant = Occupant.OTHER;
    overlapAt = 0;
    result = 0;
    resultReadyAt = 0;
    writtenBack = 0;
    blocksFetchAhead = false;
    hostsIt = false;
    wroteLinkRegister = false;
    setFlags = false;
  }

  private void compute(Traits next, int cycles) {
    noteResults(next);
    occupant = next.kind == Kind.LONG_MULTIPLY ? Occupant.LONG_MULTIPLY : Occupant.OTHER;
    freeAt = cycles;
    overlapAt = cycles - 1;
    resultReadyAt = cycles + 1;
    blocksFetchAhead = cycles > 1;
  }

  private void noteResults(Traits next) {
    result = next.lastResult;
    writtenBack = next.writtenBack;
    wroteLinkRegister = next.writesLinkRegister;
    setFlags = next.setsFlags;
  }

  @Override
  public void exchange(State state) {
    state.part("fetch", fetch);
    entered = state.field("entered", entered);
    occupant = state.field("occupant", occupant);
    port = state.field("port", port);
    freeAt = state.field("freeAt", freeAt);
    overlapAt = state.field("overlapAt", overlapAt);
    result = state.field("result", result);
    resultReadyAt = state.field("resultReadyAt", resultReadyAt);
    writtenBack = state.field("writtenBack", writtenBack);
    blocksFetchAhead = state.field("blocksFetchAhead", blocksFetchAhead);
    hostsIt = state.field("hostsIt", hostsIt);
    wroteLinkRegister = state.field("wroteLinkRegister", wroteLinkRegister);
    setFlags = state.field("setFlags", setFlags);
    wasAccess = state.field("wasAccess", wasAccess);
  }
}
