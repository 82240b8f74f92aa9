package dev.sec2410.internal.core.unicorn;

import static dev.sec2410.internal.core.isa.Instruction.PC;
import static dev.sec2410.internal.core.isa.Instruction.SP;

import dev.sec2410.internal.core.cpu.Conditions;
import dev.sec2410.internal.core.cpu.DataPort;
import dev.sec2410.internal.core.cpu.Decoded;
import dev.sec2410.internal.core.cpu.Engine;
import dev.sec2410.internal.core.cpu.Execution;
import dev.sec2410.internal.core.cpu.Registers;
import dev.sec2410.internal.core.cpu.Trap;
import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.core.timing.Costs;
import dev.sec2410.internal.core.unicorn.MemoryMirror.Window;
import dev.sec2410.internal.core.util.HeldFailure;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Runs instructions on Unicorn, and follows it through its hooks. docs/architecture.md explains the
 * method; in short:
 *
 * <ul>
 *   <li>Java trails Unicorn, and catches up in each hook. An instruction of an IT block that had no
 *       hook was skipped. Any other that had none simply ran.
 *   <li>Where the core may have to stop, every instruction has a hook.
 *   <li>To halt is to copy the registers and disown whatever Unicorn does until it has stopped.
 * </ul>
 */
public final class UnicornEngine implements Engine {
  private static final Decoded[] NO_INSTRUCTIONS = {};

  private final Execution execution;
  private final Registers registers;
  private final DataPort data;
  private final MemoryMirror mirror;
  private final BlockCache blocks;
  private @Nullable NativeCore instance;

  // Where Java is: the block, the index in it of the instruction at PC, and whether that has begun.
  private Decoded[] block = NO_INSTRUCTIONS;
  private int index;
  private @Nullable Decoded begun;
  private int begunCycles;
  private int transfersDone;
  private boolean plain;

  // How the run ended.
  private boolean halted;
  private boolean declined;
  private int declinedAddress;
  private final HeldFailure thrown = new HeldFailure();

  public UnicornEngine(Execution execution) {
    this.execution = execution;
    registers = execution.registers;
    data = execution.data;
    mirror = new MemoryMirror(execution.bus);
    blocks = new BlockCache(execution.code);
  }

  @Override
  public boolean run() throws Trap {
    NativeCore core = prepare();
    block = NO_INSTRUCTIONS;
    index = 0;
    begun = null;
    halted = false;
    declined = false;
    core.run(registers);
    if (!halted) {
      throw new IllegalStateException("Unicorn stopped unasked near " + Words.hex(registers.pc()));
    }
    thrown.rethrow(Trap.class);
    if (declined) {
      mirror.offer(core, declinedAddress);
    }
    return !declined;
  }

  private NativeCore prepare() {
    if (blocks.isFull() || mirror.isFull()) {
      close();
    }
    if (instance == null) {
      instance = new NativeCore(new Hooks());
    }
    NativeCore core = instance;
    if (mirror.repair(core)) {
      blocks.noteDiscard();
    }
    blocks.dropIfOutdated();
    mirror.require(core, registers.pc());
    mirror.require(core, registers.pc() + 2);
    return core;
  }

  private NativeCore core() {
    return Objects.requireNonNull(instance);
  }

  /** Keeps exceptions from Unicorn, and Unicorn's last steps from the model. */
  private final class Hooks implements NativeCore.Hooks {
    @Override
    public void block(int address, int bytes) {
      try {
        if (!halted) {
          enterBlock(address, bytes);
        }
      } catch (Throwable failure) {
        fail(failure);
      }
      if (halted) {
        mirror.noteTranslated(address, bytes);
        core().stop();
      }
    }

    @Override
    public void instruction(int address) {
      try {
        if (!halted) {
          beginInstruction(address);
        }
      } catch (Throwable failure) {
        fail(failure);
      }
    }

