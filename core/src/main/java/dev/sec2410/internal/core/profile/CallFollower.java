package dev.sec2410.internal.core.profile;

import dev.sec2410.internal.core.cpu.DebugAccess;
import dev.sec2410.internal.core.cpu.Executed;
import dev.sec2410.internal.core.isa.Op;
import java.util.ArrayList;
import java.util.List;

/**
 * Follows calls, returns and switches of context from the branches alone. An {@link Activity} that
 * is left waits under its SP, by which it is known again.
 */
final class CallFollower {
  /** More than an RTOS has tasks. */
  private static final int MOST_PARKED = 256;

  private final Routines routines;
  private final CallTree tree;
  private final List<Activity> parked = new ArrayList<>();
  private final List<Activity> spare = new ArrayList<>();

  Activity current;

  // PC and SP as the last instruction or exception left them.
  private int pc;
  private int sp;

  CallFollower(Routines routines, CallTree tree) {
    this.routines = routines;
    this.tree = tree;
    current = new Activity(tree);
  }

  /** Forgets every call stack, and begins one. */
  void startOver(int exception, int address, int stackPointer) {
    spare.addAll(parked);
    parked.clear();
    pc = address;
    sp = stackPointer;
    current.start(exception, routines.enteredAt(pc), sp);
  }

  /** Whether that is where the last instruction or exception led. */
  boolean expects(int address) {
    return address == pc;
  }

  /** A debugger or a fault has put the core elsewhere. */
  void moveTo(int address, int stackPointer, int link) {
    boolean callHasReturned = pc == DebugAccess.RETURN_ADDRESS;
    boolean isCall = link == (DebugAccess.RETURN_ADDRESS | 1) && !routines.isWithin(address);
    int level = current.exception;
    if (isCall && !callHasReturned) {
      park(sp);
    }
    pc = address;
    sp = stackPointer;
    if (isCall) {
      current.start(level, routines.enteredAt(pc), sp);
      current.top().routine.calls++;
    } else if (callHasReturned) {
      resume(level);
    } else {
      goOnUncalled();
    }
  }

  /** An instruction has led to an address. */
  void follow(Executed done, int address, int stackPointer) {
    pc = address;
    sp = stackPointer;
    Op op = done.decoded().op;
    if (done.way() != Executed.Way.BRANCHED || op == Op.B || op == Op.CBZ || op == Op.CBNZ) {
      jump();
    } else if (op == Op.BL || op == Op.BLX) {
      call(done.address() + done.decoded().size);
    } else if (Integer.compareUnsigned(pc, DebugAccess.RETURN_ADDRESS) < 0) {
      branchIndirectly();
    }
  }

  private void call(int returnAddress) {
    Routine callee = routines.enteredAt(pc);
    // Assembly uses BL as a long jump, too.
    if (callee != current.top().routine || !routines.isWithin(pc)) {
      callee.calls++;
      current.push(callee, returnAddress, sp);
    }
  }

  private void jump() {
    Routine routine = routines.at(pc);
    if (routine != null && routine != current.top().routine) {
      routine.calls += routines.isStart(pc) ? 1 : 0;
      current.jumpTo(routine, sp);
    }
  }

  private void branchIndirectly() {
    int call = current.lastCall();
    boolean balanced = call != Activity.NO_FRAME && current.wasEnteredWith(call, sp);
    if (balanced && current.returnsTo(call, pc)) {
      current.leave(call);
      return;
    }
    Routine routine = routines.at(pc);
    if (routine == null) {
      if (call != Activity.NO_FRAME && current.returnsTo(call, pc)) {
        current.leave(call);
      }
    } else if (routine == current.top().routine
        || (routines.isStart(pc) && (balanced || call == Activity.NO_FRAME))) {
      jump();
    } else if (call == Activity.NO_FRAME) {
      goOnUncalled();
    } else if (!current.unwindTo(routine, sp)) {
      // The function has changed stacks, and goes on in another task.
      int level = current.exception;
      park(current.leave(call));
      resume(level);
    }
  }

  /** Code that nobody was seen to call has no known callers. */
  private void goOnUncalled() {
    Routine routine = routines.at(pc);
    if (routine != null && routine != current.top().routine && !current.unwindTo(routine, sp)) {
      current.startOver(routine, sp);
    }
  }

  /** A handler begins. Unless it is chained, what it has interrupted will go on with an SP. */
  void enter(int exception, boolean chained, int interruptedAt, int address, int stackPointer) {
    if (!chained) {
      park(interruptedAt);
    }
    pc = address;
    sp = stackPointer;
    current.start(exception, routines.of(exception), sp);
    current.top().routine.calls++;
    current.push(routines.enteredAt(pc), Activity.NOT_CALLED, sp);
    current.top().routine.calls++;
  }

  /** A handler has returned. */
  void returnTo(int exception, int address, int stackPointer) {
    pc = address;
    sp = stackPointer;
    resume(exception);
  }

  private void park(int stackPointer) {
    current.parkedAt = stackPointer;
    parked.add(current);
    if (parked.size() > MOST_PARKED) {
      current = parked.remove(0);
    } else {
      current = spare.isEmpty() ? new Activity(tree) : spare.remove(spare.size() - 1);
    }
  }

  /** Drops the current one for that which waits under SP, or else for a new one. */
  private void resume(int exception) {
    for (int i = parked.size() - 1; i >= 0; i--) {
      if (parked.get(i).parkedAt == sp && parked.get(i).exception == exception) {
        spare.add(current);
        current = parked.remove(i);
        goOnUncalled();
        return;
      }
    }
    current.start(exception, routines.enteredAt(pc), sp);
    current.top().routine.calls += routines.isStart(pc) ? 1 : 0;
  }
}
