package dev.sec2410.internal.soc.report;

/**
 * Something on the timeline that has a text.
 *
 * @param length in ticks, and 0 for a moment
 * @param bytes how many of the console's or the card's bytes the text shows
 * @param alarming whether it is a sign of trouble
 */
record Event(String text, long length, int bytes, boolean alarming) {
  static Event plain(String text) {
    return new Event(text, 0, 0, false);
  }

  static Event alarm(String text) {
    return new Event(text, 0, 0, true);
  }
}