    @Override
    public void transfer(int address, int size, boolean write, int value) {
      try {
        if (!halted) {
          serve(address, size, write, value);
        }
      } catch (Throwable failure) {
        fail(failure);
      }
      if (halted && write) {
        mirror.markStale(address, size);
      }
    }

    @Override
    public void stuck() {
      try {
        if (halted) {
          core().stop();
        } else {
          leaveUnicorn();
        }
      } catch (Throwable failure) {
        fail(failure);
      }
    }
  }

  private void fail(Throwable failure) {
    thrown.hold(failure);
    halt();
  }

  private void halt() {
    if (!halted) {
      halted = true;
      core().copyRegistersTo(registers);
      core().stop();
    }
  }

  private void enterBlock(int address, int bytes) {
    if (!finishBlock(address)) {
      return;
    }
    // A block may lie in a memory that has just lost its clock, or follow a branch without bit 0.
    if (mustStop() || blocks.isFull()) {
      halt();
      return;
    }
    Block next = blocks.find(address, bytes, registers.itState());
    if (next == null) {
      mirror.noteTranslated(address, bytes);
      next = blocks.add(address, bytes, registers.itState(), core());
    }
    block = next.instructions;
    index = 0;
    core()
        .watchAll(
            next.needsEveryHook
                || (next.movesStack && execution.stack.isWatching())
                || !execution.hasRoomFor(bytes, block.length, next.mostCycles, next.mostBeats));
  }

  /** The last branch led where Unicorn cannot follow: the core knows what that means. */
  private void leaveUnicorn() {
    boolean progressed = block != NO_INSTRUCTIONS;
    int address = core().register(PC);
    if (!progressed) {
      throw new IllegalStateException("Unicorn cannot start at " + Words.hex(address));
    }
    finishBlock(address);
    halt();
  }

  /** Catches up to the end of the block, which led to an address. Returns false after a halt. */
  private boolean finishBlock(int address) {
    retireBegun(address);
    while (index < block.length) {
      if (!passUnhooked(address)) {
        return false;
      }
    }
    if (registers.pc() != address && !mustStop()) {
      throw lostTrack(address);
    }
    return true;
  }

  private void beginInstruction(int address) throws Trap {
    retireBegun(address);
    while (registers.pc() != address && index < block.length) {
      if (!passUnhooked(address)) {
        return;
      }
    }
    if (index == block.length || (core().isWatchingAll() && mustStop())) {
      halt();
      return;
    }
    Decoded next = begin();
    if (Costs.dependsOnOperands(next.op)) {
      Instruction instruction = next.instruction;
      begunCycles =
          execution.cyclesOf(
              next, core().register(instruction.rn()), core().register(instruction.rm()));
      if (begunCycles == Execution.ABANDONED) {
        halt();
        return;
      }
    }
    if (next.mayMisalignStack) {
      core().watchAll(true);
    }
  }

  private Decoded begin() {
    Decoded next = block[index];
    begun = next;
    begunCycles = next.cycles;
    transfersDone = 0;
    return next;
  }

  /**
   * Accounts for the instruction at PC, which had no hook. Returns false after a halt before it.
   */
  private boolean passUnhooked(int reached) {
    Decoded passed = block[index];
    if (registers.itState() == 0) {
      if (passed.transfers != 0) {
        throw lostTrack(reached);
      }
      retire(passed, passed.cycles, reached);
    } else if (core().isWatchingAll() && mustStop()) {
      // Skipped instructions change nothing, so Unicorn's registers are those of this boundary.
      halt();
      return false;
    } else {
      execution.skip(passed);
      index++;
    }
    return true;
  }

  private void retireBegun(int reached) {
    Decoded done = begun;
    if (done == null) {
      return;
    }
    begun = null;
    if (done.mayMisalignStack) {
      core().setRegister(SP, core().register(SP) & ~3);
    }
    if (execution.stack.isWatching() && done.traits.writes(SP)) {
      execution.stack.note(core().register(SP));
    }
    retire(done, begunCycles, reached);
  }

