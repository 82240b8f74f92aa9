package dev.sec2410.internal.soc.report;

import dev.sec2410.internal.soc.Machine;
import dev.sec2410.internal.soc.wave.Channel;
import dev.sec2410.internal.soc.wave.Channels;
import dev.sec2410.internal.soc.wave.Scope;
import java.util.Comparator;
import java.util.List;

/** Puts a scope's changes on a tape, in the chip's own time. They come late, and in order. */
final class SignalFeed implements Scope.Sink {
  /** The shift's channel is the first, so that it is known for the other changes of its moment. */
  private static final int SHIFT = 0;

  private final long[] values;
  private Tape tape;

  /** The scope's time at which the tape starts. */
  private long begin;

  private boolean hasBegun;

  SignalFeed(Tape tape) {
    this.tape = tape;
    values = new long[tape.signals.size()];
    begin = 2 * tape.start;
  }

  /** An interrupt has its line, which says nearly all that its pending bit would. */
  static List<Channel> channelsOf(Machine machine) {
    return Channels.of(machine).stream()
        .filter(
            each -> each.source() != Channel.Source.PENDING || each.group() == Channel.Group.CORE)
        .sorted(Comparator.comparing(each -> each.source() != Channel.Source.TIME_SHIFT))
        .toList();
  }

  /** Goes on with a new tape, at whose start the scope is so many ticks ahead. */
  void change(Tape next, long shift) {
    tape = next;
    begin = 2 * (next.start + shift);
    hasBegun = false;
  }

  @Override
  public void changed(int channel, long halfTick, long value) {
    if (halfTick > begin) {
      beginLanes();
      if (channel == SHIFT) {
        takeBackDrain(halfTick / 2 - value);
      } else if (tape.signals.get(channel).last() != value) {
        tape.signals.get(channel).addAtHalfTick(halfTick - 2 * values[SHIFT], value);
      }
    }
    values[channel] = value;
  }

  /** The chip ran on after its end to print what was left, and now goes on from that end. */
  private void takeBackDrain(long time) {
    for (int channel = SHIFT + 1; channel < values.length; channel++) {
      Lane<Long> lane = tape.signals.get(channel);
      lane.dropAfter(Math.max(time, tape.start));
      if (lane.last() != values[channel]) {
        lane.add(time, values[channel]);
      }
    }
  }

  private void beginLanes() {
    for (int channel = 0; channel < values.length && !hasBegun; channel++) {
      tape.signals.get(channel).add(tape.start, values[channel]);
    }
    hasBegun = true;
  }

  @Override
  public void ended(long halfTick) {
    beginLanes();
  }
}
