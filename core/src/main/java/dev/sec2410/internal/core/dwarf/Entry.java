package dev.sec2410.internal.core.dwarf;

import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A debugging information entry (2.1), with those of its attributes that matter here. */
final class Entry {
  /** See {@link Form#read}. */
  record Value(int form, long number) {}

  final Unit unit;
  final Abbreviation layout;
  private final Map<Attribute, Value> values = new EnumMap<>(Attribute.class);

  Entry(Unit unit, Abbreviation layout, Cursor in) {
    this.unit = unit;
    this.layout = layout;
    in.work(8);
    for (Abbreviation.Field field : layout.fields()) {
      in.work(1);
      int form = field.form() == Form.INDIRECT ? (int) in.unsigned() : field.form();
      long number =
          form == Form.IMPLICIT_CONST ? field.constant() : Form.read(form, in, unit.version);
      if (field.attribute() != null) {
        values.put(field.attribute(), new Value(form, number));
      }
    }
  }

  @Nullable Value get(Attribute attribute) {
    return values.get(attribute);
  }

  long number(Attribute attribute, long absent) {
    Value value = values.get(attribute);
    return value == null ? absent : value.number();
  }

  /** Empty if it is absent, or in another file. */
  String text(Attribute attribute) {
    Value value = values.get(attribute);
    return value == null ? "" : unit.text(value);
  }

  /** An address, or an offset from a base (2.17.2, 2.18), which is also the default. */
  long address(Attribute attribute, long base) {
    Value value = values.get(attribute);
    if (value == null) {
      return base;
    } else if (!Form.isAddress(value.form())) {
      return base + value.number();
    }
    return value.form() == Form.ADDR ? value.number() : unit.indexedAddress(value.number());
  }

  /** Where in .debug_info the entry lies that this one completes, or -1. */
  long origin() {
    Value value = values.getOrDefault(Attribute.ABSTRACT_ORIGIN, get(Attribute.SPECIFICATION));
    if (value == null) {
      return -1;
    }
    return switch (value.form()) {
      case Form.REF_ADDR -> value.number();
      case Form.REF1, Form.REF2, Form.REF4, Form.REF8, Form.REF_UDATA ->
          unit.start + value.number();
      default -> -1;
    };
  }
}
