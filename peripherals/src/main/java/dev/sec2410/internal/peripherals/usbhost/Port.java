package dev.sec2410.internal.peripherals.usbhost;

import dev.sec2410.internal.core.signal.Drive;
import dev.sec2410.internal.core.signal.Wire;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Event;
import dev.sec2410.internal.core.time.Scheduler;
import dev.sec2410.internal.peripherals.usblink.BusState;
import dev.sec2410.internal.peripherals.usblink.Speed;
import dev.sec2410.internal.peripherals.usblink.UsbDevice;
import java.util.ArrayList;
import java.util.List;

/** The host's one port (USB 2.0, 7.1.7). A call that makes no sense in its phase does nothing. */
public final class Port implements Stateful {
  /** What the port is at. */
  public enum Phase {
    UNPLUGGED(BusState.UNPLUGGED),
    /** VBUS is on, and the device shows no pull-up. */
    POWERED(BusState.IDLE),
    DEBOUNCING(BusState.IDLE),
    /** The device is there, and awaits its first reset. */
    CONNECTED(BusState.IDLE),
    RESETTING(BusState.RESET),
    /** Frames run after a reset or a resume, and transfers wait. */
    RECOVERING(BusState.ACTIVE),
    ENABLED(BusState.ACTIVE),
    SUSPENDED(BusState.IDLE),
    RESUMING(BusState.RESUME);

    private final BusState bus;

    Phase(BusState bus) {
      this.bus = bus;
    }

    /** Whether transfers run, or wait until they can. Otherwise they fail. */
    public boolean takesTransfers() {
      return compareTo(RESETTING) >= 0;
    }
  }

  private final UsbDevice device;
  private final Wire.Driver vbus;
  private final HostOptions options;
  private final Event timer;
  private final Event sensing;
  private final List<Runnable> listeners = new ArrayList<>();

  private Phase phase = Phase.UNPLUGGED;
  private Speed offered;
  private Speed speed = Speed.FULL;
  private boolean dropped;
  private boolean woken;
  private boolean busy;
  private boolean suspendWanted;
  private long resets;
  private long wakeUps;

  Port(Scheduler time, UsbDevice device, Wire vbusDetect, HostOptions options) {
    this.device = device;
    this.options = options;
    offered = options.speed();
    vbus = vbusDetect.driver("USB host");
    timer = time.event("usbHost.port", this::phaseIsOver);
    // In an event of the same tick, so that the device is never called from within its own code.
    sensing = time.event("usbHost.sense", this::sense);
    device
        .connected()
        .onChange(
            high -> {
              if (phase != Phase.UNPLUGGED) {
                dropped |= !high;
                sensing.after(0);
              }
            });
    device
        .wakingHost()
        .onRise(
            () -> {
              if (phase == Phase.SUSPENDED) {
                woken = true;
                sensing.after(0);
              }
            });
  }

  /** Adds a listener that hears each change of phase, once the transfers that it ends are over. */
  public void onChange(Runnable listener) {
    listeners.add(listener);
  }

  /** A suspend waits for the transaction that is on the wire. */
  void setBusy(boolean onTheWire) {
    busy = onTheWire;
    if (!busy && suspendWanted) {
      suspend();
    }
  }

  public Phase phase() {
    return phase;
  }

  /** As the last reset agreed it. */
  public Speed speed() {
    return speed;
  }

  /** How many resets have begun. */
  public long resets() {
    return resets;
  }

  /** How often the device has ended a suspend. */
  public long wakeUps() {
    return wakeUps;
  }

  /** Sets the fastest speed of the resets to come. */
  public void offer(Speed fastest) {
    offered = fastest;
  }

  public Speed offered() {
    return offered;
  }

  /** Turns VBUS on. */
  public void plug() {
    if (phase == Phase.UNPLUGGED) {
      vbus.set(Drive.HIGH);
      sensing.after(0);
      enter(Phase.POWERED);
    }
  }

  /** Turns VBUS off, which leaves a pull-down on the wire. */
  public void unplug() {
    if (phase != Phase.UNPLUGGED) {
      vbus.set(Drive.PULL_DOWN);
      enter(Phase.UNPLUGGED);
    }
  }

  /** Begins a reset, which ends all transfers. Returns false unless a device is connected. */
  public boolean reset() {
    if (phase.compareTo(Phase.CONNECTED) < 0) {
      return false;
    }
    resets++;
    enter(Phase.RESETTING);
    return true;
  }

  /**
   * Stops the frames, after the transaction that is on the wire. Transfers wait. Returns false
   * unless frames were running.
   */
  public boolean suspend() {
    if (phase.bus != BusState.ACTIVE) {
      return false;
    }
    suspendWanted = true;
    if (!busy) {
      enter(Phase.SUSPENDED);
    }
    return true;
  }

  /** Begins a resume. Returns false unless the port was suspended. */
  public boolean resume() {
    if (suspendWanted) {
      suspendWanted = false;
      return true;
    } else if (phase != Phase.SUSPENDED) {
      return false;
    }
    enter(Phase.RESUMING);
    return true;
  }

  private void sense() {
    // SE0 hides the pull-up, so a reset's end looks at it again.
    boolean gone = dropped && phase != Phase.RESETTING && phase.compareTo(Phase.POWERED) > 0;
    boolean wakes = woken;
    dropped = false;
    woken = false;
    if (gone) {
      enter(Phase.POWERED);
    }
    if (phase == Phase.POWERED && device.connected().isHigh()) {
      enter(Phase.DEBOUNCING);
    } else if (phase == Phase.SUSPENDED && wakes) {
      wakeUps++;
      enter(Phase.RESUMING);
    }
  }

  private void phaseIsOver() {
    switch (phase) {
      case DEBOUNCING -> enter(Phase.CONNECTED);
      case RESETTING -> enter(device.connected().isHigh() ? Phase.RECOVERING : Phase.POWERED);
      case RESUMING -> enter(Phase.RECOVERING);
      case RECOVERING -> enter(Phase.ENABLED);
      default -> {}
    }
  }

  private void enter(Phase next) {
    busy = false;
    suspendWanted = false;
    Phase last = phase;
    phase = next;
    switch (next) {
      case DEBOUNCING -> timer.after(options.debounceTicks());
      case RESETTING -> timer.after(options.resetTicks());
      case RESUMING -> timer.after(options.resumeTicks());
      case RECOVERING -> timer.after(options.recoveryTicks());
      default -> timer.cancel();
    }
    if (next.bus != last.bus || next == Phase.RESETTING) {
      device.busChanged(next.bus, offered);
    }
    if (last == Phase.RESETTING && next == Phase.RECOVERING) {
      speed = device.speed();
    }
    for (int i = 0; i < listeners.size(); i++) {
      listeners.get(i).run();
    }
  }

  @Override
  public void exchange(State state) {
    phase = state.field("phase", phase);
    offered = state.field("offered", offered);
    speed = state.field("speed", speed);
    dropped = state.field("dropped", dropped);
    woken = state.field("woken", woken);
    busy = state.field("busy", busy);
    suspendWanted = state.field("suspendWanted", suspendWanted);
    resets = state.field("resets", resets);
    wakeUps = state.field("wakeUps", wakeUps);
  }
}
