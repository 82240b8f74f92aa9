package dev.sec2410.internal.core.dwarf;

import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** A unit of .debug_info (7.5.1), which gives its entries' values their meaning. */
final class Unit {
  private static final int UT_TYPE = 2;
  private static final int UT_SKELETON = 4;
  private static final int UT_SPLIT_COMPILE = 5;
  private static final int UT_SPLIT_TYPE = 6;

  final Sections sections;
  final int start;
  final int version;
  final Entry root;

  /** The paths of its line table's files, by number. */
  List<String> files = List.of();

  private final Cursor entries;
  private final Map<Long, Abbreviation> abbreviations;

  /** Reads the header that follows the length, and the first entry. */
  Unit(Sections sections, int start, Cursor in, LongFunction<Map<Long, Abbreviation>> tables) {
    this.sections = sections;
    this.start = start;
    in.keep(1024);
    version = (int) in.fixed(2);
    if (version < 2 || version > 5) {
      throw in.damage("DWARF version " + version + " is unknown");
    }
    int type = version == 5 ? in.u8() : 0;
    long table = version == 5 ? 0 : in.offset();
    int addressSize = in.u8();
    if (addressSize != 4) {
      throw in.damage("its addresses are not of 4 bytes");
    }
    abbreviations = tables.apply(version == 5 ? in.offset() : table);
    switch (type) {
      case UT_SKELETON, UT_SPLIT_COMPILE -> in.skip(8);
      case UT_TYPE, UT_SPLIT_TYPE -> in.skip(8L + in.offsetSize());
      default -> {}
    }
    root = new Entry(this, layout(abbreviations, in, in.unsigned()), in);
    entries = in;
  }

  private static Abbreviation layout(Map<Long, Abbreviation> table, Cursor in, long code) {
    Abbreviation layout = table.get(code);
    if (layout == null) {
      throw in.damage("abbreviation " + code + " is not defined");
    }
    return layout;
  }

  /** A cursor at the root's first child. */
  Cursor children() {
    return entries.at(entries.position());
  }

  /** Null for the mark that ends a list of children. */
  @Nullable Entry readEntry(Cursor in) {
    long code = in.unsigned();
    return code == 0 ? null : new Entry(this, layout(abbreviations, in, code), in);
  }

  @Nullable Entry entryAt(long offset) {
    return readEntry(entries.at(offset));
  }

  int offsetSize() {
    return entries.offsetSize();
  }

  String text(Entry.Value value) {
    return text(value.form(), value.number(), entries);
  }

  /** The string that a value read from a cursor stands for, or an empty one. */
  String text(int form, long number, Cursor from) {
    return switch (form) {
      case Form.STRING -> from.at(number).text();
      case Form.STRP -> sections.open(".debug_str", number).text();
      case Form.LINE_STRP -> sections.open(".debug_line_str", number).text();
      case Form.STRX, Form.STRX1, Form.STRX2, Form.STRX3, Form.STRX4 -> {
        long slot = root.number(Attribute.STR_OFFSETS_BASE, 8) + number * offsetSize();
        yield text(Form.STRP, sections.open(".debug_str_offsets", slot).fixed(offsetSize()), from);
      }
      default -> "";
    };
  }

  long indexedAddress(long index) {
    return sections.open(".debug_addr", root.number(Attribute.ADDR_BASE, 8) + 4 * index).fixed(4);
  }

  /** Null if the unit has no such file, or the line is none. */
  @Nullable SourceLine line(long file, long line) {
    boolean known = file >= 0 && file < files.size() && !files.get((int) file).isEmpty();
    return known && line > 0 && line <= Integer.MAX_VALUE
        ? new SourceLine(files.get((int) file), (int) line)
        : null;
  }
}
