package dev.sec2410.internal.peripherals.usbhost;

import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Event;
import dev.sec2410.internal.core.time.Scheduler;
import dev.sec2410.internal.core.time.Ticks;
import dev.sec2410.internal.peripherals.usblink.Pid;
import dev.sec2410.internal.peripherals.usblink.UsbDevice;

/**
 * Gives the bus to the pipes: periodic ones first in their frames, the others in turn. A pipe that
 * got NAK is parked until the device stirs, and then takes the slot that its retries had come to.
 */
final class Schedule implements Stateful {
  /** Hears of a transfer whose last transaction is over. */
  interface Listener {
    void ended(Transfer transfer, TransferStatus status);
  }

  private final Scheduler time;
  private final Port port;
  private final Pipes pipes;
  private final CableFaults faults;
  private final HostOptions options;
  private final Listener listener;
  private final Transaction wire;
  private final Event call;

  // A bit for each pipe.
  private int busy;
  private int parked;

  /** The device may have changed its mind since the transaction began. */
  private boolean stirred;

  /** The pipe, and the token's start, of the transaction that is planned or on the wire. */
  private int chosen;

  private long start;
  private int lastServed;
  private long freeAt;
  private long enabledAt;

  Schedule(
      Scheduler time,
      UsbDevice device,
      Port port,
      Pipes pipes,
      CableFaults faults,
      HostOptions options,
      Listener listener) {
    this.time = time;
    this.port = port;
    this.pipes = pipes;
    this.faults = faults;
    this.options = options;
    this.listener = listener;
    wire = new Transaction(time, device, port, faults, this::endTransaction);
    call = time.event("usbHost.token", this::beginTransaction);
    device.onReadiness(this::stir);
  }

  private WireTiming timing() {
    return WireTiming.of(port.speed());
  }

  boolean isOnTheWire(Transfer transfer) {
    return wire.transfer == transfer;
  }

  void add(Transfer transfer) {
    Pipe pipe = pipes.of(transfer.endpoint);
    if (transfer.type == TransferType.ISOCHRONOUS && transfer.packets.isEmpty()) {
      transfer.cutIntoPackets(pipe.packetSize(transfer, timing()));
    }
    pipe.queue.add(transfer);
    busy |= 1 << pipe.index;
    plan();
  }

  void remove(Transfer transfer) {
    Pipe pipe = pipes.of(transfer.endpoint);
    if (pipe.queue.peek() == transfer && (parked & 1 << pipe.index) != 0) {
      wake(pipe);
    }
    pipe.queue.remove(transfer);
    if (pipe.queue.isEmpty()) {
      busy &= ~(1 << pipe.index);
    }
    plan();
  }

  void portChanged() {
    wire.drop();
    parked = 0;
    enabledAt = time.now();
    plan();
  }

  private void stir() {
    stirred = true;
    if (parked != 0) {
      while (parked != 0) {
        wake(pipes.at(Integer.numberOfTrailingZeros(parked)));
      }
      plan();
    }
  }

  /** Moves a parked pipe on to the first of its retries that has not yet reached the device. */
  private void wake(Pipe pipe) {
    parked &= ~(1 << pipe.index);
    WireTiming timing = timing();
    Transfer head = pipe.queue.element();
    long earliest = time.now() - timing.untilCall();
    if (head.type.isPeriodic()) {
      long slot = roundUp(earliest - timing.startOfFrame, pipe.period(head, timing));
      pipe.notBefore = Math.max(pipe.notBefore, slot);
    } else if (earliest > pipe.notBefore) {
      long frame = timing.frameOf(earliest);
      long first = Math.max(pipe.notBefore, frame + timing.startOfFrame);
      long slot = first + roundUp(Math.max(0, earliest - first), pipe.retryTicks);
      pipe.notBefore = Math.min(slot, frame + timing.frame);
    }
  }

  private static long roundUp(long tick, long step) {
    return tick + Math.floorMod(-tick, step);
  }

