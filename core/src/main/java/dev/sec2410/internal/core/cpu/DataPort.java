package dev.sec2410.internal.core.cpu;

import dev.sec2410.internal.core.bus.Bus;
import dev.sec2410.internal.core.bus.BusError;
import dev.sec2410.internal.core.bus.Memory;
import dev.sec2410.internal.core.bus.Region;
import dev.sec2410.internal.core.diagnostic.Diagnostics;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.system.SystemBlocks;
import dev.sec2410.internal.core.time.Clock;
import dev.sec2410.internal.core.time.Scheduler;
import dev.sec2410.internal.core.timing.Costs;
import dev.sec2410.internal.core.timing.Pipeline;
import dev.sec2410.internal.core.timing.Port;
import org.jspecify.annotations.Nullable;

/**
 * The core's data accesses: each happens once, at its own cycle, split into aligned transfers, and
 * with a bus error turned into the right kind of fault.
 */
public final class DataPort implements Stateful {
  private final Scheduler scheduler;
  private final Clock clock;
  private final Bus bus;
  private final Registers registers;
  private final Pipeline pipeline;
  private final SystemBlocks system;
  private final FaultUnit faults;
  private final Diagnostics diagnostics;

  // Of the sequence of transfers in progress.
  private long cycle;
  private boolean privileged;

  private boolean hadEffects;

  DataPort(
      Scheduler scheduler,
      Clock clock,
      Bus bus,
      Registers registers,
      Pipeline pipeline,
      SystemBlocks system,
      FaultUnit faults,
      Diagnostics diagnostics) {
    this.scheduler = scheduler;
    this.clock = clock;
    this.bus = bus;
    this.registers = registers;
    this.pipeline = pipeline;
    this.system = system;
    this.faults = faults;
    this.diagnostics = diagnostics;
  }

  /** Whether the instruction would fault for the alignment of its lowest address. */
  public boolean isMisaligned(Decoded access, int address) {
    return (address & (access.transferSize - 1)) != 0
        && (!access.allowsUnaligned() || system.control.trapUnaligned.isSet());
  }

  /**
   * Starts and times the load or store at PC.
   *
   * @param address its lowest address
   * @param memory the contents at that address, if any
   */
  public void begin(Decoded access, int address, @Nullable Memory memory) {
    int beats = access.transfers > 1 ? access.transfers : Costs.beats(address, access.transferSize);
    cycle = pipeline.access(access.traits, Port.of(address), beats, memory == access.memory);
    privileged = registers.isPrivileged() && !access.instruction.unprivileged();
  }

  /** Starts the transfers of an exception entry or return, which use {@link #readBeat} directly. */
  void beginSequence(boolean asPrivileged) {
    cycle = pipeline.cycle();
    privileged = asPrivileged;
  }

  public int read(int address, int size) throws Trap {
    int value = 0;
    int done = 0;
    while (done < size) {
      int part = Bus.widestTransfer(address + done, size - done);
      try {
        value |= readBeat(address + done, part) << (8 * done);
      } catch (BusError error) {
        faults.preciseBusError(address, report(address + done, false, error));
      }
      done += part;
    }
    return value;
  }

  public void write(int address, int size, int value) throws Trap {
    int done = 0;
    while (done < size) {
      int part = Bus.widestTransfer(address + done, size - done);
      try {
        writeBeat(address + done, part, (value >>> (8 * done)) & Bus.mask(part));
      } catch (BusError error) {
        String explanation = report(address + done, true, error);
        if (Port.of(address) == Port.PRIVATE || system.writeBufferDisabled.isSet()) {
          faults.preciseBusError(address, explanation);
        } else {
          faults.impreciseBusError(explanation);
        }
      }
      done += part;
    }
  }

  /** A write that {@link Region#isPlain}, at any alignment. */
  public void writePlain(Memory memory, int offset, int size, int value) {
    if (memory.peek(offset, size) != (value & Bus.mask(size))) {
      hadEffects = true;
      memory.poke(offset, size, value);
    }
  }

  int readBeat(int address, int size) throws BusError {
    return reach(address, size, false).read(address, size);
  }

  void writeBeat(int address, int size, int value) throws BusError {
    Region region = reach(address, size, true);
    if (region.isPlain(address, size, true)) {
      writePlain((Memory) region.device(), address - region.base(), size, value);
    } else {
      region.write(address, size, value);
    }
  }

  private Region reach(int address, int size, boolean write) throws BusError {
    long at = cycle++;
    Region region = bus.regionAt(address);
    if (region != null && region.isPlain(address, size, write)) {
      return region;
    }
    scheduler.advanceTo(clock.timeOf(at));
    if (write || region == null || region.device().contents() == null) {
      hadEffects = true;
    }
    boolean pends = write && address == SystemBlocks.STIR && system.control.userMayPend.isSet();
    boolean inItm = address >>> 12 == 0xE0000; // It has privilege rules of its own.
    if (!privileged && !pends && !inItm && Port.of(address) == Port.PRIVATE) {
      throw new BusError(BusError.ILLEGAL_ACCESS, " from unprivileged code.");
    }
    return bus.decode(address);
  }

  /** Makes a diagnostic of a bus error, and returns its text. */
  String report(int address, boolean write, BusError error) {
    String explanation = bus.describe(address, write, error);
    diagnostics.report(error.problem(), explanation);
    return explanation;
  }

  /** Whether a fault's record waits for the engine to give up its registers. */
  boolean hasFaulted() {
    return faults.awaitsLink();
  }

  /** Whether memory has changed, or a device been accessed, since {@link #forgetEffects}. */
  boolean hadEffects() {
    return hadEffects;
  }

  void forgetEffects() {
    hadEffects = false;
  }

  @Override
  public void exchange(State state) {
    hadEffects = state.field("hadEffects", hadEffects);
  }
}
