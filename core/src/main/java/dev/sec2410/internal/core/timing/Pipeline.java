package dev.sec2410.internal.core.timing;

import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.timing.CycleLedger.Activity;
import dev.sec2410.internal.core.timing.Traits.Branch;
import dev.sec2410.internal.core.timing.Traits.Kind;

/**
 * The step function: told of each instruction in turn, it knows the core cycle at which that one
 * enters Execute. docs/timing.md numbers the rules.
 */
public final class Pipeline implements Stateful {
  /** No instruction takes so many cycles, even with faults that add a million to each access. */
  public static final long FURTHEST_AHEAD = 1 << 28;

  /** From a request to zero-wait memory to that instruction in Execute: request, bus, decode. */
  public static final int REFILL = 3;

  private static final long NO_CYCLE = Long.MIN_VALUE;

  /** What occupies Execute, as far as the next instruction can tell. */
  private enum Occupant {
    OTHER,
    LOAD,
    LONG_MULTIPLY,
    /** Has an immediate offset, and finishes in the write buffer (rule 5). */
    POSTED_STORE,
    /** The same, but unaligned (rule 32). */
    SPLIT_STORE,
    /** Has a register offset (rule 7), or may not use the write buffer. */
    SLOW_STORE
  }

  private static final Activity[] ACTIVITIES = Activity.values();
  private static final Occupant[] OCCUPANTS = Occupant.values();

  private final Shape.Pass pass = new Shape.Pass();
  private final BusMatrix buses = new BusMatrix();
  private final CycleLedger ledger = new CycleLedger();
  private final CycleLedger ledgerSoFar = new CycleLedger();
  private final FetchUnit fetch;

  // What the core is doing, and since when.
  private Activity activity = Activity.STALL;
  private long entered;
  private Occupant occupant = Occupant.OTHER;

  /** When the next instruction may enter, and the one cycle before in which it may overlap. */
  private long freeAt;

  private long overlapAt;

  /** The register written last, and when an instruction that addresses through it may enter. */
  private int result;

  private long resultReadyAt;

  private int writtenBack;
  private boolean blocksFetchAhead;
  private boolean hostsIt;
  private boolean wroteLinkRegister;
  private boolean setFlags;
  private boolean wasAccess;

  // Of the access in progress, which never lasts beyond its instruction.
  private boolean usesWriteBuffer;
  private boolean resultIsLate;
  private boolean hasTransferred;

  public Pipeline(CodeMemories memories) {
    fetch = new FetchUnit(memories, buses);
  }

  /** The core's time: the first cycle in which, as far as is known, an instruction can enter. */
  public long cycle() {
    return Math.max(freeAt, fetch.cycle() + 1);
  }

  /** When the last instruction entered Execute, unless it was a folded IT. */
  public long enteredAt() {
    return entered;
  }

  /** Where the cycles up to {@link #cycle} went. The next call overwrites it. */
  public CycleLedger ledger() {
    ledgerSoFar.copy(ledger);
    ledgerSoFar.book(activity, cycle() - entered, freeAt - entered);
    return ledgerSoFar;
  }

  /** For how many cycles after {@link #cycle} a transfer still holds the System bus. */
  public long backlog() {
    return Math.max(buses.systemFreeAt() - cycle(), 0);
  }

