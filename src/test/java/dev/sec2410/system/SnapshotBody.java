package dev.sec2410.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/** The unpacked part of a snapshot's file, as docs/snapshots.md specifies it. */
final class SnapshotBody {
  /** The magic and the version. */
  static final int HEADER = 16;

  /** A field's letter is at {@code start}, and its value follows up to {@code end}. */
  record Field(String name, char letter, int start, int end) {}

  final byte[] bytes;

  /** Those within a card's description too, but not that itself. */
  final List<Field> fields = new ArrayList<>();

  SnapshotBody(Path file) throws IOException {
    byte[] packed = Files.readAllBytes(file);
    try (InputStream zlib =
        new InflaterInputStream(new ByteArrayInputStream(packed, HEADER, packed.length - HEADER))) {
      bytes = zlib.readAllBytes();
    }
    ByteBuffer in = ByteBuffer.wrap(bytes);
    for (int texts = 2 * in.getInt(); texts > 0; texts--) {
      take(in, in.getChar());
    }
    readFields(in, "");
  }

  private void readFields(ByteBuffer in, String prefix) {
    for (int left = in.getInt(); left > 0; left--) {
      String name = prefix + new String(take(in, in.getInt()), UTF_8);
      int start = in.position();
      char letter = (char) in.get();
      if (letter == 'R') {
        readFields(in, name + "/");
      } else {
        take(in, letter == 'L' ? Long.BYTES : letter == 'S' || letter == 'B' ? in.getInt() : 0);
        fields.add(new Field(name, letter, start, in.position()));
      }
    }
  }

  private static byte[] take(ByteBuffer in, int length) {
    byte[] taken = new byte[length];
    in.get(taken);
    return taken;
  }

  Field field(String name) {
    return fields.stream().filter(field -> field.name().equals(name)).findFirst().orElseThrow();
  }

  long number(Field field) {
    return ByteBuffer.wrap(bytes).getLong(field.start() + 1);
  }

  /** Of text or bytes. */
  byte[] content(Field field) {
    return Arrays.copyOfRange(bytes, field.start() + 1 + Integer.BYTES, field.end());
  }

  byte[] with(Field field, long number) {
    return ByteBuffer.wrap(bytes.clone()).putLong(field.start() + 1, number).array();
  }

  byte[] with(Field field, byte[] content) {
    int head = field.start() + 1;
    int tail = bytes.length - field.end();
    return ByteBuffer.allocate(head + Integer.BYTES + content.length + tail)
        .put(bytes, 0, head)
        .putInt(content.length)
        .put(content)
        .put(bytes, field.end(), tail)
        .array();
  }

  byte[] withLetter(Field field, char letter) {
    return ByteBuffer.wrap(bytes.clone()).put(field.start(), (byte) letter).array();
  }

  /** A whole file around a body, with the right checksum. */
  static byte[] file(int version, byte[] body) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.writeBytes(HexFormat.of().parseHex("89534543323431300D0A1A0A"));
    bytes.writeBytes(ByteBuffer.allocate(4).putInt(version).array());
    Deflater stored = new Deflater(body.length < 8 << 20 ? 0 : 1);
    try (DeflaterOutputStream zlib = new DeflaterOutputStream(bytes, stored, 1 << 16)) {
      zlib.write(body);
    } finally {
      stored.end();
    }
    CRC32 crc = new CRC32();
    crc.update(bytes.toByteArray());
    bytes.writeBytes(ByteBuffer.allocate(4).putInt((int) crc.getValue()).array());
    return bytes.toByteArray();
  }
}
