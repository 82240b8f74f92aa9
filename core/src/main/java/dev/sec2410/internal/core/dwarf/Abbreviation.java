package dev.sec2410.internal.core.dwarf;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The layout of an entry in .debug_info (7.5.3). */
record Abbreviation(long tag, boolean hasChildren, List<Field> fields) {
  /** The attribute is null if it is of no interest. The constant is that of an implicit form. */
  record Field(@Nullable Attribute attribute, int form, long constant) {}

  /** Reads a table, by code. */
  static Map<Long, Abbreviation> readTable(Cursor in) {
    Map<Long, Abbreviation> table = new HashMap<>();
    for (long code = in.unsigned(); code != 0; code = in.hasMore() ? in.unsigned() : 0) {
      in.keep(128);
      table.put(code, new Abbreviation(in.unsigned(), in.u8() != 0, readFields(in)));
    }
    return table;
  }

  private static List<Field> readFields(Cursor in) {
    List<Field> fields = new ArrayList<>();
    while (true) {
      long attribute = in.unsigned();
      int form = (int) in.unsigned();
      if (attribute == 0 && form == 0) {
        return fields;
      }
      in.keep(40);
      long constant = form == Form.IMPLICIT_CONST ? in.signed() : 0;
      fields.add(new Field(Attribute.of(attribute), form, constant));
    }
  }
}
