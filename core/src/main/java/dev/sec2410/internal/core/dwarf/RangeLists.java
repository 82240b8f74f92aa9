package dev.sec2410.internal.core.dwarf;

import java.util.ArrayList;
import java.util.List;

/** Reads the addresses that an entry covers (2.17). */
final class RangeLists {
  private static final long BASE_SELECTION = 0xFFFF_FFFFL;
  private static final int END_OF_LIST = 0;
  private static final int BASE_ADDRESSX = 1;
  private static final int STARTX_ENDX = 2;
  private static final int STARTX_LENGTH = 3;
  private static final int OFFSET_PAIR = 4;
  private static final int BASE_ADDRESS = 5;
  private static final int START_END = 6;
  private static final int START_LENGTH = 7;

  private RangeLists() {}

  /** In the file's order, with empty and discarded ones. */
  static List<Range> of(Entry entry) {
    Unit unit = entry.unit;
    Entry.Value list = entry.get(Attribute.RANGES);
    if (list == null) {
      if (entry.get(Attribute.LOW_PC) == null) {
        return List.of();
      }
      // The assembler leaves the Thumb bit in a function's address.
      long low = entry.address(Attribute.LOW_PC, 0) & ~1;
      return List.of(new Range(low, entry.address(Attribute.HIGH_PC, low) & ~1));
    }
    long base = unit.root.address(Attribute.LOW_PC, 0);
    if (unit.version < 5) {
      return readPairs(unit.sections.open(".debug_ranges", list.number()), base);
    }
    Cursor section = unit.sections.open(".debug_rnglists");
    long offset = list.number();
    if (list.form() == Form.RNGLISTX) {
      long table = unit.root.number(Attribute.RNGLISTS_BASE, 12);
      offset = table + section.at(table + offset * unit.offsetSize()).fixed(unit.offsetSize());
    }
    return readList(section.at(offset), base, unit);
  }

  private static List<Range> readPairs(Cursor in, long firstBase) {
    List<Range> ranges = new ArrayList<>();
    long base = firstBase;
    while (true) {
      long start = in.fixed(4);
      long end = in.fixed(4);
      if (start == 0 && end == 0) {
        return ranges;
      } else if (start == BASE_SELECTION) {
        base = end;
      } else {
        in.keep(128);
        ranges.add(new Range(base + start, base + end));
      }
    }
  }

  private static List<Range> readList(Cursor in, long firstBase, Unit unit) {
    List<Range> ranges = new ArrayList<>();
    long base = firstBase;
    for (int kind = in.u8(); kind != END_OF_LIST; kind = in.u8()) {
      in.keep(128);
      switch (kind) {
        case BASE_ADDRESSX -> base = unit.indexedAddress(in.unsigned());
        case BASE_ADDRESS -> base = in.fixed(4);
        case STARTX_ENDX ->
            ranges.add(
                new Range(unit.indexedAddress(in.unsigned()), unit.indexedAddress(in.unsigned())));
        case STARTX_LENGTH -> ranges.add(sized(unit.indexedAddress(in.unsigned()), in.unsigned()));
        case OFFSET_PAIR -> ranges.add(new Range(base + in.unsigned(), base + in.unsigned()));
        case START_END -> ranges.add(new Range(in.fixed(4), in.fixed(4)));
        case START_LENGTH -> ranges.add(sized(in.fixed(4), in.unsigned()));
        default -> throw in.damage("range kind " + kind + " is unknown");
      }
    }
    return ranges;
  }

  private static Range sized(long start, long length) {
    return new Range(start, start + length);
  }
}
