package dev.sec2410.internal.soc.gdb;

import dev.sec2410.internal.core.cpu.CortexM3;
import dev.sec2410.internal.core.cpu.Halts;
import dev.sec2410.internal.core.cpu.Pause;
import dev.sec2410.internal.core.state.SavedState;
import dev.sec2410.internal.core.time.Scheduler;
import dev.sec2410.internal.soc.Machine;
import dev.sec2410.internal.soc.Probe;
import dev.sec2410.internal.soc.Waits;
import dev.sec2410.internal.soc.gdb.Checkpoints.Checkpoint;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A machine's past, as checkpoints and the changes from outside since. The machine is either in the
 * present, where it runs for its driver, or in the past, where nobody but the debugger notices it.
 */
final class Timeline {
  /** The machine cannot go back, and is in the present. */
  static final class NoPast extends RuntimeException {
    private static final long serialVersionUID = 1;

    NoPast(RuntimeException cause) {
      super(
          "Cannot go backwards: " + Objects.toString(cause.getMessage(), cause.toString()), cause);
    }
  }

  private static final Logger LOG = LoggerFactory.getLogger(Timeline.class);

  // A checkpoint is due after this many steps, or as much of the host's work.
  private static final long CHECKPOINT_STEPS = 4_000_000;
  private static final long CHECKPOINT_EFFORT = 500_000;

  /** One is left this far before a step that is sought, since its neighbours will be next. */
  private static final long NEAR_STEPS = 2000;

  private final Machine machine;
  private final CortexM3 cpu;
  private final Halts halts;
  private final Checkpoints checkpoints = new Checkpoints();
  private final ChangeLog log = new ChangeLog();
  private long changes;
  private long stepOffset;
  private long savedAtStep;
  private long savedAtEffort;
  private long revision;

  /** Whether the model is running, so that a change comes from a user's code inside it. */
  private boolean busy;

  private @Nullable Probe lastPin;
  private boolean lastLevel;

  /** Where it has left the present, while it is in the past. */
  private @Nullable Checkpoint present;

  private Runnable restoreGauge = () -> {};

  /** Why no state can be saved any more. */
  private @Nullable RuntimeException refusal;

  Timeline(Machine machine) {
    this.machine = machine;
    cpu = machine.cpu;
    halts = cpu.halts();
    machine.pins.setWitness(this::standsIn);
    checkpoint();
  }

  long step() {
    return cpu.steps() + stepOffset;
  }

  Position now() {
    return new Position(step(), changes, cpu.time(), phase());
  }

  private long phase() {
    return 2 * machine.resets.all() + (machine.ending().isOver() ? 1 : 0);
  }

  /** A number that grows whenever the present changes otherwise than by running. */
  long revision() {
    return revision;
  }

  boolean isPast() {
    return present != null;
  }

  /** Runs a stretch, in the present. */
  Pause run(long until, boolean stepwise) {
    Pause pause;
    busy = true;
    try {
      pause = machine.runStretch(until, stepwise);
    } finally {
      busy = false;
    }
    if (log.isFull()) {
      forgetOlderHalf();
    } else if (step() - savedAtStep >= CHECKPOINT_STEPS
        || cpu.effort() - savedAtEffort >= CHECKPOINT_EFFORT) {
      checkpoint();
    }
    return pause;
  }

  /** Makes a change and keeps it. In the past, that cuts off the future. */
  void make(Runnable change, int bytes) {
    if (!busy) {
      cutOffFuture();
      if (log.isFull()) {
        forgetOlderHalf();
      }
      log.add(now(), change, bytes);
      revision++;
      apply(change);
      return;
    }
    // A card's or a device's code is part of the model, and makes its changes again by itself.
    if (machine.pins.isListening() && !isPast() && lastPin != null) {
      log.add(changes++, edge(lastPin, lastLevel), change, bytes);
    }
    change.run();
  }

  /** Sets whether a BKPT instruction halts, from the present on. A replay must know that too. */
  void catchBkpt(boolean catches) {
    if (halts.catchesBkpt() != catches && !isPast()) {
      Runnable change = () -> halts.catchBkpt(catches);
      log.add(now(), change, 0);
      apply(change);
    }
  }

  private void apply(Runnable change) {
    long step = step();
    changes++;
    busy = true;
    try {
      change.run();
    } finally {
      busy = false;
      stepOffset = step - cpu.steps();
    }
  }

  private ChangeLog.Edge edge(Probe pin, boolean high) {
    return new ChangeLog.Edge(pin, high, machine.board.time().now());
  }

  private boolean standsIn(Probe pin, boolean high) {
    lastPin = pin;
    lastLevel = high;
    if (!isPast()) {
      return false;
    }
    ChangeLog.Edge edge = edge(pin, high);
    for (Runnable next = log.at(changes, edge); next != null; next = log.at(changes, edge)) {
      changes++;
      repeat(next);
    }
    return true;
  }

  /** What it throws, the driver has been told of when it first happened. */
  private static void repeat(Runnable action) {
    try {
      action.run();
    } catch (RuntimeException | AssertionError again) {
      LOG.debug("The replay fails as the run did", again);
    }
  }

  /** Lets history begin here. */
  void startAgain() {
    cutOffFuture();
    revision++;
    checkpoints.dropThrough(any -> true);
    tidy();
  }