  /** Chooses the next transaction. Until the device is called, it may be chosen again. */
  private void plan() {
    if (wire.transfer != null) {
      return;
    }
    WireTiming timing = timing();
    int waiting = port.phase() == Port.Phase.ENABLED ? busy & ~parked : 0;
    long callAt = Ticks.NEVER;
    boolean periodic = false;
    start = Ticks.NEVER;
    for (int turn = Integer.rotateRight(waiting, lastServed + 1); turn != 0; turn &= turn - 1) {
      Pipe pipe = pipes.at((Integer.numberOfTrailingZeros(turn) + lastServed + 1) % Pipe.COUNT);
      Transfer head = pipe.queue.element();
      Pid token = pipe.nextToken(head);
      long slot = firstSlot(pipe, head, token, timing);
      if (slot < start || (slot == start && !periodic && head.type.isPeriodic())) {
        start = slot;
        chosen = pipe.index;
        periodic = head.type.isPeriodic();
        callAt = slot + timing.untilCall();
      }
    }
    call.at(callAt);
  }

  private long firstSlot(Pipe pipe, Transfer head, Pid token, WireTiming timing) {
    long ready = Math.max(head.submittedAt + options.latencyTicks(), enabledAt);
    if (head.type.isPeriodic()) {
      ready = roundUp(ready, pipe.period(head, timing));
    }
    long free = Math.max(freeAt, time.now() - timing.untilCall());
    long earliest = Math.max(Math.max(ready, pipe.notBefore), free);
    return timing.fit(earliest, pipe.mostBytes(head, token, timing));
  }

  private void beginTransaction() {
    Pipe pipe = pipes.at(chosen);
    Transfer head = pipe.queue.element();
    stirred = false;
    lastServed = head.type.isPeriodic() ? lastServed : chosen;
    port.setBusy(true);
    if (!head.started) {
      head.started = true;
      faults.beginTransfer(head);
    }
    wire.begin(pipe, head, addressOf(head));
  }

  int addressOf(Transfer transfer) {
    return transfer.address == Transfer.CURRENT_ADDRESS ? pipes.address() : transfer.address;
  }

  private void endTransaction() {
    WireTiming timing = timing();
    Pipe pipe = pipes.at(chosen);
    Transfer head = pipe.queue.element();
    TransferStatus status = Progress.after(wire, pipe, head, timing);
    wire.transfer = null;
    freeAt = time.now() + timing.gap;
    boolean refused = wire.outcome == Transaction.Outcome.NAK;
    if (head.type.isPeriodic()) {
      pipe.notBefore = roundUp(start + 1, pipe.period(head, timing));
    } else if (refused) {
      pipe.retryTicks = Math.max(options.retryTicks(), freeAt - start);
      pipe.notBefore = Math.min(start + pipe.retryTicks, timing.frameOf(start) + timing.frame);
    }
    boolean wouldRepeat =
        head.type != TransferType.ISOCHRONOUS && pipe.nextToken(head) == wire.token;
    if (refused && wouldRepeat && !stirred) {
      parked |= 1 << chosen;
    }
    if (status != TransferStatus.PENDING) {
      listener.ended(head, status);
    } else if (head.cancelling) {
      listener.ended(head, TransferStatus.CANCELLED);
    } else {
      plan();
    }
    port.setBusy(false);
  }

  @Override
  public void exchange(State state) {
    busy = state.field("busy", busy);
    parked = state.field("parked", parked);
    stirred = state.field("stirred", stirred);
    chosen = state.field("chosen", chosen);
    start = state.field("start", start);
    lastServed = state.field("lastServed", lastServed);
    freeAt = state.field("freeAt", freeAt);
    enabledAt = state.field("enabledAt", enabledAt);
    state.part("wire", wire);
    // The queues have been restored by now.
    for (int rest = busy | parked; rest != 0; rest &= rest - 1) {
      state.require(!pipes.at(Integer.numberOfTrailingZeros(rest)).queue.isEmpty(), "busy");
    }
    boolean onTheWire = state.field("onTheWire", wire.transfer != null);
    wire.transfer = onTheWire ? pipes.at(chosen).queue.peek() : null;
  }
}
