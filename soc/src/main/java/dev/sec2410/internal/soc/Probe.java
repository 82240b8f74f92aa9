package dev.sec2410.internal.soc;

import dev.sec2410.internal.core.diagnostic.Diagnostics;
import dev.sec2410.internal.core.diagnostic.Problem;
import dev.sec2410.internal.core.signal.Drive;
import dev.sec2410.internal.core.signal.Level;
import dev.sec2410.internal.core.signal.Signal;
import dev.sec2410.internal.core.signal.Wire;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Event;
import dev.sec2410.internal.core.time.Scheduler;
import dev.sec2410.internal.core.time.Ticks;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A test's connection to one pin, or to a signal inside the chip that it can only watch. */
public final class Probe implements Stateful {
  private static final Problem CONTENTION = Problem.misuse("pin-contention");

  /** Hears an edge and its tick. */
  public interface Listener {
    void changed(boolean high, long time);
  }

  private final PinBench bench;
  private final String name;
  private final Level level;
  private final Signal taken;
  private Wire.@Nullable Driver driver;
  private boolean watching;
  private Listener[] listeners = {};

  Probe(PinBench bench, String name, Level level) {
    this.bench = bench;
    this.name = name;
    this.level = level;
    taken = new Signal(name + ".taken");
  }

  /** Drivers that change over within one tick overlap, and that is no fight. */
  void attachTo(Wire wire, Scheduler time, Diagnostics diagnostics) {
    driver = wire.driver("the test");
    Event lasted =
        time.event(
            name + ".contention",
            () ->
                diagnostics.report(
                    CONTENTION,
                    name
                        + " is driven high by "
                        + String.join(" and ", wire.partsThat(Drive.HIGH))
                        + ", and low by "
                        + String.join(" and ", wire.partsThat(Drive.LOW))
                        + ".\nIt reads low. Release one side, or make it a pull."));
    wire.contention().onChange(fighting -> lasted.at(fighting ? time.now() + 1 : Ticks.NEVER));
  }

  public String name() {
    return name;
  }

  Level level() {
    return level;
  }

  public boolean isHigh() {
    return level.isHigh();
  }

  public void onChange(Listener listener) {
    listeners = Arrays.copyOf(listeners, listeners.length + 1);
    listeners[listeners.length - 1] = listener;
    watch();
  }

  /** Changes the pin at a tick, and at once if the chip is there already. */
  public void drive(Drive drive, long when) {
    bench.drive(this, drive, when);
  }

  /** A signal that nobody watches costs nothing. */
  void watch() {
    if (!watching) {
      watching = true;
      level.onChange(high -> bench.tell(this, listeners, high));
    }
  }

  /** High while the test drives or pulls it. */
  Level taken() {
    return taken;
  }

  Wire.Driver requireDriver() {
    if (driver == null) {
      throw new UnsupportedOperationException(name + " reaches no pad, and can only be watched");
    }
    return driver;
  }

  /** Makes before it breaks, so that a part which gives way to the test leaves no glitch. */
  void set(Drive drive) {
    if (drive == Drive.RELEASED) {
      taken.set(false);
    }
    requireDriver().set(drive);
    taken.set(drive != Drive.RELEASED);
  }

  @Override
  public void exchange(State state) {
    state.part("taken", taken);
  }
}
