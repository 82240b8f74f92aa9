package dev.sec2410.internal.soc;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sec2410.internal.soc.text.Numbers;
import dev.sec2410.internal.soc.text.Texts;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A kind of file of tab-separated rows, between one with its title and version and one that says
 * {@code end}.
 *
 * @param noun what messages call such a file, such as {@code a baseline}
 * @param columns as many cells as any row has
 */
public record TableFile(String title, int version, String noun, int columns) {
  public static final String END = "end";
  public static final int MOST_MIB = 128;

  /** A larger file is taken to be as it was written, and is never in memory as a whole. */
  private static final int MOST_EDITED_BYTES = 16 << 20;

  private static final int HEAP_BYTES_A_ROW = 200;
  private static final Pattern ESCAPE = Pattern.compile("\\\\(.?)");

  /** Writes one whole or not at all. */
  public void write(Path file, Stream<? extends List<?>> rows) {
    Stream<List<?>> titled = Stream.concat(Stream.of(List.of(title, version)), rows);
    OutputFiles.write(file, Stream.concat(titled, Stream.of(List.of(END))).map(TableFile::line));
  }

  /** One row, for a file that is streamed. */
  public static String line(List<?> cells) {
    return cells.stream()
        .map(cell -> escape(cell.toString()))
        .collect(Collectors.joining("\t", "", "\n"));
  }

  private static String escape(String text) {
    return (text.startsWith("\"") ? "\\" : "")
        + text.replace("\\", "\\\\").replace("\n", "\\n").replace("\r", "\\r").replace("\t", "\\t");
  }

  /**
   * A spreadsheet quotes a cell that has quotes, and doubles those. None of ours begins with one.
   */
  private static String unquote(String cell) {
    return cell.length() > 1 && cell.startsWith("\"") && cell.endsWith("\"")
        ? cell.substring(1, cell.length() - 1).replace("\"\"", "\"")
        : cell;
  }

  private static String unescape(String text) {
    return ESCAPE
        .matcher(text)
        .replaceAll(
            match ->
                switch (match.group(1)) {
                  case "n" -> "\n";
                  case "r" -> "\r";
                  case "t" -> "\t";
                  default -> Matcher.quoteReplacement(match.group(1));
                });
  }

  /** Reads the rows after the title. A refusal gains the file's name and line. */
  public <T> T read(Path file, Function<Rows, T> parser) {
    return InputFiles.withinHeap(file, () -> readWholeOrByLines(file, parser));
  }

  private <T> T readWholeOrByLines(Path file, Function<Rows, T> parser) {
    if (InputFiles.requireSize(file, MOST_MIB) <= MOST_EDITED_BYTES) {
      return read(file, Texts.decode(InputFiles.read(file, MOST_MIB)).lines(), parser);
    }
    try (BufferedReader text =
        new BufferedReader(new InputStreamReader(Files.newInputStream(file), UTF_8))) {
      return read(file, text.lines(), parser);
    } catch (IOException error) {
      throw OutputFiles.failure(file, "read", error);
    }
  }

  private <T> T read(Path file, Stream<String> lines, Function<Rows, T> parser) {
    Rows rows = new Rows(lines.iterator(), columns);
    try {
      requireTitle(rows.next());
      return parser.apply(rows);
    } catch (IllegalArgumentException refusal) {
      throw new IllegalArgumentException(
          file + ":" + rows.line + ": " + Texts.brief(String.valueOf(refusal.getMessage())),
          refusal);
    }
  }

  private void requireTitle(List<String> cells) {
    if (!cells.get(0).equals(title)) {
      String hint =
          cells.get(0).contains(title)
              ? " as it stands; save it with tabs between its columns"
              : "";
      throw new IllegalArgumentException("it is not " + noun + hint);
    }
    long found = Numbers.parse(cells.get(1));
    if (found != version) {
      throw new IllegalArgumentException(
          "it has format version " + found + ", and this emulator reads version " + version);
    }
  }

  /** The lines of a file that are not blank. */
  public static final class Rows {
    private final Iterator<String> lines;
    private final int columns;
    private int line;

    /** A heap that small rows fill to the brim collects garbage for long before it gives up. */
    private long room = Runtime.getRuntime().maxMemory() / HEAP_BYTES_A_ROW;

    private Rows(Iterator<String> lines, int columns) {
      this.lines = lines;
      this.columns = columns;
    }

    /** The next one, filled up with empty cells. */
    public List<String> next() {
      if (room-- == 0) {
        throw new IllegalArgumentException(InputFiles.TOO_MUCH_FOR_THE_HEAP);
      }
      String text = "";
      while (text.isBlank()) {
        line++;
        if (!lines.hasNext()) {
          throw new IllegalArgumentException("it ends early");
        }
        text = lines.next();
      }
      return Stream.concat(Stream.of(text.split("\t", columns + 1)), Stream.generate(() -> ""))
          .limit(columns)
          .map(cell -> unescape(unquote(cell.strip())))
          .toList();
    }

    /** The line of the last one. */
    public int line() {
      return line;
    }

    /** The second cell of the next one, whose first must be a name. */
    public String value(String name) {
      List<String> cells = next();
      if (!cells.get(0).equals(name)) {
        throw new IllegalArgumentException("'" + name + "' belongs here");
      }
      return cells.get(1);
    }

    /** Refuses whatever follows. */
    public void requireNoMore(String advice) {
      while (lines.hasNext()) {
        line++;
        if (!lines.next().isBlank()) {
          throw new IllegalArgumentException("more follows the end; " + advice);
        }
      }
    }
  }
}
