package dev.sec2410.internal.core.cpu;

import static dev.sec2410.internal.core.cpu.CoreFaultTypes.ADDRESS;
import static dev.sec2410.internal.core.cpu.CoreFaultTypes.CYCLES;
import static dev.sec2410.internal.core.cpu.CoreFaultTypes.LENGTH;
import static dev.sec2410.internal.core.cpu.CoreFaultTypes.ON;

import dev.sec2410.internal.core.bus.Bus;
import dev.sec2410.internal.core.bus.Region;
import dev.sec2410.internal.core.diagnostic.Problem;
import dev.sec2410.internal.core.fault.Chance;
import dev.sec2410.internal.core.fault.Injection;
import dev.sec2410.internal.core.fault.Injector;
import dev.sec2410.internal.core.fault.Trigger;
import dev.sec2410.internal.core.system.BitBandAlias;
import dev.sec2410.internal.core.system.Fault;
import dev.sec2410.internal.core.time.Clock;
import dev.sec2410.internal.core.time.Scheduler;
import dev.sec2410.internal.core.timing.Pipeline;
import dev.sec2410.internal.core.util.Ranges;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where injected faults meet the core's transfers: it counts them for triggers, and delays or
 * refuses them. An engine leaves every access that it {@link #covers} to the core.
 */
final class BusTap {
  static final Problem INJECTED = new Problem("injected-bus-error", false);
  static final String REFUSAL = ", which an injected fault refuses.";

  /** The code that an open fault could strike, or at which a trigger waits. */
  final Ranges code = new Ranges();

  /** Changes whenever {@link #code} may have. */
  int version;

  private final Ranges data = new Ranges();
  private final Chance error = new Chance(CoreFaultTypes.BUS_ERROR);
  private final Chance wait = new Chance(CoreFaultTypes.BUS_WAIT);
  private final Scheduler scheduler;
  private final Clock clock;
  private final Pipeline pipeline;
  private final Bus bus;
  private @Nullable Injector injector;

  BusTap(CoreParts parts) {
    scheduler = parts.scheduler();
    clock = parts.clock();
    pipeline = parts.pipeline();
    bus = parts.bus();
  }

  void offerTo(Injector faults) {
    injector = faults;
    faults.offer(error, wait);
    faults.observe(() -> follow(faults));
  }

  private void follow(Injector faults) {
    version++;
    code.clear();
    data.clear();
    faults
        .awaited()
        .filter(trigger -> trigger.size() != 0)
        .forEach(
            trigger ->
                (trigger.kind() == Trigger.Kind.ARRIVAL ? code : data)
                    .add(trigger.address(), trigger.size()));
    Stream.concat(Stream.of(error.open()), Stream.of(wait.open()))
        .forEach(
            fault ->
                (fault.text(ON).equals("fetch") ? code : data)
                    .add(fault.integer(ADDRESS), fault.integer(LENGTH)));
  }

  boolean covers(int address, int length) {
    return !data.isEmpty() && data.overlap(target(address, length), length);
  }

  /** A transfer that it covers begins. Returns the wait states to add. */
  int begin(int address, int size, boolean write) {
    int target = target(address, size);
    count(write ? Trigger.Kind.WRITE : Trigger.Kind.READ, target, size);
    return waitStates(write ? "write" : "read", target, size);
  }

  boolean refuses(int address, int size, boolean write) {
    return refuses(write ? "write" : "read", target(address, size), size);
  }

  /** The core is about to execute an instruction of {@link #code}. */
  void arrive(int address, boolean counts) throws Trap {
    if (counts) {
      count(Trigger.Kind.ARRIVAL, address, 1);
    }
    pipeline.stallUntil(pipeline.cycle() + waitStates("fetch", address, 2));
    if (refuses("fetch", address, 2)) {
      throw new Trap(
          Fault.IBUSERR,
          "instruction fetch from " + bus.describe(address, false) + REFUSAL,
          INJECTED);
    }
  }

  /** How far the scheduler trails the core depends on how the run is cut, so it catches up. */
  private void count(Trigger.Kind how, int address, int size) {
    scheduler.advanceTo(Math.min(clock.timeOf(pipeline.cycle()), scheduler.nextTime() - 1));
    Objects.requireNonNull(injector).touched(how, address, size);
  }

  private int waitStates(String kind, int address, int size) {
    int cycles = 0;
    for (Injection fault : wait.open()) {
      if (strikes(fault, kind, address, size)) {
        cycles += fault.integer(CYCLES);
      }
    }
    return cycles;
  }

  private boolean refuses(String kind, int address, int size) {
    for (Injection fault : error.open()) {
      if (strikes(fault, kind, address, size)) {
        return true;
      }
    }
    return false;
  }

  private static boolean strikes(Injection fault, String kind, int address, int size) {
    String on = fault.text(ON);
    return (on.equals(kind) || (on.equals("data") && !kind.equals("fetch")))
        && Ranges.overlap(fault.integer(ADDRESS), fault.integer(LENGTH), address, size)
        && fault.strikes();
  }

  /** An access through a bit-band alias is one to what it stands for. */
  private int target(int address, int size) {
    Region region = bus.regionAt(address);
    return region != null && region.device() instanceof BitBandAlias alias
        ? alias.target(address - region.base(), Math.min(Integer.lowestOneBit(size), 4))
        : address;
  }
}
