package dev.sec2410.internal.core.dwarf;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Locale;

/** Reads along a part of a section, and never beyond it. */
final class Cursor {
  private static final long DWARF_64 = 0xFFFF_FFFFL;
  private static final int LONGEST_TEXT = 4096;

  private final Sections sections;
  private final String section;
  private final ByteBuffer bytes;
  private int position;
  private int end;
  private int offsetSize = 4;

  Cursor(Sections sections, String section, ByteBuffer bytes) {
    this.sections = sections;
    this.section = section;
    this.bytes = bytes;
    end = bytes.limit();
  }

  /** Another cursor with the same end, at an offset in the section. */
  Cursor at(long offset) {
    if (offset < 0 || offset > end) {
      throw damage(offset, "something refers to this place, which lies beyond the end");
    }
    Cursor other = new Cursor(sections, section, bytes);
    other.position = (int) offset;
    other.end = end;
    other.offsetSize = offsetSize;
    return other;
  }

  /** Passes some bytes, and returns a cursor for them alone. */
  Cursor take(long length) {
    Cursor part = at(position);
    skip(length);
    part.end = position;
    return part;
  }

  /** Passes a unit that starts with its length (7.4), and returns a cursor for the rest of it. */
  Cursor takeUnit() {
    long length = fixed(4);
    Cursor unit = take(length == DWARF_64 ? fixed(8) : length);
    unit.offsetSize = length == DWARF_64 ? 8 : 4;
    return unit;
  }

  int position() {
    return position;
  }

  int offsetSize() {
    return offsetSize;
  }

  boolean hasMore() {
    return position < end;
  }

  void skip(long length) {
    if (length < 0 || length > end - position) {
      throw damage("it is cut short, or a length is wrong");
    }
    position += (int) length;
  }

  int u8() {
    skip(1);
    work(1);
    return bytes.get(position - 1) & 0xFF;
  }

  long fixed(int size) {
    long value = 0;
    for (int i = 0; i < size; i++) {
      value |= (long) u8() << (8 * i);
    }
    return value;
  }

  long offset() {
    return fixed(offsetSize);
  }

  long unsigned() {
    return leb128(false);
  }

  long signed() {
    return leb128(true);
  }

  private long leb128(boolean signed) {
    long value = 0;
    int shift = 0;
    int next;
    do {
      next = u8();
      if (shift < Long.SIZE) {
        value |= (long) (next & 0x7F) << shift;
        shift += 7;
      }
    } while (next >= 0x80);
    return signed && shift < Long.SIZE && (next & 0x40) != 0 ? value | -1L << shift : value;
  }

  /** Passes a string, and returns its length. */
  int skipText() {
    int length = 0;
    while (u8() != 0) {
      length++;
    }
    return length;
  }

  /** A string, cut to a sane length, with a question mark for whatever could break a line. */
  String text() {
    int start = position;
    int length = Math.min(skipText(), LONGEST_TEXT);
    keep(48 + 2L * length);
    char[] text =
        new String(bytes.array(), bytes.arrayOffset() + start, length, UTF_8).toCharArray();
    for (int i = 0; i < text.length; i++) {
      if (Character.isISOControl(text[i]) || text[i] == '\u2028' || text[i] == '\u2029') {
        text[i] = '?';
      }
    }
    return new String(text);
  }

  void work(long steps) {
    sections.work(section, steps);
  }

  void keep(long heapBytes) {
    sections.keep(section, heapBytes);
  }

  Damage damage(String cause) {
    return damage(position, cause);
  }

  private Damage damage(long offset, String cause) {
    return new Damage(
        section + " at 0x" + Long.toHexString(offset).toUpperCase(Locale.ROOT), cause);
  }
}
