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
  private static final int DEEPEST = 4;
  private static final int MOST_FIELDS = 500_000;
  private static final int FIELD_OVERHEAD = 128;

  private final DataInputStream in;
  private long room;

  private StateCodec(DataInputStream in, long room) {
    this.in = in;
    this.room = room;
  }

  @SuppressWarnings("ByteBufferBackingArray") // State wraps whole arrays.
  public static void write(SavedState state, DataOutputStream out) throws IOException {
    out.writeInt(state.fields.size());
    for (Map.Entry<String, Object> field : state.fields.entrySet()) {
      writeBytes(field.getKey().getBytes(UTF_8), out);
      Object value = field.getValue();
      if (value instanceof Long number) {
        out.writeByte('L');
        out.writeLong(number);
      } else if (value instanceof Boolean flag) {
        out.writeByte(flag ? 'T' : 'F');
      } else if (value instanceof String text) {
        out.writeByte('S');
        writeBytes(text.getBytes(UTF_8), out);
      } else if (value instanceof ByteBuffer bytes) {
        out.writeByte('B');
        writeBytes(bytes.array(), out);
      } else if (((State.Supplied) value).value() instanceof SavedState nested) {
        out.writeByte('R');
        write(nested, out);
      } else {
        out.writeByte('N');
      }
    }
  }

  private static void writeBytes(byte[] bytes, DataOutputStream out) throws IOException {
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  /**
   * Reads one.
   *
   * @param mostBytes about as much memory as it may take
   */
  public static SavedState read(DataInputStream in, long mostBytes) throws IOException {
    return new StateCodec(in, mostBytes).state(0);
  }

  private SavedState state(int depth) throws IOException {
    int count = in.readInt();
    if (count < 0 || count > MOST_FIELDS || depth > DEEPEST) {
      throw new IOException("it has too many fields");
    }
    SavedState state = new SavedState();
    for (int i = 0; i < count; i++) {
      state.fields.put(new String(bytes(), UTF_8), value(depth));
    }
    return state;
  }

  private Object value(int depth) throws IOException {
    return switch (in.readUnsignedByte()) {
      case 'L' -> in.readLong();
      case 'T' -> true;
      case 'F' -> false;
      case 'S' -> new String(bytes(), UTF_8);
      case 'B' -> ByteBuffer.wrap(bytes());
      case 'R' -> new State.Supplied(state(depth + 1));
      case 'N' -> new State.Supplied(null);
      default -> throw new IOException("a field has no known type");
    };
  }

  private byte[] bytes() throws IOException {
    int length = in.readInt();
    room -= (long) length + FIELD_OVERHEAD;
    if (length < 0 || room < 0) {
      throw new IOException("it holds more than any chip does");
    }
    byte[] bytes = new byte[length];
    in.readFully(bytes);
    return bytes;
  }
}
