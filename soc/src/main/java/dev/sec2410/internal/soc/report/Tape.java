package dev.sec2410.internal.soc.report;

import dev.sec2410.internal.soc.wave.Channel;
import java.util.List;

/** All lanes of one stretch of a run, in which time only goes forward. */
final class Tape {
  static final String AT_WORK = "";

  private static final int MOST_EDGES = 16_384;

  final long start;
  final Landmarks landmarks = new Landmarks();
  final Lane<Event> faults;
  final Lane<Event> resets;
  final ConsoleLines console;
  final CardLanes card;

  /** What keeps the core from running, or {@link #AT_WORK}. */
  final Lane<String> idleness;

  /** A lane for each channel, so that a busy one takes nothing from the others. */
  final List<Lane<Long>> signals;

  Tape(long start, byte[] printedBefore, List<Channel> channels) {
    this.start = start;
    faults = new Lane<>("Injected faults", "firing", 1024, start, landmarks);
    resets = new Lane<>("Resets", "reset", 256, start, landmarks);
    console = new ConsoleLines(printedBefore, start, landmarks);
    card = new CardLanes(start, landmarks);
    idleness = new Lane<>("Sleep", "change", MOST_EDGES, start, landmarks);
    idleness.add(start, AT_WORK);
    signals = channels.stream().map(this::laneOf).toList();
  }

  private Lane<Long> laneOf(Channel channel) {
    String name = channel.source() == Channel.Source.EXCEPTION ? "Exception" : channel.name();
    return new Lane<>(name, channel.width() == 1 ? "edge" : "change", MOST_EDGES, start, landmarks);
  }
}
