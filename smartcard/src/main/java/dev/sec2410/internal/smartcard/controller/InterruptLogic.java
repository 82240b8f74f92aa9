package dev.sec2410.internal.smartcard.controller;

import dev.sec2410.internal.core.register.Flag;
import dev.sec2410.internal.core.register.Register;
import dev.sec2410.internal.core.signal.Signal;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import java.util.List;

/** The status bits, and the interrupt that follows from them (table 13.15). */
final class InterruptLogic implements Stateful {
  private static final int LINE_STATUS = 3;
  private static final int DATA = 2;
  private static final int SENT = 1;
  private static final int PROTOCOL = 0;
  private static final int NONE = -1;

  final Signal line = new Signal("SC.interrupt");

  private final ScRegisters registers;
  private final Fifo fifo;
  private final int errors;
  private boolean sent;

  InterruptLogic(ScRegisters registers, Fifo fifo) {
    this.registers = registers;
    this.fifo = fifo;
    errors =
        registers.overrun.mask()
            | registers.parityError.mask()
            | registers.framingError.mask()
            | registers.underflow.mask()
            | registers.transmitFailure.mask();

    registers.nonePending.follows(() -> mostUrgent() == NONE);
    registers.priority.readsFrom(() -> Math.max(mostUrgent(), 0));
    registers.fifoTimeout.follows(fifo::hasTimedOut);
    registers.protocolPending.follows(this::hasProtocolEvent);
    registers.dataReady.follows(fifo::holdsReceived);
    registers.threshold.follows(this::hasData);
    registers.iid.settlesAfterRead(() -> setSent(sent && mostUrgent() != SENT));
    registers.lsr.settlesAfterRead(() -> clear(registers.lsr));
    registers.prip.settlesAfterRead(() -> clear(registers.prip));
    for (Register input :
        List.of(registers.ien, registers.prie, registers.bmc, registers.fthl, registers.fthm)) {
      input.onWrite((value, lanes) -> update());
    }
  }

  void raise(Flag status) {
    status.set(true);
    update();
  }

  /** The request that a message has been sent. */
  void setSent(boolean value) {
    sent = value;
    update();
  }

  void update() {
    line.set(registers.globalInterrupt.isSet() && mostUrgent() != NONE);
  }

  private void clear(Register status) {
    status.set(0);
    update();
  }

  private int mostUrgent() {
    if (registers.lineInterrupt.isSet() && (registers.lsr.get() & errors) != 0) {
      return LINE_STATUS;
    } else if (registers.dataInterrupt.isSet() && hasData()) {
      return DATA;
    } else if (registers.sentInterrupt.isSet() && sent) {
      return SENT;
    }
    return registers.protocolInterrupt.isSet() && hasProtocolEvent() ? PROTOCOL : NONE;
  }

  private boolean hasData() {
    return fifo.hasTimedOut()
        || (fifo.holdsReceived() && fifo.size() > ScRegisters.pair(registers.fthm, registers.fthl));
  }

  private boolean hasProtocolEvent() {
    return (registers.prip.get() & registers.prie.get()) != 0;
  }

  @Override
  public void exchange(State state) {
    state.part("line", line);
    sent = state.field("sent", sent);
  }
}
