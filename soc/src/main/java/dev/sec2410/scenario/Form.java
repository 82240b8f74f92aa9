package dev.sec2410.scenario;

import dev.sec2410.internal.soc.text.Durations;
import dev.sec2410.internal.soc.text.Numbers;
import dev.sec2410.internal.soc.text.YamlNode;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;

/** A kind of value in a scenario: how it is read, and what editors are told of it. */
record Form<T>(Schema schema, Function<YamlNode, T> reader) {
  private static final String DIGITS = "0[xX][0-9a-fA-F_]+|[0-9][0-9_]*";

  static final Form<String> TEXT =
      new Form<>(
          Schema.SCALAR.with("minLength", 1),
          node -> {
            if (node.text().isEmpty()) {
              throw node.error("a value is missing here");
            }
            return node.text();
          });

  static final Form<Long> COUNT =
      new Form<>(
          Schema.anyOf(Schema.type("integer").with("minimum", 0), Schema.matching(DIGITS))
              .named("count"),
          node -> node.as(Numbers::parse));

  static final Form<Long> INTEGER =
      new Form<>(
          Schema.anyOf(Schema.type("integer"), Schema.matching("-?(" + DIGITS + ")"))
              .named("integer"),
          node -> node.as(Form::integer));

  static final Form<Duration> TIME =
      new Form<>(
          Schema.matching("[0-9]+(\\.[0-9]+)? ?(ns|us|µs|\u03BCs|ms|s|min)").named("time"),
          node -> node.as(Durations::parse));

  static final Form<Boolean> SWITCH =
      new Form<>(
          Schema.among(List.of(true, false, "true", "false")),
          node -> isWord(node, "true") || (!isWord(node, "false") && refuseSwitch(node)));

  /** A text that is looked up later, when its node may have to take the blame. */
  static final Form<YamlNode> NODE = TEXT.withNode((text, node) -> node);

  static final Form<Path> FILE = TEXT.withNode((name, node) -> node.resolve(name));

  /** One that is read at once, and kept. */
  static final Form<Path> INCLUDED_FILE = TEXT.withNode((name, node) -> node.include(name));

  static Form<String> word(List<String> choices) {
    return new Form<>(Schema.among(choices), node -> node.word(choices));
  }

  /** One of some constants, by the names that they print. */
  static <T> Form<T> constant(List<T> constants) {
    List<String> names = constants.stream().map(String::valueOf).toList();
    return word(names).map(name -> constants.get(names.indexOf(name)));
  }

  /** YAML also spells {@code true} as {@code True} and {@code TRUE}. */
  static boolean isWord(YamlNode node, String word) {
    return node.text().toLowerCase(Locale.ROOT).equals(word);
  }

  private static boolean refuseSwitch(YamlNode node) {
    throw node.error("'" + node.text() + "' is neither true nor false");
  }

  static boolean isInteger(String text) {
    return Numbers.isNumber(text.substring(text.startsWith("-") ? 1 : 0));
  }

  static long integer(String text) {
    return text.startsWith("-") && isInteger(text)
        ? -Numbers.parse(text.substring(1))
        : Numbers.parse(text);
  }

  /** Gives whatever the library refuses the place of a node. */
  static <T> T blaming(YamlNode node, Supplier<T> action) {
    try {
      return node.blaming(action);
    } catch (UncheckedIOException | IllegalStateException | UnsupportedOperationException refusal) {
      throw node.error(String.valueOf(refusal.getMessage()));
    }
  }

  T read(YamlNode node) {
    return blaming(node, () -> reader.apply(node));
  }

  <U> Form<U> map(Function<T, U> converter) {
    return withNode((value, node) -> converter.apply(value));
  }

  <U> Form<U> withNode(BiFunction<T, YamlNode, U> converter) {
    return new Form<>(schema, node -> converter.apply(read(node), node));
  }

  Form<T> named(String name) {
    return new Form<>(schema.named(name), reader);
  }

  Form<List<T>> list() {
    return new Form<>(
        Schema.type("array", "null").with("items", schema),
        node -> node.list().stream().map(this::read).toList());
  }

  /** A list, or one value alone. */
  Form<List<T>> oneOrMore() {
    return new Form<>(
        Schema.anyOf(schema, list().schema()),
        node -> node.isList() || isEmpty(node) ? list().read(node) : List.of(read(node)));
  }

  private static boolean isEmpty(YamlNode node) {
    return !node.isMapping() && node.text().isEmpty();
  }

  /** This form for a single value, and another for a mapping. */
  Form<T> orMapping(Form<T> mapping) {
    return new Form<>(
        Schema.anyOf(schema, mapping.schema),
        node -> node.isMapping() ? mapping.read(node) : read(node));
  }

  /** A mapping from names of the user's choice to such values, in the order written. */
  <U> Form<List<U>> byName(String example, BiFunction<YamlNode, T, U> entry) {
    return new Form<>(
        Schema.type("object").with("additionalProperties", schema).with("minProperties", 1),
        node -> {
          if (node.entries(example).isEmpty()) {
            throw node.error("it is empty; say such as " + example);
          }
          return node.entries(example).stream()
              .map(each -> blaming(each.key(), () -> entry.apply(each.key(), read(each.value()))))
              .toList();
        });
  }
}
