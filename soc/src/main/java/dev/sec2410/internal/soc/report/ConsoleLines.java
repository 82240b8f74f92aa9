package dev.sec2410.internal.soc.report;

import java.util.Arrays;

/** Cuts the console into lines, each from its first byte's time to its last. */
final class ConsoleLines {
  private static final int MOST_LINES = 4096;
  private static final int LONGEST_LINE = 240;
  private static final int LONGEST_CHARACTER = 4;
  private static final int EARLIER_BYTES = 4096;

  final Lane<Event> lane;

  /** The end of what was printed before the recording began. */
  final String earlier;

  final boolean hasCutEarlier;
  private final byte[] line = new byte[LONGEST_LINE + LONGEST_CHARACTER];
  private int length;
  private long latest;
  private long bytes;

  ConsoleLines(byte[] printed, long start, Landmarks landmarks) {
    lane = new Lane<>("Console", "line", MOST_LINES, start, landmarks);
    hasCutEarlier = printed.length > EARLIER_BYTES;
    byte[] end =
        Arrays.copyOfRange(printed, Math.max(printed.length - EARLIER_BYTES, 0), printed.length);
    earlier = Printable.decode(end, end.length).replace("\r\n", "\n");
  }

  void print(long time, int value) {
    boolean continuesCharacter = (value & 0xC0) == 0x80;
    boolean mayStay = continuesCharacter || value == '\r' || value == '\n';
    if (length >= (mayStay ? line.length : LONGEST_LINE)) {
      endLine();
    }
    if (length == 0) {
      lane.add(time, Event.plain(""));
    }
    line[length++] = (byte) value;
    latest = time;
    bytes++;
    if (value == '\n') {
      endLine();
    }
  }

  private void endLine() {
    flush();
    length = 0;
  }

  /** Brings the lane up to date with a line that has not ended. */
  void flush() {
    if (length > 0) {
      int end = length;
      if (line[end - 1] == '\n') {
        end -= end > 1 && line[end - 2] == '\r' ? 2 : 1;
      }
      long ticks = Math.max(latest - lane.lastTime(), 0);
      lane.replaceLast(new Event(Printable.decode(line, end), ticks, length, false));
    }
  }

  /** All since the recording began. */
  long bytes() {
    return bytes;
  }
}
