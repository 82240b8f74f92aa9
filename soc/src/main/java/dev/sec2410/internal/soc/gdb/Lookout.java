package dev.sec2410.internal.soc.gdb;

import dev.sec2410.internal.core.bus.Bus;
import dev.sec2410.internal.core.bus.Region;
import dev.sec2410.internal.core.cpu.CoreObserver;
import dev.sec2410.internal.core.cpu.CortexM3;
import dev.sec2410.internal.core.cpu.DebugAccess;
import dev.sec2410.internal.core.cpu.Halts;
import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.core.system.BitBandAlias;
import dev.sec2410.internal.core.system.Exceptions;
import dev.sec2410.internal.soc.Machine;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The client's breakpoints and watchpoints, and what the core has met in the last stretch. */
final class Lookout implements CoreObserver {
  /** Where some code stands: another task at the same address has another stack. */
  record Context(int pc, int stackPointer, int exception) {}

  /** Software and hardware ones are the same here, but a client may set both at an address. */
  record Breakpoint(int address, boolean hardware) {}

  final Set<Breakpoint> breakpoints = new LinkedHashSet<>();
  final Set<Watchpoint> watchpoints = new LinkedHashSet<>();

  /** Whether a step stops in the handler of an interrupt that comes before its instruction. */
  boolean stepsIntoInterrupts;

  private final CortexM3 cpu;
  private final Halts halts;
  private final Bus bus;
  private final Timeline timeline;
  private Watchpoint[] watched = {};
  private boolean observing;

  // The place that the run is leaving, whose breakpoint has had its turn.
  private long leftStep = -1;
  private int leftAddress;

  private @Nullable Context soughtEntry;
  private @Nullable Context interrupted;
  private @Nullable Context enteredFrom;
  private @Nullable Context returnedTo;
  private @Nullable Stop hit;
  private boolean wasReset;

  Lookout(Machine machine, Timeline timeline) {
    cpu = machine.cpu;
    halts = cpu.halts();
    bus = machine.board.bus();
    this.timeline = timeline;
  }

  /** Whether a step passes over the handler of an exception. A fault or an SVC is its own doing. */
  boolean passesOver(int exception) {
    return !stepsIntoInterrupts && (exception == Exceptions.NMI || exception >= Exceptions.PEND_SV);
  }

  Context context() {
    DebugAccess core = cpu.debug();
    return new Context(
        core.register(Instruction.PC), core.register(Instruction.SP), core.exception());
  }

  /** Takes up the watch, from a place at which nothing has been met yet. */
  void begin() {
    standDown();
    watched = watchpoints.toArray(Watchpoint[]::new);
    cpu.observation().add(this);
    observing = true;
  }

  void standDown() {
    if (observing) {
      cpu.observation().remove(this);
    }
    observing = false;
    leftStep = -1;
    hit = null;
    soughtEntry = null;
    halts.setBreakpoints();
    halts.haltAtStep(Halts.NEVER);
  }

  /** Halts the run after each exception entry from a context. */
  void seekEntryFrom(@Nullable Context context) {
    soughtEntry = context;
  }

  /** Lets the run go on from a breakpoint or a BKPT instruction here. */
  void leave() {
    leftStep = timeline.step();
    leftAddress = cpu.debug().register(Instruction.PC);
  }

  /**
   * Prepares the core for a stretch.
   *
   * @param oneStep whether it must halt after the next step
   * @param awaited has a further breakpoint at its PC
   */
  void arm(boolean oneStep, @Nullable Context awaited) {
    boolean leaving =
        timeline.step() == leftStep && cpu.debug().register(Instruction.PC) == leftAddress;
    int[] all =
        IntStream.concat(
                breakpoints.stream().mapToInt(Breakpoint::address),
                awaited == null ? IntStream.empty() : IntStream.of(awaited.pc()))
            .toArray();
    int[] set = leaving ? IntStream.of(all).filter(each -> each != leftAddress).toArray() : all;
    halts.setBreakpoints(set);
    halts.haltAtStep(oneStep || set.length < all.length ? cpu.steps() + 1 : Halts.NEVER);
    if (leaving) {
      halts.passBkpt();
    } else {
      halts.rearmBkpt();
    }
    halts.clear();
    enteredFrom = null;
    returnedTo = null;
    wasReset = false;
  }

  boolean isAtBreakpoint() {
    int pc = cpu.debug().register(Instruction.PC);
    return halts.isAtBreakpoint() && breakpoints.stream().anyMatch(each -> each.address() == pc);
  }

  /** The first access that has hit a watchpoint since the last call. */
  @Nullable Stop takeHit() {
    Stop taken = hit;
    hit = null;
    return taken;
  }

  /** What the stretch's last exception has interrupted. */
  @Nullable Context enteredFrom() {
    return enteredFrom;
  }

  @Nullable Context returnedTo() {
    return returnedTo;
  }

  boolean sawReset() {
    return wasReset;
  }

  @Override
  public boolean hearsInstructions() {
    return watched.length > 0;
  }

  @Override
  public void accessed(int address, int size, boolean write, int value) {
    watch(address, size, write);
    Region region = bus.regionAt(address);
    if (region != null && region.device() instanceof BitBandAlias alias) {
      watch(alias.target(address - region.base(), 1), 1, write);
    }
  }

  private void watch(int address, int size, boolean write) {
    for (Watchpoint watchpoint : watched) {
      if (hit == null && watchpoint.isHitBy(address, size, write)) {
        hit = Stop.watched(watchpoint, watchpoint.firstIn(address));
        halts.haltSoon();
      }
    }
  }

  @Override
  public void interrupted() {
    interrupted = context();
  }

  @Override
  public void entered(int exception, boolean chained) {
    if (!chained) {
      enteredFrom = interrupted;
      if (soughtEntry != null && soughtEntry.equals(interrupted)) {
        halts.haltSoon();
      }
    }
  }

  @Override
  public void returned() {
    returnedTo = context();
  }

  @Override
  public void wasReset() {
    wasReset = true;
  }
}
