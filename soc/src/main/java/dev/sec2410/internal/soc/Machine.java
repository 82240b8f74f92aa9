package dev.sec2410.internal.soc;

import dev.sec2410.internal.core.bus.Region;
import dev.sec2410.internal.core.cpu.CortexM3;
import dev.sec2410.internal.core.cpu.Pause;
import dev.sec2410.internal.core.diagnostic.Problem;
import dev.sec2410.internal.core.fault.Injection;
import dev.sec2410.internal.core.fault.Injector;
import dev.sec2410.internal.core.fault.Plan;
import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.core.semihosting.Semihosting;
import dev.sec2410.internal.core.semihosting.SemihostingHost;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Scheduler;
import java.io.OutputStream;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A board with its host: it runs the firmware, carries out resets, and knows when a run is over.
 */
public final class Machine implements Stateful, AutoCloseable {
  /**
   * Beyond this, a semihosting call costs a cycle a byte, so that a limit also bounds host time.
   */
  private static final int FREE_SEMIHOSTING_BYTES = 256;

  private static final int MOST_FAULTS_TOLD = 10;

  public final CortexM3 cpu;
  public final Variables variables;
  public final Console console;

  /** The part of the console that came out of the UART. */
  public final Console uart;

  public final Injector faults;
  public final ResetLog resets = new ResetLog();
  public final Input input;
  public final PinBench pins;
  public final Narrator narrator;
  public final DiagnosticLog log = new DiagnosticLog();

  /** Equal for machines whose states fit each other. */
  public final Origin origin;

  /** What else decides its run. */
  public final Origin conduct;

  public final Hardware board;
  public final Observers observers;
  public final Changes changes = new Changes(this::requireOutsidePeripherals);
  public final Outside outside;
  public final Waits waits;
  public final Semihosting semihosting;
  public final Reloader reloader;
  public final Provenance provenance = new Provenance();
  private final Scheduler time;
  private final boolean strict;
  private final Set<String> allowed;
  private final boolean resetOnLockup;
  private Ending ending = Ending.NONE;
  private boolean coreIsRunning;
  private long powerReturnsAt;

  public Machine(Blueprint blueprint, Settings settings, Firmware firmware) {
    // First, so that input which is already there has been read when the run begins.
    LiveInput live = settings.liveInput == null ? null : new LiveInput(settings.liveInput);
    conduct = Origin.ofConduct(settings);
    strict = settings.strict;
    allowed = Set.copyOf(settings.allowed);
    resetOnLockup = settings.resetOnLockup;
    Host host = new Host();
    board = blueprint.wiring.build(firmware, settings, host);
    origin = Origin.of(blueprint, settings, firmware, board.sockets());
    cpu = board.cpu();
    time = board.time();
    observers = new Observers(cpu.observation());
    pins = board.pins();
    variables = new Variables(board.bus(), firmware, changes, this::rethrowFromPeripherals);
    narrator = new Narrator(board, firmware);
    console = new Console(settings.console, cpu::requestPause);
    uart = new Console(OutputStream.nullOutputStream(), cpu::requestPause);
    faults = board.faults();
    console.onPrint(observers::printed);
    faults.onFiring(observers::fired);
    resets.onReset(observers::resetBy);
    outside = new Outside(observers);
    changes.listener = () -> outside.tell(Peer::changing);
    input = new Input(board.input(), changes, outside);
    waits = new Waits(this);
    reloader = new Reloader(blueprint, firmware, this);
    semihosting =
        new Semihosting(board.bus(), time, host, host, settings.hostFolder, settings.commandLine);
    cpu.serveDebugCalls(this::serve);
    cpu.onStimulus(this::printStimulus);
    board.powerOn(settings);
    if (live != null) {
      outside.add(new LiveFeed(this, live));
    }
  }

  public Ending ending() {
    return ending;
  }

  public byte[] image(Store store) {
    return board
        .image(store)
        .orElseThrow(() -> new IllegalArgumentException("the board has no " + store.description));
  }

