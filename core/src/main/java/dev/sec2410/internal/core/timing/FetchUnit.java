package dev.sec2410.internal.core.timing;

import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Ticks;

/**
 * The prefetch buffer and its requests, a cycle at a time. Over ICode, a word requested in one
 * cycle is on the bus in the next and can be decoded in the one after. A request to the System bus
 * first spends a cycle in a register, and then waits for data accesses and for its own wait states.
 */
final class FetchUnit implements Stateful {
  private static final int WORD = 2;
  private static final int CAPACITY = 6;
  private static final long NEVER = Long.MAX_VALUE;

  private final CodeMemories memories;
  private final BusMatrix buses;

  /** The first cycle that has not been run. */
  private long cycle = -1;

  /** Halfwords in the buffer. */
  private int buffered;

  // What to request next, and from which cycle on.
  private int address;
  private int arbiter = CodeMemories.NO_ARBITER;
  private boolean overSystemBus;
  private long firstCycle = -1;

  // The latest request: its useful halfwords, and its last cycle, NEVER while it is in the
  // register.
  private int requested;
  private int arriving;
  private long arrivesAt = -1;

  /** A request waits behind a data access and cannot be withdrawn (rule 30). */
  private boolean requestWaiting;

  // The same, once a branch has made it useless, and the memory that it waits for.
  private boolean uselessRequest;
  private int uselessArbiter;

  /** A taken early branch occupies a word of the buffer, and Decode, before this cycle. */
  private long branchLeavesAt = -1;

  /** Whether the next instruction was already in the buffer when the latest one left Decode. */
  private boolean nextWasBuffered;

  FetchUnit(CodeMemories memories, BusMatrix buses) {
    this.memories = memories;
    this.buses = buses;
  }

  long cycle() {
    return cycle;
  }

  /** Runs, up to a cycle, while Decode lacks an instruction. Returns whether it has it. */
  boolean await(int halfwords, long until) {
    while (buffered < halfwords || cycle < branchLeavesAt) {
      if (cycle >= until) {
        return false;
      }
      if (buffered < halfwords && cycle < arrivesAt && arrivesAt != NEVER) {
        cycle = Math.min(arrivesAt, until);
      } else {
        runCycle(0, false);
      }
    }
    return true;
  }

  /**
   * Runs until an instruction has been decoded and may enter Execute, and returns that cycle.
   *
   * @param earliest the first cycle in which Execute accepts it
   * @param overlapCycle one cycle before that in which it is accepted too, if there is one
   * @param blockedUntil fetch does not look ahead before this cycle (rules 27 and 28)
   * @param early whether it is a branch that redirects fetch from Decode (rule 18)
   * @param target of such a branch, if it is taken
   */
  long feed(
      int halfwords,
      long earliest,
      long overlapCycle,
      long blockedUntil,
      boolean early,
      boolean taken,
      int target) {
    await(halfwords, NEVER);
    boolean redirects = early && taken;
    if (redirects) {
      uselessRequest = requestWaiting;
      uselessArbiter = arbiter;
      redirect(target);
      branchLeavesAt = NEVER;
    }
    // Rule 26: the instruction that enters Decode counts as gone. Rule 19: a slot is wasted.
    int seen = buffered;
    runCycle(cycle >= blockedUntil ? halfwords : 0, early && !taken);
    while (cycle < earliest && cycle != overlapCycle) {
      seen = buffered;
      runCycle(0, false);
    }
    nextWasBuffered = seen >= 2;
    uselessRequest = false;
    if (redirects) {
      branchLeavesAt = cycle + 1;
    } else {
      buffered -= halfwords;
    }
    return cycle;
  }

  private void runCycle(int leaving, boolean slotWasted) {
    if (arrivesAt == NEVER) {
      leaveRegister();
    }
    if (cycle >= arrivesAt) {
      buffered += arriving;
      arriving = 0;
      int taken = buffered - leaving + (cycle < branchLeavesAt ? WORD : 0);
      boolean hasRoom = cycle >= firstCycle && taken <= CAPACITY - WORD;
      if (uselessRequest) {
        uselessRequest = buses.dataHolds(uselessArbiter, cycle);
      } else if (buses.dataHolds(arbiter, cycle)) {
        requestWaiting |= hasRoom;
      } else if (requestWaiting || (hasRoom && !slotWasted)) {
        request();
      }
    }
    cycle++;
  }

  private void request() {
    requested = address & ~3;
    arriving = address == requested ? WORD : 1; // rule 22
    arrivesAt = overSystemBus ? NEVER : cycle + 1;
    address = requested + 4;
    requestWaiting = false;
  }

