package dev.sec2410.internal.soc.report;

import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.smartcard.iso.Hex;
import dev.sec2410.internal.smartcard.transcript.Happening;
import dev.sec2410.internal.smartcard.transcript.TranscriptLine;
import java.util.Arrays;
import java.util.stream.Stream;

/** The card's transcript, as a lane for each layer. A command and its response are one event. */
final class CardLanes {
  /** The longest short APDU. */
  private static final int MOST_BYTES = 261;

  private static final long NONE = -1;

  final Lane<Event> apdus;
  final Lane<Event> frames;
  final Lane<Event> characters;
  final Lane<Event> contacts;
  private long apduBytes;
  private boolean awaitsResponse;
  private long frameStart = NONE;
  private boolean frameIsFromCard;
  private boolean repeatsEndOfFrame;

  CardLanes(long start, Landmarks landmarks) {
    apdus = new Lane<>("APDUs", "APDU", 1024, start, landmarks);
    frames = new Lane<>("Frames", "frame", 2048, start, landmarks);
    characters = new Lane<>("Characters", "character", 8192, start, landmarks);
    contacts = new Lane<>("Contacts", "change", 256, start, landmarks);
  }

  void add(TranscriptLine line, long now) {
    switch (line.what().layer()) {
      case CONTACT -> {
        contacts.add(now, Event.plain(line.what().label() + " " + line.remark()));
        frameStart = NONE;
      }
      case CHARACTER -> addCharacter(line, now);
      case FRAME -> {
        boolean damaged = line.what() == Happening.BAD_BLOCK_IN;
        addFrame(frames, line, now, arrow(line) + line.what().label() + " ", damaged);
      }
      case ATR -> {
        addFrame(apdus, line, now, "ATR ", false);
        apduBytes += line.bytes().length;
        awaitsResponse = false;
      }
      case COMMAND, RESPONSE -> addApdu(line, now);
    }
  }

  private void addCharacter(TranscriptLine line, long now) {
    Happening what = line.what();
    if (line.bytes().length == 0) {
      if (characters.count() > 0) {
        Event rejected = characters.last();
        String value = rejected.text().substring(0, 2);
        characters.replaceLast(new Event(value + remark(line), rejected.length(), 1, true));
      }
      repeatsEndOfFrame = frameStart == NONE;
      return;
    }
    boolean troubled = !line.remark().isEmpty();
    long length = Math.max(now - line.time(), 0);
    characters.add(line.time(), new Event(hex(line) + remark(line), length, 1, troubled));
    if (frameIsFromCard != what.isFromCard() || (frameStart == NONE && !repeatsEndOfFrame)) {
      frameStart = line.time();
      frameIsFromCard = what.isFromCard();
    }
    repeatsEndOfFrame = false;
  }

  private void addFrame(
      Lane<Event> lane, TranscriptLine line, long now, String prefix, boolean alarming) {
    long from = frameStart == NONE ? now : frameStart;
    lane.add(from, new Event(prefix + hex(line) + remark(line), now - from, shown(line), alarming));
    frameStart = NONE;
  }

  private void addApdu(TranscriptLine line, long now) {
    String text = arrow(line) + hex(line);
    boolean isResponse = line.what() == Happening.RESPONSE;
    if (isResponse && awaitsResponse) {
      Event command = apdus.last();
      apdus.replaceLast(
          new Event(
              command.text() + "\n" + text,
              Math.max(now - apdus.lastTime(), 0),
              command.bytes() + shown(line),
              false));
    } else {
      apdus.add(now, new Event(text, 0, shown(line), false));
    }
    awaitsResponse = !isResponse;
    apduBytes += line.bytes().length;
  }

  /** Forgets what the card did while the chip ran on after its end, as the transcript does. */
  void dropAfter(long time) {
    Stream.of(apdus, frames, characters, contacts).forEach(lane -> lane.dropAfter(time));
    frameStart = NONE;
    awaitsResponse = false;
  }

  /** Of all ATRs, commands and responses. */
  long apduBytes() {
    return apduBytes;
  }

  private static String arrow(TranscriptLine line) {
    return line.what().isFromCard() ? "← " : "→ ";
  }

  private static String remark(TranscriptLine line) {
    return line.remark().isEmpty() ? "" : " (" + line.remark() + ")";
  }

  private static int shown(TranscriptLine line) {
    return Math.min(line.bytes().length, MOST_BYTES);
  }

  /** A long one keeps its last two bytes, which may be the status word. */
  private static String hex(TranscriptLine line) {
    byte[] bytes = line.bytes();
    if (bytes.length <= MOST_BYTES) {
      return Hex.format(bytes);
    }
    return Hex.format(Arrays.copyOf(bytes, MOST_BYTES - 2))
        + (" … (" + Words.amount(bytes.length - MOST_BYTES, "byte") + " left out) … ")
        + Hex.format(Arrays.copyOfRange(bytes, bytes.length - 2, bytes.length));
  }
}
