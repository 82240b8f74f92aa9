package dev.sec2410.internal.core.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.bus.Bus;
import dev.sec2410.internal.core.bus.BusError;
import dev.sec2410.internal.core.bus.Device;
import dev.sec2410.internal.core.bus.Memory;
import dev.sec2410.internal.core.system.CoreOptions;
import dev.sec2410.internal.core.time.Clock;
import dev.sec2410.internal.core.time.Scheduler;
import dev.sec2410.internal.core.unicorn.UnicornEngine;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** A core with 64 KiB of RAM at 0, a probe device, and no firmware. */
final class Rig implements AutoCloseable {
  static final int CODE = 0x400;
  static final int HANDLERS = 0x1000;
  static final int STACK = 0x8000;
  static final int PROBE = 0x4000_0000;
  static final int SPIN = 0xE7FE;
  static final int RETURN = 0x4770;

  final Scheduler time = new Scheduler();
  final Bus bus = new Bus();
  final Memory ram = Memory.ram(0x1_0000);
  final CortexM3 cpu;

  /** The probe's accesses, as {@code r0} or {@code w4=7}, and the tick of each. */
  final List<String> accesses = new ArrayList<>();

  final List<Long> accessTimes = new ArrayList<>();
  Runnable beforeAccess = () -> {};

  Rig() {
    this(UnicornEngine::new);
  }

  Rig(Function<Execution, Engine> engines) {
    cpu =
        new CortexM3(
            time,
            new Clock(time, 60_000_000),
            bus,
            new CoreOptions(0x412F_C230, 32, 8),
            (problem, message) -> {},
            engines);
    bus.map("RAM", 0, ram);
    bus.map("probe", PROBE, 0x100, new Probe());
    ram.poke(0, 4, STACK);
    ram.poke(4, 4, CODE | 1);
    for (int exception = 2; exception < 48; exception++) {
      ram.poke(4 * exception, 4, handler(exception) | 1);
      put(handler(exception), RETURN);
    }
    cpu.reset(0, 0);
  }

  /** Each read gives the number of accesses so far. */
  private final class Probe implements Device {
    @Override
    public int read(int offset, int size) {
      note("r" + offset);
      return accesses.size();
    }

    @Override
    public void write(int offset, int size, int value) {
      note("w" + offset + "=" + value);
    }

    @Override
    public int peek(int offset, int size) {
      return 0;
    }

    private void note(String access) {
      beforeAccess.run();
      accesses.add(access);
      accessTimes.add(time.now());
    }
  }

  static int handler(int exception) {
    return HANDLERS + 0x40 * exception;
  }

  /**
   * Puts instructions, each with its first halfword highest, and returns the address after them.
   */
  int put(int address, int... instructions) {
    int next = address;
    for (int instruction : instructions) {
      if (instruction >>> 16 != 0) {
        ram.poke(next, 2, instruction >>> 16);
        next += 2;
      }
      ram.poke(next, 2, instruction);
      next += 2;
    }
    return next;
  }

  int register(int number) {
    return cpu.debug().register(number);
  }

  void set(int number, int value) {
    cpu.debug().setRegister(number, value);
  }

  int pc() {
    return register(15);
  }

  int read(int address) {
    try {
      return bus.read(address, 4);
    } catch (BusError error) {
      throw new AssertionError(error);
    }
  }

  void write(int address, int value) {
    try {
      bus.write(address, 4, value);
    } catch (BusError error) {
      throw new AssertionError(error);
    }
  }

  Pause run(long ticks) {
    return cpu.run(time.now() + ticks);
  }

  void runTo(int address) {
    cpu.setBreakpoints(address);
    assertThat(run(100_000)).isEqualTo(Pause.BREAKPOINT);
    cpu.setBreakpoints();
  }

  Pause step() {
    return cpu.step(time.now() + 100_000);
  }

  @Override
  public void close() {
    cpu.close();
  }
}