  private void retire(Decoded done, int cycles, int reached) {
    index++;
    if (done.traits.branches() && isTaken(done, reached)) {
      boolean thumb = !done.interworks || (core().xpsr() & Registers.THUMB) != 0;
      execution.retireBranch(done, thumb ? reached | 1 : reached);
    } else {
      execution.retire(done, cycles);
    }
  }

  private boolean isTaken(Decoded branch, int reached) {
    if (reached != registers.pc() + branch.size) {
      return true;
    }
    return switch (branch.op) {
      case CBZ, CBNZ -> false;
      case B -> // A branch to the next instruction shows only in the flags.
          branch.instruction.imm() + 4 == branch.size
              && Conditions.holds(branch.instruction.condition(), core().xpsr());
      default -> true;
    };
  }

  private boolean mustStop() {
    return execution.next() == null || mirror.isStale() || blocks.isOutdated();
  }

  private void serve(int address, int size, boolean write, int value) throws Trap {
    Decoded access = begun;
    if (access == null || transfersDone == access.transfers) {
      access = catchUpToAccess();
    }
    Window window = mirror.windowAt(address);
    if (window == null || (transfersDone == 0 && !beginAccess(access, address, window))) {
      declined = true;
      declinedAddress = address;
      halt();
      return;
    }
    transfersDone++;
    if (!plain) {
      serveDevice(window, address, size, write, value);
    } else if (write) {
      store(window, address, size, value);
    }
  }

  /** The access is of the next load or store, since each one that may be skipped has a hook. */
  private Decoded catchUpToAccess() {
    retireBegun(0);
    while (index < block.length && (block[index].transfers == 0 || registers.itState() != 0)) {
      passUnhooked(0);
    }
    if (index == block.length) {
      throw lostTrack(core().register(PC));
    }
    return begin();
  }

  /** Returns false for an access that may end part-way or that Unicorn would split. */
  private boolean beginAccess(Decoded access, int address, Window window) {
    int length = access.transfers * access.transferSize;
    boolean aligned = (address & (access.transferSize - 1)) == 0;
    plain =
        window.region != null
            && window.contains(address + length - 1)
            && window.region.isPlain(address, length, access.stores);
    boolean simple =
        aligned
            ? plain || access.transfers == 1
            : plain
                && !data.isMisaligned(access, address)
                && (address & (MemoryMirror.PAGE - 1)) + length <= MemoryMirror.PAGE;
    if (!simple
        || data.isTapped(address, length)
        || (core().isWatchingAll() && execution.maySuspend(access))) {
      return false;
    }
    if (plain) {
      data.timePlain(access, address, Objects.requireNonNull(window.region));
    } else {
      data.begin(access, address, window.region);
    }
    return true;
  }

  private void store(Window window, int address, int size, int value) {
    mirror.storingTo(window);
    try {
      data.writePlain(Objects.requireNonNull(window.memory), window.offsetOf(address), size, value);
    } finally {
      mirror.storingTo(null);
    }
    // Even the same value makes Unicorn translate again, which the blocks must hear of.
    if (window.isTranslated(address, size)) {
      mirror.markStale(address, size);
    }
    if (mirror.isStale()) {
      core().watchAll(true);
    }
  }

  private void serveDevice(Window window, int address, int size, boolean write, int value)
      throws Trap {
    // A device can raise an interrupt, schedule an event or change memory.
    core().watchAll(true);
    if (write) {
      mirror.markStale(address, size);
      data.write(address, size, value);
      return;
    }
    int answer = data.read(address, size);
    if (window.memory == null
        || mirror.isStale()
        || answer != window.memory.peek(window.offsetOf(address), size)) {
      core().write(address, size, answer);
      mirror.markStale(address, size);
    }
  }

  private IllegalStateException lostTrack(int address) {
    return new IllegalStateException(
        "Unicorn is at " + Words.hex(address) + " and the core at " + Words.hex(registers.pc()));
  }

  @Override
  public void close() {
    if (instance != null) {
      instance.close();
      instance = null;
      mirror.clear();
      blocks.clear();
    }
  }
}
