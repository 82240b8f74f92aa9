package dev.sec2410.internal.peripherals;

import com.sun.management.ThreadMXBean;
import dev.sec2410.internal.core.bus.Bus;
import dev.sec2410.internal.core.bus.BusError;
import dev.sec2410.internal.core.bus.Region;
import dev.sec2410.internal.core.diagnostic.Diagnostics;
import dev.sec2410.internal.core.diagnostic.Problem;
import dev.sec2410.internal.core.register.Peripheral;
import dev.sec2410.internal.core.register.RegisterWindow;
import dev.sec2410.internal.core.time.Scheduler;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;

/** Time, a bus and a list of diagnostics: what a block needs to be tested without firmware. */
public final class Bench implements Diagnostics {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  public final Scheduler time = new Scheduler();
  public final Bus bus = new Bus();

  /** Each as {@code name: message}. */
  public final List<String> diagnostics = new ArrayList<>();

  /** The names of those that would fail a strict run. */
  public final List<String> misuses = new ArrayList<>();

  /** What this thread has allocated so far. */
  public static long allocatedBytes() {
    return THREADS.getCurrentThreadAllocatedBytes();
  }

  /** The least of four runs, since the JVM may load or compile a class in any one of them. */
  public static long leastAllocatedBy(Runnable work) {
    long least = Long.MAX_VALUE;
    for (int run = 0; run < 4; run++) {
      long before = allocatedBytes();
      work.run();
      least = Math.min(least, allocatedBytes() - before);
    }
    return least;
  }

  public Region mount(int base, Peripheral block) {
    return RegisterWindow.map(bus, base, 0x400, block.registers(), this);
  }

  @Override
  public void report(Problem problem, String message) {
    diagnostics.add(problem.name() + ": " + message);
    if (problem.misuse()) {
      misuses.add(problem.name());
    }
  }

  public int read8(int address) {
    return read(address, 1);
  }

  public int read16(int address) {
    return read(address, 2);
  }

  public int read32(int address) {
    return read(address, 4);
  }

  public int read(int address, int size) {
    try {
      return bus.read(address, size);
    } catch (BusError error) {
      throw new AssertionError(bus.describe(address, false, error), error);
    }
  }

  public void write8(int address, int value) {
    write(address, 1, value);
  }

  public void write16(int address, int value) {
    write(address, 2, value);
  }

  public void write32(int address, int value) {
    write(address, 4, value);
  }

  public void write(int address, int size, int value) {
    try {
      bus.write(address, size, value);
    } catch (BusError error) {
      throw new AssertionError(bus.describe(address, true, error), error);
    }
  }
}