  /**
   * Lets time pass, up to a cycle, while the next instruction is being fetched. To call this is
   * optional, and moves no instruction to another cycle.
   *
   * @return whether the instruction is there
   */
  public boolean awaitInstruction(int bytes, long limit) {
    return fetch.await(bytes / 2, Math.max(limit, freeAt) - 1);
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
      ledger.bookFolded();
      hostsIt = false;
      setFlags = true;
      return;
    }
    occupy(next, enter(next, true, false, 0));
    hostsIt = next.canHostIt && !cannotHostIt && fetch.nextWasBuffered(); // rule 17
    if (next.kind == Kind.BARRIER) {
      compute(next, Math.max(buses.drainedAt() + 1 - entered, cycles));
    } else if (next.kind != Kind.NOP) {
      compute(next, cycles);
    }
  }

  /** A taken branch that accesses no memory. */
  public void branch(Traits next, int target) {
    boolean early = isEarly(next);
    occupy(next, enter(next, true, true, target));
    compute(next, 1);
    if (!early) { // rules 21 and 23
      fetch.restart(target, next.branch == Branch.ADD ? entered + 1 : entered);
    }
  }

  /**
   * A load or store, which goes on with one {@link #transfer} or more.
   *
   * @param arbiter that of the memory at its address
   * @param buffered whether it is a store that may finish in the write buffer
   */
  public void beginAccess(Traits next, Port via, int arbiter, boolean buffered) {
    long cycle = enter(next, true, false, 0);
    boolean behindPostedStore = cycle == freeAt && isPostedStore();
    long address = Math.max(cycle, freeAt - 1);
    if (via != buses.port() && (cycle < freeAt || behindPostedStore)) {
      address++; // rules 4 and 5
    }
    boolean loads = next.kind == Kind.LOAD || next.kind == Kind.LOAD_MULTIPLE;
    buses.begin(via, arbiter, address, loads && behindPostedStore);
    occupy(next, cycle);
    noteResults(next);
    activity = Activity.ACCESS;
    blocksFetchAhead = true;
    usesWriteBuffer = buffered;
    hasTransferred = false;
    resultIsLate = // rules 12 and 13
        next.writtenBack != 0 || (next.kind == Kind.LOAD_MULTIPLE && next.halfwords == 1);
    if (next.kind == Kind.LOAD) {
      occupant = Occupant.LOAD;
    } else if (next.kind == Kind.STORE) {
      occupant = buffered && !next.hasIndexRegister ? Occupant.POSTED_STORE : Occupant.SLOW_STORE;
    }
  }

  /** The address cycle of the next {@link #transfer}. */
  public long nextTransferAt() {
    return buses.nextAddressAt();
  }

  /** The address cycle of the fetch or transfer that a device is hearing begin. */
  public long transferBeginsAt() {
    return buses.fetchBeginsAt == BusMatrix.NO_FETCH ? buses.nextAddressAt() : buses.fetchBeginsAt;
  }

  /** One aligned transfer of an access or a frame. Returns the cycle in which its data moves. */
  public long transfer(int waitStates) {
    overlapAt = buses.nextAddressAt() + 1;
    long end = buses.transfer(waitStates, usesWriteBuffer);
    if (isPostedStore()) {
      occupant = hasTransferred ? Occupant.SPLIT_STORE : Occupant.POSTED_STORE;
      freeAt = overlapAt;
    } else {
      freeAt = (usesWriteBuffer ? overlapAt : end) + 1;
    }
    resultReadyAt = resultIsLate ? freeAt + 1 : freeAt;
    hasTransferred = true;
    return end;
  }

  /** The latest instruction, an access, loaded the PC (rules 24 and 25). */
  public void branchAfterLoad(Traits load, int target) {
    occupant = Occupant.OTHER;
    fetch.restart(target, load.branch == Branch.TABLE ? freeAt + 1 : freeAt);
  }

  /**
   * Ends the stream of instructions for an exception entry or return, which waits for the write
   * buffer, and returns the first cycle of that.
   *
   * @param stacks whether it saves a frame: EXCCNT misses the first cycle of such a one
   */
  public long beginException(boolean stacks) {
    long start = Math.max(cycle(), buses.drainedAt());
    fetch.runUntil(start);
    fetch.stop();
    become(Activity.STALL, start);
    become(Activity.EXCEPTION, stacks ? start + 1 : start);
    vacate();
    freeAt = start;
    return start;
  }

  /** Starts to save or restore a frame, one {@link #transfer} a word. */
  public void beginFrame(Port via) {
    buses.begin(via, CodeMemories.NO_ARBITER, freeAt, false);
    usesWriteBuffer = false;
  }

  /** Fetches a vector, from a cycle on, and returns the cycle in which it arrives. */
  public long fetchVector(int address, long from) {
    return fetch.fetchVector(address, from);
  }

  /** Ends an exception entry or return: the first instruction is requested in the given cycle. */
  public void endException(int target, long cycle) {
    vacate();
    freeAt = Math.max(freeAt, cycle + 1);
    fetch.restart(target, cycle);
    become(Activity.EXCEPTION, freeAt);
  }

  /** Discards everything and fetches a target, as after a reset or a debugger's jump. */
  public void restart(int target) {
    stallUntil(buses.drainedAt());
    long now = cycle();
    become(Activity.STALL, now);
    vacate();
    freeAt = now;
    fetch.runUntil(now - 1);
    fetch.abandonRequest();
    fetch.restart(target, now - 1);
  }

  /** Lets no instruction enter before a cycle. */
  public void stallUntil(long cycle) {
    idle(Activity.STALL, cycle);
  }

  public void sleepUntil(long cycle) {
    idle(Activity.SLEEP, cycle);
  }

  private void idle(Activity how, long until) {
    if (until > cycle()) {
      if (activity != how || entered != cycle()) {
        become(how, cycle());
      }
      become(how, until);
      vacate();
      fetch.runUntil(until - 1); // First, so that a device sees each fetch at its own cycle.
      freeAt = until;
    }
  }

  /** Accounts for further iterations of a branch to itself, in which the pipeline is steady. */
  public void repeat(long iterations, long cyclesEach) {
    long cycles = iterations * cyclesEach;
    ledger.book(Activity.STALL, cycles - iterations, 0);
    entered += cycles;
    freeAt += cycles;
    overlapAt += cycles;
    resultReadyAt += cycles;
    fetch.postpone(cycles);
  }

  private long enter(Traits next, boolean runs, boolean taken, int target) {
    long interlock = interlock(next, runs);
    return fetch.feed(
        next.halfwords,
        Math.max(freeAt, interlock),
        overlaps(next, runs) && overlapAt >= interlock ? overlapAt : NO_CYCLE,
        blocksFetchAhead ? freeAt : NO_CYCLE,
        isEarly(next),
        taken,
        target);
  }

  /** Rules 18 and 20. */
  private boolean isEarly(Traits next) {
    return next.branch == Branch.IMMEDIATE
        || (next.branch == Branch.LINK_REGISTER && !wroteLinkRegister);
  }

  private boolean isPostedStore() {
    return occupant == Occupant.POSTED_STORE || occupant == Occupant.SPLIT_STORE;
  }

  private boolean overlaps(Traits next, boolean runs) {
    return switch (occupant) {
      case LOAD -> !runs || next.kind == Kind.NOP || followsLoad(next); // rules 1 to 3
      case SLOW_STORE -> next.kind == Kind.NOP; // rule 8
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
  private long interlock(Traits next, boolean runs) {
    long earliest = NO_CYCLE;
    if (runs || setFlags) { // rule 15
      if ((next.addressRegisters & result) != 0) {
        earliest = resultReadyAt; // rule 11
      }
      if ((next.addressRegisters & writtenBack) != 0) {
        earliest = Math.max(earliest, entered + 2); // rule 14
      }
    }
    if (occupant == Occupant.SPLIT_STORE && !(next.accessesMemory && runs)) {
      earliest = Math.max(earliest, freeAt + 1); // rule 32
    }
    return earliest;
  }

  /** The next instruction enters, as one that does nothing. */
  private void occupy(Traits next, long cycle) {
    boolean afterAccess = wasAccess;
    become(cycle < freeAt ? activity : Activity.INSTRUCTION, cycle);
    vacate();
    freeAt = Math.max(freeAt, cycle + 1);
    blocksFetchAhead = next.accessesMemory && afterAccess; // rule 28
    wasAccess = next.accessesMemory;
  }

  private void become(Activity next, long cycle) {
    ledger.book(activity, cycle - entered, Math.min(cycle, freeAt) - entered);
    activity = next;
    entered = cycle;
  }

  private void vacate() {
    occupant = Occupant.OTHER;
    result = 0;
    writtenBack = 0;
    blocksFetchAhead = false;
    hostsIt = false;
    wroteLinkRegister = false;
    setFlags = false;
    wasAccess = false;
  }

  private void compute(Traits next, long cycles) {
    noteResults(next);
    occupant = next.kind == Kind.LONG_MULTIPLY ? Occupant.LONG_MULTIPLY : Occupant.OTHER;
    freeAt = entered + cycles;
    overlapAt = freeAt - 1;
    resultReadyAt = freeAt + 1;
    blocksFetchAhead = cycles > 1;
  }

  private void noteResults(Traits next) {
    result = next.lastResult;
    writtenBack = next.writtenBack;
    wroteLinkRegister = next.writesLinkRegister;
    setFlags = next.setsFlags;
  }

  /** Its running totals, and those of the instructions. */
  public long tally(long instructions) {
    return Tally.of(cycle(), ledger.folded(), ledger.loadStore(), instructions);
  }

  /** Describes it before the instruction at PC. Returns false unless it follows another one. */
  public boolean capture(Shape into, int pc) {
    forgetPast();
    exchange(pass.begin(into, false, cycle(), pc));
    return pass.fits() && (activity == Activity.INSTRUCTION || activity == Activity.ACCESS);
  }

  /** From where it could be captured, moves on by a tally so many times, into a captured shape. */
  public void resume(Shape shape, int pc, long tally, long times) {
    long before = entered;
    exchange(pass.begin(shape, true, cycle() + times * Tally.cycles(tally), pc));
    ledger.bookInstructions(entered - before, tally, times);
  }

  /** Drops what can no longer matter, so that pipelines with the same future are equal. */
  private void forgetPast() {
    fetch.forgetPast();
    buses.forgetBefore(fetch.cycle(), occupant == Occupant.LOAD || isPostedStore());
    if (occupant == Occupant.OTHER || isPostedStore()) {
      overlapAt = freeAt;
    }
    if (result == 0) {
      resultReadyAt = freeAt;
    }
  }

  private void exchange(Shape.Pass shape) {
    fetch.exchange(shape);
    buses.exchange(shape);
    activity = shape.choice(activity, ACTIVITIES);
    entered = shape.time(entered);
    occupant = shape.choice(occupant, OCCUPANTS);
    freeAt = shape.time(freeAt);
    overlapAt = shape.time(overlapAt);
    result = shape.value(result);
    resultReadyAt = shape.time(resultReadyAt);
    writtenBack = shape.value(writtenBack);
    blocksFetchAhead = shape.flag(blocksFetchAhead);
    hostsIt = shape.flag(hostsIt);
    wroteLinkRegister = shape.flag(wroteLinkRegister);
    setFlags = shape.flag(setFlags);
    wasAccess = shape.flag(wasAccess);
  }

  @Override
  public void exchange(State state) {
    forgetPast();
    state.part("fetch", fetch);
    state.part("buses", buses);
    state.part("ledger", ledger);
    activity = state.field("activity", activity);
    entered = state.field("entered", entered);
    occupant = state.field("occupant", occupant);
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
    long own = Math.max(Math.max(entered, freeAt), Math.max(overlapAt, resultReadyAt));
    long horizon = Math.max(own, Math.max(fetch.horizon(), buses.horizon()));
    state.require(horizon <= fetch.cycle() + FURTHEST_AHEAD, "fetch.cycle");
  }
}
