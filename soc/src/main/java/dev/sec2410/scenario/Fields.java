package dev.sec2410.scenario;

import dev.sec2410.internal.soc.text.YamlNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/** A mapping whose keys are known. */
final class Fields {
  private final YamlNode node;
  private final Map<String, YamlNode> values;

  Fields(YamlNode node, Map<String, YamlNode> values) {
    this.node = node;
    this.values = values;
  }

  /** The form of a mapping that takes these keys. */
  static <T> Form<T> form(List<Key<?>> keys, List<Key<?>> required, Function<Fields, T> maker) {
    return new Form<>(
        schema(keys, required),
        node -> {
          Fields fields = new Fields(node, node.mapping(names(keys)));
          required.forEach(fields::node);
          return maker.apply(fields);
        });
  }

  static Schema schema(List<Key<?>> keys, List<Key<?>> required) {
    Map<String, Schema> properties = new LinkedHashMap<>();
    keys.forEach(key -> properties.put(key.name(), key.schema()));
    return Schema.object(properties, names(required)).with("minProperties", 1);
  }

  static List<String> names(List<Key<?>> keys) {
    return keys.stream().map(Key::name).toList();
  }

  YamlNode node() {
    return node;
  }

  YamlNode node(Key<?> key) {
    YamlNode value = values.get(key.name());
    if (value == null) {
      throw node.error("'" + key.name() + "' is missing");
    }
    return value;
  }

  int size() {
    return values.size();
  }

  boolean has(Key<?> key) {
    return values.containsKey(key.name());
  }

  <T> Optional<T> get(Key<T> key) {
    return Optional.ofNullable(values.get(key.name())).map(key.form()::read);
  }

  <T> T require(Key<T> key) {
    return key.form().read(node(key));
  }

  /** Hands a value on if it is given, and blames it for a refusal. */
  <T> void give(Key<T> key, Consumer<T> taker) {
    get(key).ifPresent(value -> Action.check(node(key), () -> taker.accept(value)));
  }
}
