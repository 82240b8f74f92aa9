package dev.sec2410.internal.soc.outside;

import dev.sec2410.internal.core.time.Ticks;
import dev.sec2410.internal.soc.Ending;
import dev.sec2410.internal.soc.Input;
import dev.sec2410.internal.soc.Machine;
import dev.sec2410.internal.soc.Narrator;
import dev.sec2410.internal.soc.Origin;
import dev.sec2410.internal.soc.Peer;
import dev.sec2410.internal.soc.TableFile;
import dev.sec2410.internal.soc.TextOutput;
import dev.sec2410.internal.soc.outside.RecordFile.Stop;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Streams a machine's input and output to a {@link RecordFile}. */
public final class Recorder implements Peer {
  private static final Logger LOG = LoggerFactory.getLogger("dev.sec2410.InputRecord");
  private static final int BYTES_PER_ROW = 32;

  /** After such a silence, output begins a new row. */
  private static final long PAUSE_TICKS = 2 * Ticks.PER_MILLISECOND;

  /** With one more stretch, the file stays within what can be read again. */
  private static final long MOST_CHARACTERS = (TableFile.MOST_MIB - 16L) << 20;

  /** A replay has them all in memory. */
  private static final int MOST_ROWS = 1_000_000;

  /** At least as many as a row has beside its bytes. */
  private static final int CHARACTERS_PER_ROW = 32;

  private static final int CHARACTERS_PER_BYTE = 3;

  private final Machine machine;
  private final TextOutput text;
  private long characters;
  private int rows;

  // The row of output that is open.
  private int printedInRow;
  private long printedAt;

  // Where the last stretch ended.
  private long cycle;
  private long instructions;
  private @Nullable Stop ended;

  private long enteredAt;
  private long leftAt;
  private long changedAt = -1;
  private @Nullable String killedFor;

  /** Whether the stop has been written. Nothing follows it. */
  private boolean isOver;

  public Recorder(Machine machine, Origin conditions, TextOutput text) {
    this.machine = machine;
    this.text = text;
    row(RecordFile.FORMAT.title(), RecordFile.FORMAT.version());
    conditions.facts().forEach((name, fact) -> row(RecordFile.GIVEN, name, fact));
    notePlace();
    machine.outside.add(this);
  }

  private void notePlace() {
    cycle = machine.cpu.time();
    instructions = machine.cpu.instructions();
    Ending ending = machine.ending();
    if (!ending.isOver()) {
      ended = null;
    } else if (killedFor != null && ending.message().startsWith(killedFor)) {
      ended = new Stop(cycle, instructions, RecordFile.KILLED, killedFor);
    } else {
      ended = Replayer.ownStop(machine);
    }
  }

  @Override
  public void entered(Input.Source source, byte[] bytes) {
    if (!isOver && !hasRoomFor(bytes.length / BYTES_PER_ROW + 1, CHARACTERS_PER_BYTE, bytes)) {
      cutShort("it is full");
    }
    if (isOver) {
      return;
    }
    String kind = source == Input.Source.LIVE ? RecordFile.IN : RecordFile.SENT;
    enteredAt = Math.max(enteredAt, Replayer.now(machine));
    if (bytes.length == 0) {
      row(kind, enteredAt, RecordFile.CONSOLE, RecordFile.END_OF_INPUT);
    }
    for (int i = 0; i < bytes.length; i++) {
      putByte(kind, enteredAt, bytes[i], i % BYTES_PER_ROW == 0);
    }
    closeRow();
  }

  @Override
  public void enteredUsb(Supplier<String> words, byte[] bytes) {
    if (!isOver && !hasRoomFor(1, 2, bytes)) {
      cutShort("it is full");
    }
    if (isOver) {
      return;
    }
    enteredAt = Math.max(enteredAt, Replayer.now(machine));
    if (bytes.length == 0) {
      row(RecordFile.IN, enteredAt, RecordFile.USB, words.get());
    } else {
      beginRow(RecordFile.IN, enteredAt, RecordFile.USB);
      text.put('\t').put(words.get()).put('\t');
      for (byte value : bytes) {
        text.hex(value, 2);
      }
      text.put('\n');
      characters += CHARACTERS_PER_ROW + 2L * bytes.length;
    }
  }

