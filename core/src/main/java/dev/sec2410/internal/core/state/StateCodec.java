package dev.sec2410.internal.core.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Map;

/**
 * A {@link SavedState} as bytes: a count, and then each field's name, a letter for its type, and
 * its value. docs/snapshots.md specifies it. A supplied value must have become a saved state of its
 * own, or null.
 */
public final class StateCodec {
  /** The field of an SD card's written blocks, which alone is never copied. */
  public static final String BULK = "blocks";

  /** For all such fields together. */
  public static final int MOST_BULK_MIB = 60;

  private static final int MOST_OTHER_MIB = 48;
  private static final int DEEPEST = 4;
  private static final int FIELD_OVERHEAD = 96;
  private static final int NESTED_OVERHEAD = 512;

  // Writing counts as reading does, so that whatever is written can be read.
  private long bulkRoom = MOST_BULK_MIB << 20;
  private long otherRoom = MOST_OTHER_MIB << 20;

  private StateCodec() {}

  /** Throws an {@link IOException} also if the state is too large to be read again. */
  public static void write(SavedState state, DataOutputStream out) throws IOException {
    new StateCodec().writeState(state, out, 0);
  }

  /** For a checksum, which nothing has to read. */
  public static void writeAnySize(SavedState state, DataOutputStream out) throws IOException {
    StateCodec codec = new StateCodec();
    codec.otherRoom = Long.MAX_VALUE;
    codec.writeState(state, out, 0);
  }

  @SuppressWarnings("ByteBufferBackingArray") // State wraps whole arrays.
  private void writeState(SavedState state, DataOutputStream out, int depth) throws IOException {
    out.writeInt(state.fields.size());
    for (Map.Entry<String, Object> field : state.fields.entrySet()) {
      writeBytes(field.getKey().getBytes(UTF_8), false, out);
      Object value = field.getValue();
      if (value instanceof Long number) {
        out.writeByte('L');
        out.writeLong(number);
      } else if (value instanceof Boolean flag) {
        out.writeByte(flag ? 'T' : 'F');
      } else if (value instanceof String text) {
        out.writeByte('S');
        writeBytes(text.getBytes(UTF_8), false, out);
      } else if (value instanceof ByteBuffer bytes) {
        out.writeByte('B');
        writeBytes(bytes.array(), isBulk(field.getKey(), depth), out);
      } else if (((State.Supplied) value).value() instanceof SavedState nested) {
        out.writeByte('R');
        spend(NESTED_OVERHEAD, false);
        writeState(nested, out, depth + 1);
      } else {
        out.writeByte('N');
      }
    }
  }

  private void writeBytes(byte[] bytes, boolean bulk, DataOutputStream out) throws IOException {
    spend(bytes.length, bulk);
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  public static SavedState read(DataInputStream in) throws IOException {
    return new StateCodec().readState(in, 0);
  }

  private SavedState readState(DataInputStream in, int depth) throws IOException {
    int count = in.readInt();
    if (count < 0 || depth > DEEPEST) {
      throw new IOException("it has too many fields");
    }
    SavedState state = new SavedState();
    for (int i = 0; i < count; i++) {
      String name = new String(readBytes(in, false), UTF_8);
      state.fields.put(name, readValue(in, name, depth));
    }
    return state;
  }

  private Object readValue(DataInputStream in, String name, int depth) throws IOException {
    return switch (in.readUnsignedByte()) {
      case 'L' -> in.readLong();
      case 'T' -> true;
      case 'F' -> false;
      case 'S' -> new String(readBytes(in, false), UTF_8);
      case 'B' -> ByteBuffer.wrap(readBytes(in, isBulk(name, depth)));
      case 'R' -> {
        spend(NESTED_OVERHEAD, false);
        yield new State.Supplied(readState(in, depth + 1));
      }
      case 'N' -> new State.Supplied(null);
      default -> throw new IOException("a field has no known type");
    };
  }

  private byte[] readBytes(DataInputStream in, boolean bulk) throws IOException {
    int length = in.readInt();
    spend(Integer.toUnsignedLong(length), bulk);
    byte[] bytes = new byte[length];
    in.readFully(bytes);
    return bytes;
  }

  private static boolean isBulk(String name, int depth) {
    return depth > 0 && name.equals(BULK);
  }

  private void spend(long bytes, boolean bulk) throws IOException {
    bulkRoom -= bulk ? bytes : 0;
    otherRoom -= FIELD_OVERHEAD + (bulk ? 0 : bytes);
    if (bulkRoom < 0) {
      throw new IOException(
          "it has more than the limit of " + MOST_BULK_MIB + " MiB of SD cards' blocks");
    } else if (otherRoom < 0) {
      throw new IOException(
          "it has more than the limit of " + MOST_OTHER_MIB + " MiB besides SD cards' blocks");
    }
  }
}
