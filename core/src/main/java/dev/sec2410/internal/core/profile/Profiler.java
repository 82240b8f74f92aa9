package dev.sec2410.internal.core.profile;

import static dev.sec2410.internal.core.isa.Instruction.LR;
import static dev.sec2410.internal.core.isa.Instruction.PC;
import static dev.sec2410.internal.core.isa.Instruction.SP;

import dev.sec2410.internal.core.cpu.CoreObserver;
import dev.sec2410.internal.core.cpu.Decoded;
import dev.sec2410.internal.core.cpu.Executed;
import dev.sec2410.internal.core.cpu.Observation;
import dev.sec2410.internal.core.image.Symbol;
import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.core.isa.Op;
import dev.sec2410.internal.core.timing.Pipeline;
import java.util.Optional;

/** Books each of the core's cycles once: to a call stack and a {@link Cause}, or as idle. */
public final class Profiler implements CoreObserver {
  /** What things are called. */
  public interface Names {
    /** The function that covers an address, under a name that no other has. */
    Optional<Symbol> function(int address);

    String exception(int number);
  }

  /** What a branch or an exception waits for its target in memory without wait states. */
  private static final int REFILL = Pipeline.REFILL - 1;

  private final Observation core;
  private final Names names;
  private final Routines routines;
  private final CallTree tree = new CallTree();
  private final CallFollower calls;
  private final Latencies latencies;

  /** The cycle up to which all is booked. */
  private long booked;

  // Who pays for the first cycles of the next wait.
  private CallTree.Node refiller = tree.root;
  private Cause refillCause = Cause.BRANCH;
  private int refill;

  private long pausedAt;
  private int transfers;
  private int interruptedAt;
  private long asleep;
  private long inReset;
  private final StackDepths stacks;

  /** Starts from where the core is. Its creator adds it to the observation. */
  public Profiler(Observation core, Names names) {
    this.core = core;
    this.names = names;
    routines = new Routines(names, core.exceptions());
    calls = new CallFollower(routines, tree);
    latencies = new Latencies(core);
    stacks = new StackDepths(core);
    startOver();
  }

  /** Goes on from a state that has nothing to do with the last one. */
  public void startOver() {
    booked = core.cycle();
    pausedAt = booked;
    refill = 0;
    calls.startOver(core.exception(), core.register(PC), core.register(SP));
    latencies.noteRequests(true, calls.current.top().routine);
    stacks.startOver(calls.current);
  }

  @Override
  public boolean hearsInstructions() {
    return true;
  }

  @Override
  public void accessed(int address, int size, boolean write, int value) {
    transfers++;
    if (write) {
      stacks.stored(address, size);
    }
  }

  @Override
  public void executed(Executed instruction) {
    arrive(instruction.address(), instruction.stackPointer(), instruction.link());
    Activity activity = calls.current;
    CallTree.Node node = activity.top();
    bookWait(node, Cause.FETCH, instruction.fetchedAt());
    if (activity.requestedAt != Activity.NOT_REQUESTED) {
      latencies.served(activity.exception, booked - activity.requestedAt, instruction.time());
      activity.requestedAt = Activity.NOT_REQUESTED;
    }
    bookExecution(node, instruction);
    expectRefill(node, Cause.BRANCH, instruction.way() == Executed.Way.BRANCHED ? REFILL : 0);
    calls.follow(instruction, core.register(PC), core.register(SP));
    stacks.executed(instruction, calls.current);
  }

  /** A debugger or a fault may move the core before it goes on. */
  public void paused() {
    pausedAt = core.cycle();
  }

  private void arrive(int address, int stackPointer, int link) {
    if (!calls.expects(address)) {
      bookWait(calls.current.top(), Cause.FETCH, Math.max(pausedAt, booked));
      refill = 0;
      calls.moveTo(address, stackPointer, link);
    }
  }