  /** Data goes first. Only a request that has to wait can be withdrawn (datasheet 4.10). */
  private void leaveRegister() {
    if (cycle >= buses.systemFreeAt()) {
      arrivesAt = fetchOverSystemBus(requested, cycle);
    } else if (arriving == 0) {
      arrivesAt = cycle;
    }
  }

  private long fetchOverSystemBus(int word, long addressCycle) {
    buses.fetchBeginsAt = addressCycle;
    int waitStates = memories.beginFetch(word);
    buses.fetchBeginsAt = BusMatrix.NO_FETCH;
    return buses.fetch(addressCycle, waitStates);
  }

  boolean nextWasBuffered() {
    return nextWasBuffered;
  }

  /** Rule 16: a folded IT leaves the buffer without a cycle of its own. */
  void dropFoldedIt() {
    buffered--;
  }

  /** Runs up to a cycle with nothing entering Decode, so that the buffer fills. */
  void runUntil(long end) {
    while (cycle < end && (buffered <= CAPACITY - WORD || arriving != 0 || requestWaiting)) {
      runCycle(0, false);
    }
    cycle = Math.max(cycle, end);
  }

  /** Empties the buffer, and starts to fetch a target in the given cycle. */
  void restart(int target, long from) {
    redirect(target);
    branchLeavesAt = cycle;
    firstCycle = from;
  }

  private void redirect(int target) {
    buffered = 0;
    arriving = 0;
    requestWaiting = false;
    address = target & ~1;
    arbiter = memories.arbiterAt(address);
    overSystemBus = Port.of(address) == Port.SYSTEM && !Port.isExecuteNever(address);
  }

  /** Requests nothing more. A word that is on the bus still takes its time. */
  void stop() {
    if (arrivesAt == NEVER) {
      arrivesAt = cycle;
    }
  }

  /** Forgets the word that is on the bus, as no silicon can: for a reset or a debugger's jump. */
  void abandonRequest() {
    requested = 0;
    arrivesAt = cycle;
    buses.abandonFetch(cycle);
  }

  /** Once stopped, fetches a vector from a cycle on, and returns the last cycle of that. */
  long fetchVector(int vector, long from) {
    long next = Math.max(from, arrivesAt) + 1;
    arrivesAt =
        Port.of(vector) == Port.SYSTEM
            ? fetchOverSystemBus(vector, Math.max(next, buses.systemFreeAt()))
            : next;
    return arrivesAt;
  }

  /** Moves on to a later iteration of a loop that accesses no data. */
  void postpone(long cycles) {
    cycle += cycles;
    branchLeavesAt += cycles;
    if (arrivesAt != NEVER) {
      arrivesAt += cycles;
    }
    if (overSystemBus) {
      buses.postponeFetch(cycles);
    }
  }

  /** Drops what can no longer matter. */
  void forgetPast() {
    firstCycle = Math.max(firstCycle, cycle);
    arrivesAt = Math.max(arrivesAt, cycle);
    branchLeavesAt = Math.max(branchLeavesAt, cycle);
    if (arrivesAt != NEVER) {
      requested = address;
    }
  }

  void exchange(Shape.Pass shape) {
    cycle = shape.time(cycle);
    buffered = shape.value(buffered);
    address = shape.address(address);
    arbiter = shape.value(arbiter);
    overSystemBus = shape.flag(overSystemBus);
    firstCycle = shape.time(firstCycle);
    requested = shape.address(requested);
    arriving = shape.value(arriving);
    arrivesAt = shape.time(arrivesAt);
    requestWaiting = shape.flag(requestWaiting);
    branchLeavesAt = shape.time(branchLeavesAt);
  }

  /** The last cycle for which it has plans. */
  long horizon() {
    return Math.max(Math.max(firstCycle, branchLeavesAt), arrivesAt == NEVER ? cycle : arrivesAt);
  }

  @Override
  public void exchange(State state) {
    cycle = state.field("cycle", cycle, -1, 2 * Ticks.NEVER);
    buffered = (int) state.field("buffered", buffered, -CAPACITY, 2 * CAPACITY);
    address = state.field("address", address);
    arbiter = state.field("arbiter", arbiter);
    overSystemBus = state.field("overSystemBus", overSystemBus);
    firstCycle = state.field("firstCycle", firstCycle);
    requested = state.field("requested", requested);
    arriving = (int) state.field("arriving", arriving, 0, WORD);
    arrivesAt = state.field("arrivesAt", arrivesAt);
    requestWaiting = state.field("requestWaiting", requestWaiting);
    branchLeavesAt = state.field("branchLeavesAt", branchLeavesAt);
  }
}
