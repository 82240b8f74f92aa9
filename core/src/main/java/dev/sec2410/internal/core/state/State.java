package dev.sec2410.internal.core.state;

import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One pass over the model's fields, which either saves them or restores them. */
public final class State {
  record Supplied(@Nullable Object value) {}

  private final Map<String, Object> fields;
  private final boolean restoring;
  private final String prefix;

  // What restores have asked for, by its own name, since joining and hashing whole names would be
  // half of each. Threads restore from one saved state together.
  private final Map<String, State> knownParts = new ConcurrentHashMap<>();
  private final Map<String, Object> knownFields = new ConcurrentHashMap<>();

  State(Map<String, Object> fields, boolean restoring, String prefix) {
    this.fields = fields;
    this.restoring = restoring;
    this.prefix = prefix;
  }

  /** Whether fields are being overwritten, so that caches of them must be rebuilt. */
  public boolean restoring() {
    return restoring;
  }

  public void part(String name, Stateful part) {
    State inner = knownParts.get(name);
    if (inner == null) {
      inner = new State(fields, restoring, prefix + name + ".");
      if (restoring) {
        knownParts.put(name, inner);
      }
    }
    part.exchange(inner);
  }

  public long field(String name, long value) {
    return (Long) exchange(name, value);
  }

  /** For a value outside whose range the model would hang, or ask for any amount of memory. */
  public long field(String name, long value, long least, long most) {
    long result = field(name, value);
    require(least <= result && result <= most, name);
    return result;
  }

  public int field(String name, int value) {
    return (int) field(name, value, Integer.MIN_VALUE, Integer.MAX_VALUE);
  }

  /** Refuses to restore a field that has a value which no run gives it. A file may have any. */
  public void require(boolean possible, String name) {
    if (restoring && !possible) {
      throw impossible(name);
    }
  }

  private IllegalArgumentException impossible(String name) {
    return new IllegalArgumentException(
        "the saved field " + prefix + name + " has a value that no chip can have");
  }

  public boolean field(String name, boolean value) {
    return (Boolean) exchange(name, value);
  }

  public String field(String name, String value) {
    return (String) exchange(name, value);
  }

  public <E extends Enum<E>> E field(String name, E value) {
    String constant = field(name, value.name());
    try {
      return Enum.valueOf(value.getDeclaringClass(), constant);
    } catch (IllegalArgumentException unknown) {
      throw impossible(name);
    }
  }

  /** Exchanges bytes of any length, and returns a new array when restoring. */
  public byte[] field(String name, byte[] value) {
    if (restoring) {
      return ((ByteBuffer) saved(name)).array().clone();
    }
    save(name, ByteBuffer.wrap(value.clone()));
    return value;
  }

  /**
   * Exchanges bytes that are too many to copy more than once, and returns a view of the saved ones.
   *
   * @param copy is asked only when saving, for a new array that nothing else keeps
   */
  public ByteBuffer view(String name, Supplier<byte[]> copy) {
    if (!restoring) {
      save(name, ByteBuffer.wrap(copy.get()));
    }
    return ((ByteBuffer) saved(name)).asReadOnlyBuffer();
  }

  /**
   * Exchanges something immutable that a user has handed in since the model was built, such as a
   * factory. It has no fields to save, and comparing two states passes over it.
   */
  @SuppressWarnings("unchecked") // The same call has saved it.
  public <T> @Nullable T supplied(String name, @Nullable T value) {
    return (T) ((Supplied) exchange(name, new Supplied(value))).value();
  }

  /** Exchanges the elements of an array of fixed length, in place. */
  public void elements(String name, int[] values) {
    view(name, () -> bytesOf(values)).asIntBuffer().get(values);
  }

  private static byte[] bytesOf(int[] values) {
    ByteBuffer bytes = ByteBuffer.allocate(values.length * Integer.BYTES);
    bytes.asIntBuffer().put(values);
    return bytes.array();
  }

  /**
   * Exchanges a list of immutable values, in place.
   *
   * @param blank any value, to restore into
   * @param each exchanges one value's fields under a prefix, and returns the result
   */
  public <T> void list(String name, List<T> values, T blank, BiFunction<T, String, T> each) {
    int size = field(name + ".size", values.size());
    if (restoring && (size < 0 || size > fields.size())) {
      throw new IllegalArgumentException("the saved list " + prefix + name + " has a wrong size");
    } else if (restoring) {
      values.clear();
      values.addAll(Collections.nCopies(size, blank));
    }
    for (int i = 0; i < size; i++) {
      values.set(i, each.apply(values.get(i), name + "." + i));
    }
  }

  private Object exchange(String name, Object value) {
    if (restoring) {
      return saved(name);
    }
    save(name, value);
    return value;
  }

  private void save(String name, Object value) {
    if (fields.put(prefix + name, value) != null) {
      throw new IllegalStateException("two fields are named " + prefix + name);
    }
  }

  private Object saved(String name) {
    Object value = knownFields.get(name);
    if (value != null) {
      return value;
    }
    value = fields.get(prefix + name);
    if (value == null) {
      throw new IllegalArgumentException("the saved state has no field " + prefix + name);
    }
    knownFields.put(name, value);
    return value;
  }
}
