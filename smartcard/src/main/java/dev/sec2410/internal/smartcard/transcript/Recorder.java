package dev.sec2410.internal.smartcard.transcript;

import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Scheduler;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Keeps a transcript as it happens. Characters are kept apart, so that they crowd nothing out. */
public final class Recorder implements Stateful {
  private static final byte[] NOTHING = {};

  private final Scheduler time;
  private final Reel characters = new Reel();
  private final Reel others = new Reel();

  private final List<Consumer<TranscriptLine>> listeners = new ArrayList<>();
  private Runnable responded = () -> {};
  private long responses;

  public Recorder(Scheduler time) {
    this.time = time;
  }

  public void character(Happening what, long startTick, int value) {
    characters.begin(startTick, what, 1).put((byte) value);
    if (!listeners.isEmpty()) {
      tell(startTick, what, new byte[] {(byte) value});
    }
  }

  /** The card's last character has met the error signal. */
  public void rejectLastCharacter(boolean hadParityError) {
    Happening what =
        hadParityError ? Happening.REJECTED_BAD_CHARACTER_OUT : Happening.REJECTED_CHARACTER_OUT;
    characters.relabelLast(what, 1);
    tell(time.now(), what, NOTHING);
  }

  public void record(Happening what, byte[] bytes) {
    others.begin(time.now(), what, bytes.length).put(bytes);
    tell(time.now(), what, bytes);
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
    if (!listeners.isEmpty()) {
      tell(
          time.now(),
          Happening.CLOCK,
          ByteBuffer.allocate(Integer.BYTES).putInt((int) hertz).array());
    }
  }

  /**
   * Passes on each line as it comes. A rejection follows its character, as a line without bytes.
   */
  public void addListener(Consumer<TranscriptLine> listener) {
    listeners.add(listener);
  }

  public void removeListener(Consumer<TranscriptLine> listener) {
    listeners.remove(listener);
  }

  private void tell(long tick, Happening what, byte[] bytes) {
    for (int i = 0; i < listeners.size(); i++) {
      listeners.get(i).accept(new TranscriptLine(tick, what, bytes));
    }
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