  @Override
  public void leftUsb(Supplier<String> words) {
    if (!isOver) {
      leftAt = Math.max(leftAt, machine.board.time().now());
      row(RecordFile.OUT, leftAt, RecordFile.USB, words.get());
    }
  }

  private boolean hasRoomFor(long moreRows, long charactersPerByte, byte[] bytes) {
    long more = moreRows * CHARACTERS_PER_ROW + bytes.length * charactersPerByte;
    return rows + moreRows <= MOST_ROWS && characters + more <= MOST_CHARACTERS;
  }

  @Override
  public void printed(int value) {
    if (!isOver) {
      // The last output before an end is drained ahead of time, and a reset may follow.
      long now = machine.board.time().now();
      boolean isFirst = printedInRow % BYTES_PER_ROW == 0 || now - printedAt > PAUSE_TICKS;
      printedAt = Math.max(printedAt, now);
      putByte(RecordFile.OUT, printedAt, value, isFirst);
      if (isFull() && machine.isInCallback()) {
        machine.cpu.requestPause(); // Semihosting can print many MiB in one stretch.
      }
    }
  }

  private void putByte(String kind, long at, int value, boolean beginsRow) {
    if (beginsRow) {
      beginRow(kind, at, RecordFile.CONSOLE);
    }
    text.put(beginsRow ? '\t' : ' ').hex(value, 2);
    characters += CHARACTERS_PER_BYTE;
    printedInRow++;
  }

  private void beginRow(String kind, long at, String channel) {
    closeRow();
    text.put(kind).put('\t').decimal(at, 0).put('\t').put(channel);
    characters += CHARACTERS_PER_ROW;
    rows++;
  }

  private boolean isFull() {
    return characters > MOST_CHARACTERS || rows > MOST_ROWS;
  }

  private void closeRow() {
    if (printedInRow > 0) {
      text.put('\n');
      printedInRow = 0;
    }
  }

  private void row(Object... cells) {
    closeRow();
    String line = TableFile.line(List.of(cells));
    characters += line.length();
    rows++;
    text.put(line);
  }

  @Override
  public void changing() {
    long now = machine.cpu.time();
    if (isOver || now <= changedAt) {
      return;
    } else if (changedAt < 0) {
      LOG.warn(
          "A debugger or a test changes the chip at {}. The record holds only that it did, so a"
              + " replay must make the same change.",
          Narrator.moment(now));
    }
    changedAt = now;
    row(RecordFile.CHANGE, now);
  }

  @Override
  public void aborting(String why) {
    killedFor = why;
  }

  @Override
  public void paused() {
    text.check();
    notePlace();
    if (!isOver && isFull()) {
      cutShort("it is full");
    }
  }

  @Override
  public void restored() {
    if (!isOver) {
      cutShort("the chip was taken to another moment");
    }
  }

  private void cutShort(String why) {
    String message = "The record ends at " + Narrator.moment(cycle) + ", since " + why + ".";
    LOG.warn(message);
    stop("limit", message);
  }

  /** Ends it here. An end that the firmware has come to takes the place of the outcome. */
  public void end(String outcome, String explanation) {
    if (!isOver) {
      notePlace();
      stop(outcome, explanation);
    }
  }

  private void stop(String outcome, String explanation) {
    isOver = true;
    Stop stop = ended != null ? ended : new Stop(cycle, instructions, outcome, explanation);
    row(RecordFile.STOP, Math.max(cycle, enteredAt), instructions, stop.how(), stop.detail());
    row(TableFile.END);
  }

  @Override
  public void stopped() {
    end("passed", "");
    text.finish();
  }
}