  private void forgetOlderHalf() {
    if (!checkpoints.isEmpty()) {
      long middle = (checkpoints.first().position().changes() + changes) / 2;
      checkpoints.dropThrough(old -> old.position().changes() <= middle);
    }
    tidy();
  }

  /** Saves the present, and drops the changes that no checkpoint leads to. */
  private void tidy() {
    checkpoint();
    log.keep(checkpoints.isEmpty() ? changes : checkpoints.first().position().changes(), changes);
  }

  private @Nullable Checkpoint checkpoint() {
    savedAtStep = step();
    savedAtEffort = cpu.effort();
    if (refusal != null) {
      return null;
    }
    try {
      Position here = now();
      SavedState state =
          checkpoints.isEmpty()
              ? SavedState.of(machine)
              : SavedState.of(machine, checkpoints.before(here).state());
      Checkpoint saved =
          new Checkpoint(here, state, halts.catchesBkpt(), machine.semihosting.repeatability());
      checkpoints.add(saved);
      return saved;
    } catch (RuntimeException failure) {
      if (!isPast()) {
        refusal = failure;
        checkpoints.dropThrough(any -> true);
      }
      return null;
    }
  }

  /** Prepares to go back, and returns the earliest step to which it can. */
  long openPast() {
    if (!isPast()) {
      checkpoints.dropThrough(old -> !old.repeatable().getAsBoolean());
      present = checkpoint();
      if (refusal != null) {
        throw new NoPast(refusal);
      }
      restoreGauge = cpu.debug().stack().keep();
      machine.setReplaying(true);
    }
    return checkpoints.first().position().step();
  }

  /** Goes to the first boundary with so many steps behind it. */
  void goToStartOf(long step) {
    Checkpoint from = checkpoints.beforeStep(step);
    rewindTo(from);
    if (step - from.position().step() > 2 * NEAR_STEPS) {
      replayToStep(step - NEAR_STEPS);
      checkpoint();
    }
    replayToStep(step);
  }

  /** As {@link #goToStartOf}, and on through the changes that came before the next step. */
  void goToEndOf(long step) {
    goToStartOf(step);
    for (ChangeLog.Between next = log.next(changes, Long.MAX_VALUE);
        next != null && next.position().step() == step;
        next = log.next(changes, Long.MAX_VALUE)) {
      replayTo(next.position());
      replayTowards(end());
    }
  }

  void goTo(Position position) {
    rewindTo(checkpoints.before(position));
    replayTo(position);
  }

  private void replayTo(Position position) {
    halts.haltAtStep(Halts.NEVER);
    do {
      halts.passBkpt();
    } while (replayTowards(position));
  }

  private void replayToStep(long step) {
    do {
      halts.haltAtStep(step - stepOffset);
      halts.passBkpt();
    } while (step() < step && replayTowards(end()));
  }

  /** Where the past ends. */
  Position end() {
    return Objects.requireNonNull(present).position();
  }

  /** Replays a stretch or a change. Returns false if it is at the position already. */
  boolean replayTowards(Position target) {
    machine.waits.heedInterrupt();
    ChangeLog.Between next = log.next(changes, target.changes());
    Position goal = next == null ? target : next.position();
    if (!hasReached(goal)) {
      replayStretch(goal.time());
    } else if (next == null) {
      return false;
    } else {
      changes = goal.changes();
      repeat(() -> apply(next.change()));
    }
    repeat(machine.board::rethrow);
    return true;
  }

  private boolean hasReached(Position goal) {
    return machine.ending().isOver()
        || cpu.time() > goal.time()
        || (cpu.time() == goal.time() && step() >= goal.step() && phase() >= goal.phase());
  }

  private void replayStretch(long tick) {
    Scheduler time = machine.board.time();
    long slice = (cpu.isAsleep() ? time.nextTime() : time.now()) + Waits.SLICE_TICKS;
    // At the tick itself, there remains what takes no time: a folded instruction, or a lockup.
    boolean isThere = cpu.time() == tick;
    busy = true;
    try {
      machine.runStretch(isThere ? tick + 1 : Math.min(tick, slice), isThere);
    } finally {
      busy = false;
    }
    if (step() - savedAtStep >= CHECKPOINT_STEPS) {
      checkpoint();
    }
  }

  private void rewindTo(Checkpoint checkpoint) {
    try {
      restore(checkpoint);
    } catch (RuntimeException failure) {
      returnToPresent();
      throw new NoPast(failure);
    }
  }

  private void restore(Checkpoint checkpoint) {
    busy = true;
    try {
      checkpoint.state().restoreInto(machine);
    } finally {
      busy = false;
    }
    halts.catchBkpt(checkpoint.catchesBkpt());
    changes = checkpoint.position().changes();
    stepOffset = checkpoint.position().step() - cpu.steps();
    savedAtStep = step();
  }

  /** Returns to the present if the replay has come that far. */
  void leavePastIfOver() {
    if (isPast() && log.next(changes, Long.MAX_VALUE) == null && hasReached(end())) {
      returnToPresent();
    }
  }

  void returnToPresent() {
    if (present != null) {
      try {
        restore(present);
      } finally {
        leavePast();
      }
    }
  }

  private void cutOffFuture() {
    if (isPast()) {
      leavePast();
      checkpoints.dropAfter(now());
      log.keep(0, changes);
      machine.observers.restored();
    }
  }

  private void leavePast() {
    present = null;
    restoreGauge.run();
    machine.setReplaying(false);
  }

  void close() {
    machine.pins.setWitness(null);
  }
}
