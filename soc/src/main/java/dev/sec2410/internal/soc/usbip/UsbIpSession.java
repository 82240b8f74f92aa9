package dev.sec2410.internal.soc.usbip;

import static dev.sec2410.internal.soc.usbip.Connection.LOG;

import dev.sec2410.internal.core.time.Ticks;
import dev.sec2410.internal.peripherals.usbhost.BringUp;
import dev.sec2410.internal.peripherals.usbhost.HostController;
import dev.sec2410.internal.peripherals.usbhost.Port;
import dev.sec2410.internal.peripherals.usbhost.Transfer;
import dev.sec2410.internal.soc.Cadence;
import dev.sec2410.internal.soc.Machine;
import dev.sec2410.internal.soc.Peer;
import dev.sec2410.internal.soc.outside.UsbInput;
import dev.sec2410.internal.soc.outside.UsbStep;
import dev.sec2410.internal.soc.outside.WallClock;
import java.io.IOException;
import java.net.ProtocolException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Exports one machine's USB device to the clients of a link, one after another. */
public final class UsbIpSession implements Peer {
  private static final int MOST_CALLERS = 16;

  /** How many looks, each a millisecond of chip time, a request waits for the device. */
  private static final int LONGEST_WAIT = 5000;

  private final UsbIpLink link;
  private final Machine machine;
  private final UsbInput input;
  private final HostController host;
  private final Cadence cadence;
  private final WallClock clock = new WallClock();
  private final List<Caller> callers = new ArrayList<>();
  private @Nullable Attachment attachment;
  private boolean mustEnumerate = true;

  /** Whether the device has left the bus since the last look, even if it is back. */
  private boolean wasGone;

  private boolean hasToldFailure;
  private boolean isStopped;

  /**
   * Connects a link.
   *
   * @throws IllegalArgumentException on a board without USB
   */
  public UsbIpSession(UsbIpLink link, Machine machine) {
    if (machine.outside.has(UsbIpSession.class)) {
      throw new IllegalStateException("the chip is attached to another USB/IP server");
    }
    this.link = link;
    this.machine = machine;
    input = new UsbInput(machine, this::ended);
    host = input.host;
    cadence = new Cadence(machine.cpu);
    host.port().onChange(this::portChanged);
    machine.outside.add(this);
  }

  private void portChanged() {
    wasGone |= !machine.observers.isMuted() && !host.port().phase().takesTransfers();
  }

  private void ended(Transfer transfer) {
    if (attachment != null) {
      attachment.ended(transfer);
      if (machine.isInCallback()) {
        machine.cpu.requestPause(); // The reply leaves at once.
      }
    }
  }

  @Override
  public long attend(boolean atDeadline) {
    if (machine.outside.isReplaying()) {
      return Ticks.NEVER;
    } else if (cadence.strikes(atDeadline)) {
      if (machine.outside.isPacedBy(this)) {
        rest();
      }
      look();
    }
    return cadence.due();
  }

  /** Only a chip that has news from a client, or keeps one waiting, may pass real time. */
  private void rest() {
    boolean isComing =
        phase() == BringUp.Phase.ENUMERATING || host.port().phase() == Port.Phase.DEBOUNCING;
    if (isComing && (attachment != null || callers.stream().anyMatch(Caller::hasAsked))) {
      clock.letGo();
    } else {
      clock.await(machine.cpu.time(), cadence.due(), link::nap);
      machine.waits.heedInterrupt();
    }
  }

  private BringUp.Phase phase() {
    return host.bringUp().phase();
  }

  private void look() {
    if (phase() == BringUp.Phase.FAILED && !hasToldFailure) {
      hasToldFailure = true;
      LOG.warn("USB/IP has no device to export. {}", host.bringUp().failure());
    }
    // In this order, a client that left before a caller asked is known to have left.
    hearCallers();
    if (attachment != null) {
      serve(attachment);
    }
    if (mustEnumerate) {
      mustEnumerate = false;
      hasToldFailure = false;
      input.enter(new UsbStep.Enumerate());
    }
    callers.removeIf(
        caller -> !caller.connection.isOpen() || (caller.hasAsked() && answer(caller)));
  }

  private void hearCallers() {
    Connection next = link.accept();
    if (next != null) {
      if (callers.size() == MOST_CALLERS) {
        String why = "it is the oldest of more than " + MOST_CALLERS + " without an answer";
        callers.remove(0).connection.closeFor(new ProtocolException(why));
      }
      callers.add(new Caller(next));
    }
    for (Caller caller : callers) {
      try {
        if (!caller.hasAsked()) {
          caller.listen();
          mustEnumerate |= caller.hasAsked() && hasGivenUp();
        }
      } catch (IOException cause) {
        caller.connection.closeFor(cause);
      }
    }
  }

  private boolean hasGivenUp() {
    return phase() == BringUp.Phase.FAILED || phase() == BringUp.Phase.OFF;
  }

  private void serve(Attachment client) {
    try {
      if (wasGone || hasGivenUp()) {
        LOG.warn("The USB device has gone, which ends its USB/IP client's attachment.");
        client.connection.close();
        attachment = null;
      } else {
        client.serve();
      }
    } catch (IOException cause) {
      drop(client, cause);
    }
  }

  /** The reset ends its transfers, and gives the next client a device that knows nothing of it. */
  private void drop(Attachment client, IOException cause) {
    client.connection.closeFor(cause);
    attachment = null;
    mustEnumerate = true;
  }

  /** Returns false if the caller must wait for the device. */
  private boolean answer(Caller caller) {
    boolean isReady = phase() == BringUp.Phase.CONFIGURED && !mustEnumerate;
    if (isReady && caller.imports() && attachment != null) {
      if (attachment.isBehind() && ++caller.waited <= LONGEST_WAIT) {
        return false;
      }
      caller.refuse(Caller.BUSY);
    } else if (isReady) {
      caller.answer(host);
      if (caller.imports()) {
        attachment = new Attachment(caller.connection, input);
        wasGone = false;
        serve(attachment);
      }
    } else if (hasGivenUp()) {
      caller.refuse(Caller.DEVICE_IN_ERROR);
    } else if (++caller.waited > LONGEST_WAIT) {
      LOG.warn("USB/IP has no device to export: none has connected and answered within 5 s.");
      caller.refuse(Caller.NO_SUCH_DEVICE);
    } else {
      return false;
    }
    return true;
  }

  @Override
  public boolean paces() {
    return !machine.outside.isReplaying();
  }

  @Override
  public boolean serves() {
    return true;
  }

  @Override
  public void paused() {
    Attachment client = attachment;
    if (client == null) {
      return;
    }
    try {
      client.connection.flush();
    } catch (IOException cause) {
      drop(client, cause);
    }
  }

  @Override
  public void restored() {
    if (attachment != null) {
      LOG.warn("The chip was taken to another moment, which ends its USB/IP client's attachment.");
      attachment.connection.close();
      attachment = null;
    }
    input.forget();
    clock.letGo();
    mustEnumerate = true;
  }

  /** Pulls the cable, and leaves the machine. */
  public void end() {
    if (!isStopped) {
      machine.outside.remove(this);
      machine.changes.make(
          () -> {
            host.bringUp().stop();
            host.port().unplug();
          });
    }
  }

  @Override
  public void stopped() {
    isStopped = true;
    attachment = null;
    callers.clear();
    input.forget();
    link.hangUp();
  }
}
