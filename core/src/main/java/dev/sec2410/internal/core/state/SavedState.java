package dev.sec2410.internal.core.state;

import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** An immutable copy of a model's fields, each under its dotted name. */
public final class SavedState {
  final Map<String, Object> fields = new LinkedHashMap<>();
  private final State restorer = new State(fields, true, "");

  SavedState() {}

  public static SavedState of(Stateful model) {
    SavedState saved = new SavedState();
    model.exchange(new State(saved.fields, false, ""));
    return saved;
  }

  /** Restores a model that is wired as the saved one was. It need not be the same instance. */
  public void restoreInto(Stateful model) {
    model.exchange(restorer);
  }

  /** A copy in which something else stands for each {@link State#supplied} value but null. */
  public SavedState mapSupplied(UnaryOperator<Object> replacement) {
    SavedState copy = new SavedState();
    fields.forEach(
        (name, value) -> {
          Object given = value instanceof State.Supplied supplied ? supplied.value() : null;
          copy.fields.put(
              name, given == null ? value : new State.Supplied(replacement.apply(given)));
        });
    return copy;
  }

  /** As {@link #of}, using no memory for the values that an earlier state has too. */
  public static SavedState of(Stateful model, SavedState earlier) {
    SavedState saved = of(model);
    saved.fields.replaceAll(
        (name, value) ->
            value instanceof ByteBuffer && value.equals(earlier.fields.get(name))
                ? earlier.fields.get(name)
                : value);
    return saved;
  }

  /** The bytes of the arrays in some states, of which those that they share count once. */
  public static long arrayBytes(Stream<SavedState> states) {
    Set<Object> counted = Collections.newSetFromMap(new IdentityHashMap<>());
    return states
        .flatMap(state -> state.fields.values().stream())
        .mapToLong(
            value -> value instanceof ByteBuffer array && counted.add(array) ? array.capacity() : 0)
        .sum();
  }

  /** The names of the fields that differ or that only one side has. */
  public List<String> differences(SavedState other) {
    return Stream.concat(fields.keySet().stream(), other.fields.keySet().stream())
        .distinct()
        .filter(
            name -> !(fields.getOrDefault(name, other.fields.get(name)) instanceof State.Supplied))
        .filter(name -> !Objects.equals(fields.get(name), other.fields.get(name)))
        .toList();
  }
}
