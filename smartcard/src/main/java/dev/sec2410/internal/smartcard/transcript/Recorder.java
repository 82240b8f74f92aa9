package dev.sec2410.internal.smartcard.transcript;

import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Scheduler;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Keeps a transcript as it happens. Characters are kept apart, so that they crowd nothing out. */
public final class Recorder implements Stateful {
  private static final byte[] NOTHING = {};

  private final Scheduler time;
  private final Reel characters = new Reel();
  private final Reel others = new Reel();

  private Runnable responded = () -> {};
  private long responses;

  public Recorder(Scheduler time) {
    this.time = time;
  }

  public void character(Happening what, long startTick, int value) {
    characters.begin(startTick, what, 1).put((byte) value);
  }

  /** The card's last character has met the error signal. */
  public void rejectLastCharacter(boolean hadParityError) {
    characters.relabelLast(
        hadParityError ? Happening.REJECTED_BAD_CHARACTER_OUT : Happening.REJECTED_CHARACTER_OUT,
        1);
  }

  public void record(Happening what, byte[] bytes) {
    others.begin(time.now(), what, bytes.length).put(bytes);
    if (what == Happening.RESPONSE) {
      responses++;
      responded.run();
    }
  }

  public void onResponse(Runnable listener) {
    responded = listener;
  }

  /** The APDUs answered, also those whose lines have been dropped. */
  public long responses() {
    return responses;
  }

  public void record(Happening what) {
    record(what, NOTHING);
  }

  public void clock(long hertz) {
    others.begin(time.now(), Happening.CLOCK, Integer.BYTES).putInt((int) hertz);
  }

  /** In the order of their times. */
  public List<TranscriptLine> lines() {
    return Stream.concat(others.lines().stream(), characters.lines().stream())
        .sorted(Comparator.comparingLong(TranscriptLine::time))
        .toList();
  }

  public boolean hasLostCharacters() {
    return characters.hasLost();
  }

  public boolean hasLostOthers() {
    return others.hasLost();
  }

  @Override
  public void exchange(State state) {
    state.part("characters", characters);
    state.part("others", others);
    responses = state.field("responses", responses);
  }
}
