package dev.sec2410.internal.core.image;

import static dev.sec2410.internal.core.image.Samples.bytesOf;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Writes small ELF32 executables for Arm, with the numbers of the System V ABI. */
final class ElfBuilder {
  static final int LOCAL_LABEL = 0x00;
  static final int LOCAL_FUNCTION = 0x02;
  static final int SECTION = 0x03;
  static final int FILE = 0x04;
  static final int GLOBAL_LABEL = 0x10;
  static final int GLOBAL_OBJECT = 0x11;
  static final int GLOBAL_FUNCTION = 0x12;
  static final int WEAK_FUNCTION = 0x22;
  static final int ABSOLUTE = 0xFFF1;
  static final int PROGRAM_HEADERS = 52;
  static final int CONTENTS = 0x100;

  private final ByteBuffer segments = buffer(CONTENTS - PROGRAM_HEADERS);
  private final ByteBuffer contents = buffer(4096);
  private final ByteBuffer sections = buffer(1024).position(40);
  private final ByteBuffer symbols = buffer(1024).position(16);
  private final ByteBuffer names = buffer(1024).position(1);

  /** Adds an executable section, numbered from 1, in a segment of its own. */
  ElfBuilder code(int address, byte[] bytes) {
    return load(6, address, address, bytes, bytes.length);
  }

  ElfBuilder data(int virtual, int physical, byte[] bytes, int memorySize) {
    return load(3, virtual, physical, bytes, memorySize);
  }

  /** Stretches the first segment back to the start of the file, as linkers do. */
  ElfBuilder headersInFirstSegment() {
    for (int field = 4; field <= 20; field += 4) {
      segments.putInt(field, segments.getInt(field) + (field <= 12 ? -CONTENTS : CONTENTS));
    }
    return this;
  }

  ElfBuilder symbol(String name, int value, int size, int info, int section) {
    putWords(symbols, names.position(), value, size, info | section << 16);
    names.put(name.getBytes(UTF_8)).put((byte) 0);
    return this;
  }

  byte[] build() {
    ByteBuffer file = buffer(8192).put(bytesOf("7F454C46 010101"));
    append(file.position(PROGRAM_HEADERS), segments);
    append(file.position(CONTENTS), contents);
    int symbolsAt = append(file, symbols);
    int namesAt = append(file, names);
    int sectionsAt = append(file, sections);
    int next = sections.position() / 40;
    putWords(file, 0, 2, 0, 0, symbolsAt, symbols.position(), next + 1, 1, 4, 16);
    putWords(file, 0, 3, 0, 0, namesAt, names.position(), 0, 0, 1, 0);
    int length = file.position();
    putWords(file.position(16), 2 | 40 << 16, 1, 0, PROGRAM_HEADERS, sectionsAt, 0x0500_0200);
    putWords(file, 52 | 32 << 16, segments.position() / 32 | 40 << 16, next + 2);
    return Arrays.copyOf(file.array(), length);
  }

  Image read(String name) {
    return Images.parse(name, build());
  }

  static ByteBuffer edit(byte[] file) {
    return ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
  }

  private ElfBuilder load(int flags, int virtual, int physical, byte[] bytes, int memorySize) {
    int offset = CONTENTS + contents.position();
    putWords(segments, 1, offset, virtual, physical, bytes.length, memorySize, 7, 1);
    putWords(sections, 0, 1, flags, virtual, offset, bytes.length, 0, 0, 1, 0);
    contents.put(bytes);
    return this;
  }

  private static ByteBuffer buffer(int size) {
    return edit(new byte[size]);
  }

  private static int append(ByteBuffer file, ByteBuffer part) {
    int offset = file.position();
    file.put(part.array(), 0, part.position());
    return offset;
  }

  private static void putWords(ByteBuffer buffer, int... words) {
    Arrays.stream(words).forEach(buffer::putInt);
  }
}
