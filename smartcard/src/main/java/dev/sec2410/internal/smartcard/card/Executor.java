package dev.sec2410.internal.smartcard.card;

import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Event;
import dev.sec2410.internal.core.time.Scheduler;
import dev.sec2410.internal.core.time.Ticks;
import dev.sec2410.internal.smartcard.application.Application;
import dev.sec2410.internal.smartcard.iso.Bytes;
import dev.sec2410.internal.smartcard.iso.Status;
import dev.sec2410.internal.smartcard.transcript.Happening;
import dev.sec2410.internal.smartcard.transcript.Recorder;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Runs a card's application, and keeps each response back for as long as it takes. */
final class Executor implements Stateful {
  private final Scheduler time;
  private final Recorder recorder;
  private final MessageFaults faults;
  private final Event wake;
  private Card.@Nullable Processor card;
  private boolean aside;
  private byte[] response = {};
  private long readyAt;

  Executor(Scheduler time, Recorder recorder, MessageFaults faults, Runnable woken) {
    this.faults = faults;
    this.time = time;
    this.recorder = recorder;
    wake = time.event("card.wake", woken);
  }

  void load(Card.@Nullable Processor loaded) {
    card = loaded;
  }

  /** While it is aside, the application hears nothing. */
  void setAside(boolean value) {
    aside = value;
  }

  Behaviour behaviour() {
    return Objects.requireNonNull(card).behaviour();
  }

  private Application application() {
    return Objects.requireNonNull(card).application();
  }

  void reset() {
    if (!aside) {
      application().reset();
    }
  }

  boolean takesData(byte[] header) {
    return application().takesData(header, !behaviour().outgoing.contains(Bytes.at(header, 1)));
  }

  void execute(byte[] command, int protocol) {
    faults.apdu.happens();
    recorder.record(Happening.COMMAND, command);
    Application.Answer answer =
        aside
            ? new Application.Answer(Status.bytes(Status.FAILURE), Ticks.NEVER)
            : application().process(command, protocol);
    response = answer.response();
    long delay = answer.delay() == Application.USUAL_DELAY ? behaviour().delay : answer.delay();
    readyAt = time.now() + delay;
  }

  long workLeft() {
    return Math.max(readyAt - time.now(), 0);
  }

  /** Whether it has work left, which a fault may give it just now. */
  boolean keepsWorking(long waitingTicks) {
    if (workLeft() == 0) {
      readyAt = time.now() + faults.stall(waitingTicks);
    }
    return workLeft() > 0;
  }

  byte[] takeResponse() {
    recorder.record(Happening.RESPONSE, response);
    return response;
  }

  void wakeAfter(long ticks) {
    wake.after(ticks);
  }

  void abandon() {
    wake.cancel();
  }

  @Override
  public void exchange(State state) {
    response = state.field("response", response);
    readyAt = state.field("readyAt", readyAt);
  }
}
