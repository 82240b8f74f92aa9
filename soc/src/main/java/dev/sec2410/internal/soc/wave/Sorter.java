package dev.sec2410.internal.soc.wave;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Brings changes into the order of their times, by holding a fixed number of them back. Of those of
 * one channel at one time the last counts, so a glitch without a width is none.
 */
final class Sorter {
  /** Twice the changes of the longest SPI command, all of which may be drawn ahead. */
  private static final int CAPACITY = 1 << 14;

  private static final int MASK = CAPACITY - 1;
  private static final long UNKNOWN = Long.MIN_VALUE;

  private final Scope.Sink sink;

  // A ring, sorted by time.
  private final long[] times = new long[CAPACITY];
  private final int[] channels = new int[CAPACITY];
  private final long[] values = new long[CAPACITY];
  private int first;
  private int count;

  // Of each channel's latest change.
  private final long[] latestTimes;
  private final long[] latestValues;

  // The moment whose changes are leaving the ring, and what the sink has had before it.
  private long moment;
  private final BitSet touched;
  private final long[] settled;
  private final long[] delivered;

  Sorter(int channelCount, Scope.Sink sink) {
    this.sink = sink;
    latestTimes = new long[channelCount];
    latestValues = new long[channelCount];
    Arrays.fill(latestValues, UNKNOWN);
    touched = new BitSet(channelCount);
    settled = latestValues.clone();
    delivered = latestValues.clone();
  }

  long latestTime(int channel) {
    return latestTimes[channel];
  }

  /** Takes a value. It comes no sooner than the channel's last, nor than what has left already. */
  void put(int channel, long wantedTime, long value) {
    if (value == latestValues[channel]) {
      return;
    }
    if (count == CAPACITY) {
      takeFirst();
    }
    long time = Math.max(Math.max(wantedTime, latestTimes[channel]), moment);
    latestTimes[channel] = time;
    latestValues[channel] = value;
    int place = count++;
    for (; place > 0 && times[slot(place - 1)] > time; place--) {
      times[slot(place)] = times[slot(place - 1)];
      channels[slot(place)] = channels[slot(place - 1)];
      values[slot(place)] = values[slot(place - 1)];
    }
    times[slot(place)] = time;
    channels[slot(place)] = channel;
    values[slot(place)] = value;
  }

  private int slot(int place) {
    return (first + place) & MASK;
  }

  private void takeFirst() {
    if (times[first] != moment) {
      deliverMoment();
      moment = times[first];
    }
    touched.set(channels[first]);
    settled[channels[first]] = values[first];
    first = slot(1);
    count--;
  }

  private void deliverMoment() {
    for (int channel = touched.nextSetBit(0); channel >= 0; channel = touched.nextSetBit(channel)) {
      touched.clear(channel);
      if (settled[channel] != delivered[channel]) {
        delivered[channel] = settled[channel];
        sink.changed(channel, moment, settled[channel]);
      }
    }
  }

  /** The time of the last change. */
  long lastTime() {
    return count == 0 ? moment : times[slot(count - 1)];
  }

  /** Delivers all that it holds, at the end. */
  void flush() {
    while (count > 0) {
      takeFirst();
    }
    deliverMoment();
  }
}