  private void bookExecution(CallTree.Node node, Executed instruction) {
    Decoded decoded = instruction.decoded();
    long late = Math.max(instruction.enteredAt() - booked, 0);
    long interlock = Math.min(late, 1);
    long busy = core.cycle() - booked - late;
    long more = Math.max(busy - 1, 0);
    node.routine.instructions++;
    node.book(Cause.EXECUTE, busy - more);
    if (decoded.op == Op.BKPT) {
      node.book(Cause.MULTI_CYCLE, late);
    } else {
      node.book(Cause.INTERLOCK, interlock);
      node.book(Cause.FETCH, late - interlock);
    }
    if (decoded.transfers == 0) {
      node.book(
          instruction.way() == Executed.Way.BRANCHED ? Cause.BRANCH : Cause.MULTI_CYCLE, more);
    } else {
      long own = Math.min(more, ownTransferCycles(instruction));
      node.book(Cause.LOAD_STORE, own);
      node.book(Cause.BUS_WAIT, more - own);
    }
    booked = core.cycle();
  }

  /** Its cycles after the first on a free bus without wait states (docs/timing.md, 1 to 7). */
  private int ownTransferCycles(Executed access) {
    Decoded decoded = access.decoded();
    boolean posted =
        decoded.stores && decoded.transfers == 1 && decoded.instruction.rm() == Instruction.NONE;
    boolean overlapped = access.enteredAt() < access.fetchedAt();
    return Math.max(transfers - (posted || overlapped ? 1 : 0), 0)
        + (access.way() == Executed.Way.BRANCHED ? 1 : 0);
  }

  private void expectRefill(CallTree.Node node, Cause cause, int cycles) {
    refiller = node;
    refillCause = cause;
    refill = cycles;
    transfers = 0;
  }

  private void bookWait(CallTree.Node node, Cause cause, long until) {
    bookRefill(until);
    node.book(cause, until - booked);
    booked = until;
  }

  private void bookRefill(long until) {
    int cycles = (int) Math.min(refill, until - booked);
    refiller.book(refillCause, cycles);
    refill -= cycles;
    booked += cycles;
  }

  @Override
  public void repeated(int address, long times, long cyclesEach) {
    CallTree.Node node = calls.current.top();
    bookWait(node, Cause.FETCH, core.cycle() - times * cyclesEach);
    long branch = Math.min(cyclesEach - 1, REFILL);
    node.routine.instructions += times;
    node.book(Cause.EXECUTE, times);
    node.book(Cause.BRANCH, times * branch);
    node.book(Cause.FETCH, times * (cyclesEach - 1 - branch));
    booked = core.cycle();
    refill = 0;
  }

  @Override
  public void interrupted() {
    arrive(core.register(PC), core.register(SP), core.register(LR));
    bookWait(calls.current.top(), Cause.EXCEPTION, core.cycle());
    interruptedAt = core.register(SP);
  }

  @Override
  public void entered(int exception, boolean chained) {
    if (!chained) {
      stacks.interrupted(calls.current);
    }
    calls.enter(exception, chained, interruptedAt, core.register(PC), core.register(SP));
    calls.current.requestedAt = latencies.requestOf(exception);
    bookException();
    stacks.note(calls.current);
  }

  @Override
  public void returned() {
    bookException();
    calls.returnTo(core.exception(), core.register(PC), core.register(SP));
    stacks.note(calls.current);
  }

  private void bookException() {
    CallTree.Node node = calls.current.bottom();
    expectRefill(node, Cause.EXCEPTION, REFILL);
    node.book(Cause.EXCEPTION, core.cycle() - booked);
    booked = core.cycle();
  }

  @Override
  public void requestsChanged() {
    latencies.noteRequests(false, calls.current.top().routine);
  }

  @Override
  public void slept() {
    asleep += core.cycle() - booked;
    booked = core.cycle();
    refill = 0;
  }

  @Override
  public void wasReset() {
    inReset += core.cycle() - booked;
    startOver();
  }

  /** All up to the present cycle. Asking changes no later result. */
  public ProfileData result() {
    bookRefill(core.cycle());
    CallTree.Node waiting = calls.current.top();
    long wait = core.cycle() - booked;
    waiting.book(Cause.FETCH, wait);
    ProfileData result =
        ProfileData.of(
            tree.calleesOf(tree.root),
            routines.all(),
            latencies.result(names::exception),
            new ProfileData.Totals(asleep, inReset, stacks.mainBytes, tree.isSimplified));
    waiting.book(Cause.FETCH, -wait);
    return result;
  }
}
