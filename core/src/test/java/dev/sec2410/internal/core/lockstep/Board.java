package dev.sec2410.internal.core.lockstep;

import dev.sec2410.internal.core.bus.Bus;
import dev.sec2410.internal.core.bus.BusError;
import dev.sec2410.internal.core.bus.Device;
import dev.sec2410.internal.core.bus.Memory;
import dev.sec2410.internal.core.cpu.CortexM3;
import dev.sec2410.internal.core.cpu.Engine;
import dev.sec2410.internal.core.cpu.Execution;
import dev.sec2410.internal.core.cpu.Pause;
import dev.sec2410.internal.core.fault.Injector;
import dev.sec2410.internal.core.signal.Signal;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.system.CoreOptions;
import dev.sec2410.internal.core.time.Clock;
import dev.sec2410.internal.core.time.Event;
import dev.sec2410.internal.core.time.Scheduler;
import java.util.function.Function;

/**
 * A core with each kind of memory that the SEC2410 has, a device, and a source of interrupts. The
 * time of every access to the device and of every diagnostic is part of its state.
 */
final class Board implements Stateful, AutoCloseable {
  static final int ROM = 0;
  static final int CODE_RAM = 0x2_0000;
  static final int DATA_RAM = 0x6_0000;

  /** On the System bus, behind a bridge and a clock gate. */
  static final int BUFFER_RAM = 0x2000_4000;

  static final int MEMORY_SIZE = 0x4000;
  static final int DEVICE = 0x4000_0000;

  // The device's registers that act on a write. Those below only note the access.
  static final int RAISE = DEVICE + 0x400;
  static final int SET_CLOCK = DEVICE + 0x404;
  static final int SET_GATE = DEVICE + 0x408;

  private static final long[] HERTZ = {60_000_000, 60_000_000, 24_000_000, 7_372_800};

  final Scheduler time = new Scheduler();
  final Bus bus = new Bus();
  final CortexM3 cpu;
  final Injector faults;

  /** Pulses interrupt 0. */
  final Event pulse;

  /** Between two pulses on average, in cycles; 0 for a single one. */
  int pulsePeriod;

  /** The changes of data RAM that its watchers heard of, as they do not from translated code. */
  long storesHeard;

  private final Clock clock = new Clock(time, HERTZ[0]);
  private final Signal gate = new Signal("the gate");
  private final Signal timerLine = new Signal("timer");
  private final Signal deviceLine = new Signal("device");
  private final Memory rom = Memory.rom(MEMORY_SIZE);
  private final Memory codeRam = Memory.ram(MEMORY_SIZE);
  private final Memory dataRam = Memory.ram(MEMORY_SIZE);
  private final Memory bufferRam = Memory.ram(MEMORY_SIZE);
  private final int base;
  private long trail;

  Board(Function<Execution, Engine> engine, Program program) {
    base = program.base;
    cpu =
        new CortexM3(
            time,
            clock,
            bus,
            new CoreOptions(0x412F_C230, 32, 3),
            (problem, message) -> note(message.hashCode()),
            engine);
    bus.map("ROM", ROM, rom);
    bus.map("code RAM", CODE_RAM, codeRam);
    bus.map("data RAM", DATA_RAM, dataRam).dataOnly();
    bus.map("buffer RAM", BUFFER_RAM, bufferRam).gatedBy(gate);
    bus.map("device", DEVICE, 0x800, new Registers());
    bus.bridge(BUFFER_RAM, MEMORY_SIZE, program.seed % 4);
    bus.bridge(DEVICE, 0x800, program.seed % 7);
    faults = new Injector(time, program.seed, cpu::requestPause);
    cpu.offerFaults(faults);
    cpu.connect(0, timerLine);
    cpu.connect(1, deviceLine);
    pulse = time.event("pulse", this::pulse);

    Memory[] memories = {rom, codeRam, dataRam, bufferRam};
    for (int i = 0; i < memories.length; i++) {
      memories[i].load(0, program.noise(i));
    }
    dataRam.load(Operands.TABLES - DATA_RAM, program.tables());
    (base == ROM ? rom : base == CODE_RAM ? codeRam : bufferRam).load(0, program.image());
    dataRam.watch((offset, length) -> storesHeard++);
    reset();
  }

  void reset() {
    gate.set(true);
    cpu.reset(base, 0);
  }

  private void note(int what) {
    trail = (trail + time.now()) * 0x9E37_79B9_7F4A_7C15L + what;
  }

  private void pulse() {
    timerLine.pulse();
    note(0);
    if (pulsePeriod != 0) {
      pulse.after(1 + (trail >>> 33) % (2 * pulsePeriod * HERTZ[0] / clock.hertz()));
    }
  }

  private final class Registers implements Device {
    @Override
    public int read(int offset, int size) {
      note(offset + size);
      return peek(offset, size);
    }

    @Override
    public int peek(int offset, int size) {
      return (int) (trail >>> 32) & Bus.mask(size);
    }

    @Override
    public void write(int offset, int size, int value) {
      note(offset + size ^ value);
      switch (DEVICE + offset) {
        case RAISE -> deviceLine.pulse();
        case SET_CLOCK -> clock.setHertz(HERTZ[value & 3]);
        case SET_GATE -> gate.set(value != 0);
        default -> {}
      }
    }
  }

  /** Runs to a tick, a breakpoint or a crash, and lets the injected faults act on the way. */
  Pause runTo(long deadline) {
    Pause pause;
    do {
      pause = cpu.run(deadline);
      faults.actBetweenInstructions();
    } while (pause == Pause.REQUESTED);
    return pause;
  }

  int peek(int address) {
    try {
      return bus.peek(address, 4);
    } catch (BusError error) {
      throw new AssertionError(error);
    }
  }

  void poke(int address, int size, int value) {
    try {
      bus.poke(address, size, value);
    } catch (BusError error) {
      throw new AssertionError(error);
    }
  }

  @Override
  public void exchange(State state) {
    state.part("time", time);
    state.part("clock", clock);
    state.part("cpu", cpu);
    state.part("rom", rom);
    state.part("codeRam", codeRam);
    state.part("dataRam", dataRam);
    state.part("bufferRam", bufferRam);
    state.part("gate", gate);
    state.part("faults", faults);
    trail = state.field("trail", trail);
    pulsePeriod = state.field("pulsePeriod", pulsePeriod);
  }

  @Override
  public void close() {
    cpu.close();
  }
}
