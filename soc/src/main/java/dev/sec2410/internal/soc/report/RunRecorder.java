package dev.sec2410.internal.soc.report;

import dev.sec2410.internal.core.cpu.Executed;
import dev.sec2410.internal.core.fault.Injection;
import dev.sec2410.internal.core.system.Exceptions;
import dev.sec2410.internal.smartcard.card.Slot;
import dev.sec2410.internal.smartcard.transcript.Recorder;
import dev.sec2410.internal.smartcard.transcript.TranscriptLine;
import dev.sec2410.internal.soc.Machine;
import dev.sec2410.internal.soc.Observer;
import dev.sec2410.internal.soc.ProfileRecorder;
import dev.sec2410.internal.soc.wave.Channel;
import dev.sec2410.internal.soc.wave.Scope;
import java.util.List;
import java.util.function.Consumer;

/** Records a run on a {@link Tape}, and hands over its page when it is stopped. */
public final class RunRecorder implements Observer {
  private static final long NONE = -1;

  private final Machine machine;
  private final String title;
  private final Consumer<Page> result;
  private final List<Channel> channels;
  private final SignalFeed signals;
  private final Scope scope;
  private final ProfileRecorder profile;
  private final List<Recorder> transcripts;
  private final Consumer<TranscriptLine> cardListener = this::heardCard;
  private Tape tape;
  private long restores;
  private String idleness = Tape.AT_WORK;

  /** When the core was reset, if it has run nothing since. */
  private long resetAt = NONE;

  /** Connects one, between two runs. Add it to the machine's observers then. */
  public RunRecorder(Machine machine, String title, Consumer<Page> result) {
    this.machine = machine;
    this.title = title;
    this.result = result;
    channels = SignalFeed.channelsOf(machine);
    tape = new Tape(machine.board.time().now(), machine.console.bytes(), channels);
    signals = new SignalFeed(tape);
    scope = new Scope(machine, channels, signals);
    profile = new ProfileRecorder(machine);
    transcripts =
        machine
            .board
            .parts()
            .filter(Slot.class::isInstance)
            .map(Slot.class::cast)
            .map(Slot::recorder)
            .toList();
    machine.observers.add(scope);
    machine.observers.add(profile);
    transcripts.forEach(transcript -> transcript.addListener(cardListener));
    noteSleep();
  }

  private long now() {
    return machine.board.time().now();
  }

  private void heardCard(TranscriptLine line) {
    if (!machine.observers.isMuted()) {
      tape.card.add(line, now());
    }
  }

  @Override
  public void printed(int value) {
    tape.console.print(now(), value);
  }

  @Override
  public void fired(Injection fault) {
    tape.faults.add(now(), Event.alarm(fault.spelling()));
    tape.landmarks.add(Landmarks.Kind.INJECTED_FAULT, now());
  }

  @Override
  public void resetBy(String cause) {
    tape.resets.add(now(), Event.plain("reset by " + cause));
    tape.landmarks.add(Landmarks.Kind.RESET, now());
  }

  /** The profile needs them anyway, and they tell when a sleep begins. */
  @Override
  public boolean hearsInstructions() {
    return true;
  }

  @Override
  public void executed(Executed instruction) {
    wake(instruction.time());
    noteSleep();
  }

  @Override
  public void interrupted() {
    wake(machine.cpu.time());
  }

  @Override
  public void entered(int exception, boolean chained) {
    if (Exceptions.isFault(exception)) {
      tape.landmarks.add(Landmarks.Kind.FAULT_EXCEPTION, machine.cpu.time());
    }
  }

  @Override
  public void returned() {
    noteSleep();
  }

  /** The clock may have come back to a core that still sleeps. */
  @Override
  public void slept() {
    become("asleep", now());
  }

  @Override
  public void suspended() {
    become("clocks stopped", now());
  }

  @Override
  public void wasReset() {
    long time = machine.cpu.time();
    if (resetAt == NONE) {
      wake(time);
      resetAt = time;
    } else if (time > resetAt) {
      become("held in reset", resetAt);
    }
  }

  private void noteSleep() {
    if (machine.cpu.isAsleep()) {
      become("asleep", machine.cpu.time());
    }
  }

  private void wake(long time) {
    resetAt = NONE;
    become(Tape.AT_WORK, time);
  }

  private void become(String state, long time) {
    if (!state.equals(idleness)) {
      idleness = state;
      tape.idleness.add(time, state);
    }
  }

  @Override
  public void drained() {
    tape.card.dropAfter(now());
  }

  /** What led up to a snapshot is not known, so the timeline starts afresh. */
  @Override
  public void restored() {
    restores++;
    tape = new Tape(now(), machine.console.bytes(), channels);
    signals.change(tape, scope.shift());
    idleness = Tape.AT_WORK;
    resetAt = NONE;
    noteSleep();
  }

  @Override
  public void stopped() {
    transcripts.forEach(transcript -> transcript.removeListener(cardListener));
    machine.observers.remove(scope);
    machine.observers.remove(profile);
    tape.console.flush();
    result.accept(new RunPage(machine, tape, channels, profile.result(), restores).page(title));
  }
}
