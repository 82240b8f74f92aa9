package dev.sec2410.internal.soc.outside;

import dev.sec2410.internal.core.time.Ticks;
import dev.sec2410.internal.smartcard.iso.Hex;
import dev.sec2410.internal.soc.Input;
import dev.sec2410.internal.soc.Origin;
import dev.sec2410.internal.soc.TableFile;
import dev.sec2410.internal.soc.text.Numbers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a record holds, as docs/outside-clients.md specifies it.
 *
 * @param changes the cycles at which a test or a debugger changed the machine
 */
public record RecordFile(
    Path name,
    Origin conditions,
    List<In> inputs,
    List<Out> outputs,
    List<UsbEnd> usbEnds,
    List<Long> changes,
    Stop stop) {
  /** Input: a step of the USB host, or else the console's bytes, and without any, their end. */
  record In(
      long cycle,
      Input.Source source,
      @SuppressWarnings("ArrayRecordComponent") byte[] bytes,
      @Nullable UsbStep step) {}

  /** How a client's transfer has ended. */
  record UsbEnd(long cycle, String words, int line) {}

  /** Output, with the cycle of its first byte. */
  record Out(long cycle, @SuppressWarnings("ArrayRecordComponent") byte[] bytes, int line) {}

  /**
   * The end of a run.
   *
   * @param how one of {@link #OWN_ENDS}, {@link #KILLED}, or the outcome that its driver gave it
   * @param detail the status of an exit, or the words of whoever else ended it
   */
  public record Stop(long cycle, long instructions, String how, String detail) {
    /** Whether the firmware could have run on. */
    public boolean isByDriver() {
      return OUTCOMES.contains(how);
    }

    boolean isFirmwares() {
      return OWN_ENDS.contains(how);
    }
  }

  /** A new channel or kind of row needs no new version, since an older reader refuses it. */
  static final TableFile FORMAT = new TableFile("sec2410 record", 1, "a record", 5);

  static final String GIVEN = "given";
  static final String IN = "in";
  static final String SENT = "sent";
  static final String OUT = "out";
  static final String CHANGE = "change";
  static final String STOP = "stop";

  /** The queue that feeds the UART and semihosting, and all that the firmware prints. */
  static final String CONSOLE = "console";

  /** What a client has the USB host do, and how its transfers end. */
  static final String USB = "usb";

  static final String END_OF_INPUT = "eof";
  static final String KILLED = "killed";

  private static final List<String> OWN_ENDS = List.of("exited", "refused", "crashed");
  private static final List<String> OUTCOMES = List.of("passed", "failed", "limit");
  private static final Pattern USB_END =
      Pattern.compile("\\d{1,19} -?\\d{1,3} \\d{1,8}( 0x[0-9A-F]{8})?");

  /** A recorder stops at the first instruction boundary after a million. */
  private static final int MOST_ROWS = 1_100_000;

  private static final int LONGEST_QUOTE = 24;

  /** Throws an {@link IllegalArgumentException} that names the file, the line and the cause. */
  public static RecordFile read(Path file) {
    return FORMAT.read(file, rows -> new Parser(rows).parse(file));
  }

  static IllegalArgumentException unknown(String what, String cell) {
    return new IllegalArgumentException(
        quote(cell) + " is no " + what + "; the record is damaged, or of a newer emulator");
  }

  private static String quote(String cell) {
    return "'"
        + (cell.length() > LONGEST_QUOTE ? cell.substring(0, LONGEST_QUOTE) + "..." : cell)
        + "'";
  }

  private static final class Parser {
    private final TableFile.Rows rows;
    private final Map<String, String> facts = new TreeMap<>();
    private final List<In> inputs = new ArrayList<>();
    private final List<Out> outputs = new ArrayList<>();
    private final List<UsbEnd> usbEnds = new ArrayList<>();
    private final List<Long> changes = new ArrayList<>();
    private final Map<String, Long> latest = new HashMap<>();

    Parser(TableFile.Rows rows) {
      this.rows = rows;
    }

    RecordFile parse(Path file) {
      List<String> cells = rows.next();
      for (int count = 0; !cells.get(0).equals(STOP); cells = rows.next()) {
        if (++count > MOST_ROWS) {
          throw new IllegalArgumentException("it has more rows than a record can have");
        }
        add(cells);
      }
      Stop stop = stop(cells);
      rows.value(TableFile.END);
      rows.requireNoMore("a file holds one record");
      return new RecordFile(file, new Origin(facts), inputs, outputs, usbEnds, changes, stop);
    }

    private void add(List<String> cells) {
      switch (cells.get(0)) {
        case GIVEN -> facts.put(cells.get(1), cells.get(2));
        case IN -> addInput(cells, Input.Source.LIVE);
        case SENT -> addInput(cells, Input.Source.DRIVER);
        case OUT -> addOutput(cells);
        case CHANGE -> changes.add(cycle(cells, CHANGE));
        case TableFile.END -> throw new IllegalArgumentException("'stop' belongs here");
        default -> throw unknown("kind of row", cells.get(0));
      }
    }

    private void addInput(List<String> cells, Input.Source source) {
      if (source == Input.Source.LIVE && cells.get(2).equals(USB)) {
        byte[] bytes = usbBytes(cells.get(4));
        inputs.add(new In(cycle(cells, IN), source, bytes, UsbStep.parse(cells.get(3), bytes)));
        return;
      }
      requireConsole(cells);
      byte[] bytes = cells.get(3).equals(END_OF_INPUT) ? new byte[0] : bytes(cells);
      inputs.add(new In(cycle(cells, IN), source, bytes, null));
    }

    /** {@link Hex#parse} would make three copies of a cell of up to 32 MiB. */
    private static byte[] usbBytes(String cell) {
      boolean isBare = cell.length() % 2 == 0 && cell.chars().allMatch(HexFormat::isHexDigit);
      return isBare ? HexFormat.of().parseHex(cell) : Hex.parse(cell);
    }

    private void addOutput(List<String> cells) {
      if (!cells.get(2).equals(USB)) {
        requireConsole(cells);
        outputs.add(new Out(cycle(cells, OUT), bytes(cells), rows.line()));
      } else if (USB_END.matcher(cells.get(3)).matches() && cells.get(4).isEmpty()) {
        usbEnds.add(new UsbEnd(cycle(cells, USB), cells.get(3), rows.line()));
      } else {
        throw unknown("end of a USB transfer", cells.get(3));
      }
    }

    private Stop stop(List<String> cells) {
      String how = cells.get(3);
      if (!OWN_ENDS.contains(how) && !OUTCOMES.contains(how) && !how.equals(KILLED)) {
        throw unknown("way to stop", how);
      }
      // It is shown on a terminal.
      String detail = cells.get(4).replaceAll("[\\p{C}&&[^\\n]]", "?");
      return new Stop(cycle(cells, IN), Numbers.parse(cells.get(2)), how, detail);
    }

    private static void requireConsole(List<String> cells) {
      if (!cells.get(2).equals(CONSOLE)) {
        throw unknown("channel", cells.get(2));
      }
    }

    private static byte[] bytes(List<String> cells) {
      byte[] bytes = Hex.parse(cells.get(3));
      if (bytes.length == 0) {
        throw new IllegalArgumentException("the row has no bytes");
      } else if (!cells.get(4).isEmpty()) {
        throw new IllegalArgumentException(quote(cells.get(4)) + " follows the bytes");
      }
      return bytes;
    }

    /** Input and output are each in order. The last output may come after the stop's cycle. */
    private long cycle(List<String> cells, String series) {
      long cycle = Numbers.within(cells.get(1), 0, Ticks.NEVER / 2);
      long before = latest.getOrDefault(series, 0L);
      if (cycle < before) {
        throw new IllegalArgumentException(
            "cycle " + cycle + " is before an earlier row's, " + before);
      }
      latest.put(series, cycle);
      return cycle;
    }
  }
}