  /** Something on the board that only some boards have. */
  public <T> T part(Class<T> type, String description) {
    return board
        .parts()
        .filter(type::isInstance)
        .map(type::cast)
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("the board has no " + description));
  }

  /** Keeps SD cards from writing through to their images. */
  public void spareImages() {
    board.parts().filter(SdSlots.class::isInstance).forEach(it -> ((SdSlots) it).spareImages());
  }

  /** Where the firmware is, and whatever may explain why it has not got further. */
  public String situation() {
    return narrator.position()
        + (input.isAwaited() ? " It waits for input, or for the input's end." : "")
        + narrator.callStack(!coreIsRunning)
        + background();
  }

  /** A line for each fault that had to fire and has not, which says why. */
  public String missedFaults() {
    return faults.injections().stream()
        .filter(Injection::isMissed)
        .map(fault -> "The injected fault " + fault.story())
        .collect(Collectors.joining("\n"));
  }

  private String background() {
    return resets.remark(narrator)
        + faults.injections().stream()
            .limit(MOST_FAULTS_TOLD)
            .map(fault -> "\nThe injected fault " + fault.story())
            .collect(Collectors.joining())
        + board.doubt();
  }

  /** Runs the core until it pauses, and sees to what it has paused for. */
  public Pause runStretch(long until, boolean stepwise) {
    Pause pause;
    try {
      pause = runCore(until, stepwise);
      attendTo(pause);
    } catch (RuntimeException failure) {
      throw provenance.explain(failure);
    }
    console.flush();
    observers.paused();
    return pause;
  }

  private Pause runCore(long until, boolean stepwise) {
    coreIsRunning = true;
    try {
      return stepwise ? cpu.step(until) : cpu.run(until);
    } finally {
      coreIsRunning = false;
    }
  }

  /**
   * Whether a user's code has been called in mid-instruction, when the engine has the registers.
   */
  public boolean isInCallback() {
    return coreIsRunning || pins.isListening() || board.sockets().isInside();
  }

  /** Refuses what a peripheral's code asks of the chip, which a replay would do twice. */
  public void requireOutsidePeripherals() {
    if (board.sockets().isInside() && !pins.isListening()) {
      throw new IllegalStateException("a peripheral must not call the chip; use its Mount");
    }
  }

  private void rethrowFromPeripherals() {
    if (!isInCallback()) {
      board.sockets().rethrow();
    }
  }

  private void attendTo(Pause pause) {
    if (pause == Pause.LOCKED_UP && resetOnLockup) {
      board.requestLockupReset();
    } else if (pause == Pause.LOCKED_UP) {
      end(new Ending(Ending.Kind.CRASHED, 0, narrator.lockup()));
    } else if (pause == Pause.STUCK_IN_FAULT_HANDLER) {
      end(new Ending(Ending.Kind.CRASHED, 0, narrator.stuck()));
    }
    if (!ending.isOver()) {
      faults.actBetweenInstructions();
    }
    Optional<String> resetCause = board.requestedReset();
    if (ending.isOver()) {
      faults.suspendFor(board::drainOutput);
      observers.drained();
    } else if (board.hasResetPinChanged()) {
      restart();
    } else if (resetCause.isPresent()) {
      resets.addOwn(narrator.softReset(resetCause.get(), pause == Pause.LOCKED_UP));
      board.resetAsRequested();
      startAfresh();
    }
  }

  public Optional<Debugger> debugger() {
    return Optional.ofNullable(changes.debugger);
  }

  public void setDebugger(@Nullable Debugger debugger) {
    changes.debugger = debugger;
  }

  /** While it replays what has happened before, the host and the driver hear nothing. */
  public void setReplaying(boolean replaying) {
    observers.setMuted(replaying);
    console.muted = replaying;
    uart.muted = replaying;
    log.muted = replaying;
    cpu.halts().ignoreAwaited(replaying);
  }

  /** Ends the run as failed, between two stretches, unless it is over. */
  public void abort(String why) {
    if (!ending.isOver()) {
      outside.tell(peer -> peer.aborting(why));
      fail(why);
      runStretch(cpu.time(), false);
    }
  }

  /** As {@link #abort}, just before a stretch, which then ends at once. */
  public void fail(String why) {
    end(new Ending(Ending.Kind.FAILED, 0, why));
  }

  /** Pulses RESET_N. The firmware starts again, even after its run has ended. */
  public void resetByPin() {
    restart();
    board.rethrow();
  }

  /**
   * Makes a test's change to the board after a delay. A listener's change takes a tick, so that a
   * loop through it cannot keep time from passing.
   *
   * @param betweenEvents whether a change from any of a user's callbacks must wait that tick
   * @param atTick makes the change at a tick, and at once if the chip is there already
   */
  public void change(String what, long delay, boolean betweenEvents, LongConsumer atTick) {
    changes.make(() -> changeNow(what, delay, betweenEvents, atTick));
  }

  private void changeNow(String what, long delay, boolean betweenEvents, LongConsumer atTick) {
    if (isInCallback()) {
      atTick.accept(time.now() + Math.max(delay, betweenEvents || pins.isListening() ? 1 : 0));
    } else if (delay != 0 && ending.isOver()) {
      throw new IllegalStateException(
          "the firmware has ended, so a later change of "
              + what
              + " would never come; reset the chip first");
    } else {
      atTick.accept(delay == 0 ? time.now() : cpu.time() + delay);
      followChange();
    }
  }

  /** Injects a fault between two runs. */
  public void inject(Plan plan) {
    faults.inject(plan, cpu.time());
    faults.actBetweenInstructions();
    followChange();
  }

  public void cancel(Injection fault) {
    fault.cancel();
    followChange();
  }

  private void followChange() {
    if (board.hasResetPinChanged()) {
      restart();
    }
    board.rethrow();
  }

  private void restart() {
    ending = Ending.NONE;
    if (board.resetByPin()) {
      resets.add(ResetLog.PIN);
    }
    startAfresh();
  }

  private void startAfresh() {
    cpu.prolongResetTo(powerReturnsAt);
    semihosting.reset();
    waits.forgetArrival();
  }

  private void end(Ending how) {
    if (!ending.isOver()) {
      boolean passed = how.kind() == Ending.Kind.EXITED && how.status() == 0;
      ending = passed ? how : new Ending(how.kind(), how.status(), how.message() + background());
      cpu.requestPause();
    }
  }

  private void report(Problem problem, String message) {
    if (problem.misuse() && faults.isActing()) {
      return;
    }
    DiagnosticLog.Entry entry =
        log.add(problem.name(), narrator.discreet(message), Math.max(time.now(), cpu.time()), pc());
    if (strict && problem.misuse() && !allowed.contains(problem.name())) {
      end(
          new Ending(
              Ending.Kind.FAILED,
              0,
              "The run is strict, and the diagnostic "
                  + problem.name()
                  + " is not allowed:\n"
                  + narrator.tell(entry)));
    }
  }

  private int pc() {
    return cpu.debug().register(Instruction.PC);
  }

  /** Port 0 of the ITM is text, by convention. */
  private void printStimulus(int port, int size, int value) {
    for (int i = 0; port == 0 && i < size; i++) {
      console.print((value >>> (8 * i)) & 0xFF);
    }
  }

  private long serve(int operation, int parameter) {
    long result = semihosting.call(operation, parameter);
    cpu.stall(Math.max(semihosting.bytesMoved() - FREE_SEMIHOSTING_BYTES, 0));
    return result;
  }

  /** What the board and semihosting see of the machine. */
  private final class Host implements Hardware.Host, SemihostingHost {
    @Override
    public void report(Problem problem, String message) {
      Machine.this.report(problem, message);
    }

    @Override
    public void change(Runnable change) {
      Machine.this.change("a peripheral", 0, false, tick -> change.run());
    }

    @Override
    public boolean isTestListening() {
      return pins.isListening();
    }

    @Override
    public void end(Ending how) {
      Machine.this.end(how);
    }

    @Override
    public Narrator narrator() {
      return narrator;
    }

    @Override
    public void print(int value) {
      console.print(value);
    }

    @Override
    public void printFromUart(int value) {
      uart.print(value);
      console.print(value, !outside.isServed());
      outside.printFromUart(value);
    }

    @Override
    public void powerWasLost(long ticks) {
      powerReturnsAt = Math.max(powerReturnsAt, time.now() + ticks);
      ending = Ending.NONE;
      resets.add(ResetLog.POWER);
      startAfresh();
    }

    @Override
    public int readInput() {
      return input.read();
    }

    @Override
    public void exit(int status) {
      end(
          new Ending(
              Ending.Kind.EXITED,
              status,
              narrator.faultInHand() + "The firmware exited with status " + status + "."));
    }

    /** Where the stack is, if that is RAM, so that a C library leaves it where the image put it. */
    @Override
    public int stackTop() {
      int stackPointer = cpu.debug().register(Instruction.SP);
      Region region = board.bus().regionAt(stackPointer - 4);
      boolean inRam = region != null && region.isPlain(stackPointer - 4, 4, true);
      return inRam ? stackPointer & ~7 : board.stackRam().base() + board.stackRam().size();
    }
  }

  @Override
  public void exchange(State state) {
    state.part("chip", board);
    state.part("input", input);
    state.part("console", console);
    state.part("diagnostics", log);
    state.part("semihosting", semihosting);
    ending = ending.exchange(state);
    state.part("uart", uart);
    state.part("resets", resets);
    powerReturnsAt = state.field("powerReturnsAt", powerReturnsAt);
    waits.exchange(state);
    if (state.restoring()) {
      observers.restored();
    }
  }

  @Override
  public void close() {
    try {
      debugger().ifPresent(Debugger::end);
      observers.close();
    } finally {
      semihosting.close();
      board.close();
    }
  }
}
