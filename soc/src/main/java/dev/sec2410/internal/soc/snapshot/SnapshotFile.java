package dev.sec2410.internal.soc.snapshot;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sec2410.internal.core.image.Foreign;
import dev.sec2410.internal.core.state.SavedState;
import dev.sec2410.internal.core.state.StateCodec;
import dev.sec2410.internal.soc.BinaryOutput;
import dev.sec2410.internal.soc.InputFiles;
import dev.sec2410.internal.soc.Origin;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/**
 * What a snapshot file holds, as docs/snapshots.md specifies it.
 *
 * @param state with a {@link CardRecipe} in place of each card's factory
 */
public record SnapshotFile(Origin origin, SavedState state) {
  /** Raise it when a released field changes, and migrate the older versions in {@link #read}. */
  private static final int VERSION = 1;

  /** As PNG's, it shows a transfer that took the file for text. */
  private static final byte[] MAGIC = "\u0089SEC2410\r\n\u001A\n".getBytes(ISO_8859_1);

  private static final int NAME_END = 8;
  private static final int HEADER = MAGIC.length + Integer.BYTES;
  private static final int MOST_FILE_MIB = 64;
  private static final int LONGEST_ORIGIN = 1 << 20;
  private static final int FACT_OVERHEAD = 32;
  private static final int BUFFER = 1 << 16;

  /** Replaces the file whole or not at all. */
  public void write(Path file) {
    BinaryOutput.write(file, MOST_FILE_MIB, this::writeTo);
  }

  private void writeTo(OutputStream file) throws IOException {
    CheckedOutputStream checked =
        new CheckedOutputStream(new BufferedOutputStream(file, BUFFER), new CRC32());
    checked.write(ByteBuffer.allocate(HEADER).put(MAGIC).putInt(VERSION).array());
    try (DeflaterOutputStream zlib = new DeflaterOutputStream(checked)) {
      DataOutputStream out = new DataOutputStream(new BufferedOutputStream(zlib));
      long characters = 0;
      out.writeInt(origin.facts().size());
      for (Map.Entry<String, String> fact : origin.facts().entrySet()) {
        characters = withFact(characters, fact.getKey(), fact.getValue());
        out.writeUTF(fact.getKey());
        out.writeUTF(fact.getValue());
      }
      StateCodec.write(state, out);
      out.flush();
      zlib.finish();
      new DataOutputStream(checked).writeInt((int) checked.getChecksum().getValue());
    }
  }

  private static long withFact(long characters, String name, String value) throws IOException {
    long more = characters + FACT_OVERHEAD + name.length() + value.length();
    if (more > LONGEST_ORIGIN) {
      throw new IOException("its origin is too long");
    }
    return more;
  }

  /** Throws an {@link IllegalArgumentException} that names the file and what is wrong with it. */
  public static SnapshotFile read(Path file) {
    byte[] bytes = InputFiles.read(file, MOST_FILE_MIB);
    int end = bytes.length - Integer.BYTES;
    int agreeing = Arrays.mismatch(bytes, MAGIC);
    if (agreeing >= 0 && agreeing < NAME_END) {
      String kind = bytes.length == 0 ? "is empty" : "is not a snapshot";
      throw refusal(file, "it " + Foreign.explain(bytes).orElse(kind));
    } else if (agreeing >= 0 && agreeing < Math.min(MAGIC.length, bytes.length)) {
      throw refusal(file, "the snapshot is damaged, as if it had been copied as text");
    } else if (end < HEADER || ByteBuffer.wrap(bytes).getInt(end) != checksum(bytes, end)) {
      throw refusal(file, "the snapshot is damaged or cut short: its checksum is wrong");
    }
    long version = Integer.toUnsignedLong(ByteBuffer.wrap(bytes).getInt(MAGIC.length));
    if (version != VERSION) {
      throw refusal(
          file,
          "the snapshot has format version "
              + version
              + ", and this emulator reads version "
              + VERSION
              + (version > VERSION ? "; use a newer one" : ""));
    }
    try (DataInputStream in =
        new DataInputStream(
            new BufferedInputStream(
                new InflaterInputStream(new ByteArrayInputStream(bytes, HEADER, end - HEADER))))) {
      return new SnapshotFile(readOrigin(in), StateCodec.read(in));
    } catch (IOException error) {
      throw refusal(
          file,
          "the snapshot is damaged: "
              + Objects.requireNonNullElse(error.getMessage(), "it ends early"));
    }
  }

  private static Origin readOrigin(DataInputStream in) throws IOException {
    Map<String, String> facts = new TreeMap<>();
    long characters = 0;
    for (int left = in.readInt(); left > 0; left--) {
      String name = in.readUTF();
      String value = in.readUTF();
      facts.put(name, value);
      characters = withFact(characters, name, value);
    }
    return new Origin(facts);
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32 checksum = new CRC32();
    checksum.update(bytes, 0, length);
    return (int) checksum.getValue();
  }

  private static IllegalArgumentException refusal(Path file, String cause) {
    return new IllegalArgumentException(file + ": " + cause);
  }
}
