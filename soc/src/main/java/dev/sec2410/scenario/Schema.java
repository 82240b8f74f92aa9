package dev.sec2410.scenario;

import dev.sec2410.internal.soc.text.Texts;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** An immutable piece of a JSON Schema, in draft 7, which editors know best. */
final class Schema {
  static final Schema ANY = new Schema(Map.of());

  /** An editor reads {@code 9000} or {@code true} as no string, where we see text. */
  static final Schema SCALAR = type("string", "number", "boolean");

  private record Definition(String name, Schema schema) {}

  private final Map<String, Object> keywords;

  private Schema(Map<String, Object> keywords) {
    this.keywords = keywords;
  }

  static Schema type(String... types) {
    return ANY.with("type", types.length == 1 ? types[0] : List.of(types));
  }

  static Schema matching(String pattern) {
    return type("string").with("pattern", "^(" + pattern + ")$");
  }

  static Schema among(List<?> values) {
    return ANY.with("enum", values);
  }

  static Schema anyOf(Schema... choices) {
    return ANY.with("anyOf", List.of(choices));
  }

  /** A mapping with no other keys. */
  static Schema object(Map<String, Schema> properties, List<String> required) {
    Schema object =
        type("object").with("properties", properties).with("additionalProperties", false);
    return required.isEmpty() ? object : object.with("required", required);
  }

  /** The value is a text, a number, a boolean, a schema, or a list or map of such. */
  Schema with(String keyword, Object value) {
    Map<String, Object> more = new LinkedHashMap<>(keywords);
    more.put(keyword, value);
    return new Schema(more);
  }

  Schema described(String description) {
    // Draft 7 ignores whatever stands beside a reference.
    Schema open = keywords.containsKey("$ref") ? ANY.with("allOf", List.of(this)) : this;
    return open.with("description", description);
  }

  /** A reference to it, so that it is written only once. */
  Schema named(String name) {
    return ANY.with("$ref", new Definition(name, this));
  }

  /** The whole document. */
  String toJson(String title) {
    Map<String, Schema> definitions = new TreeMap<>();
    Map<String, Object> document = new LinkedHashMap<>();
    document.put("$schema", "http://json-schema.org/draft-07/schema#");
    document.put("title", title);
    document.putAll(keywords);
    collect(this, definitions);
    document.put("definitions", definitions);
    return write(document, "") + "\n";
  }

  private static void collect(Object value, Map<String, Schema> definitions) {
    if (value instanceof Definition definition) {
      if (definitions.put(definition.name(), definition.schema()) == null) {
        collect(definition.schema(), definitions);
      }
    } else if (value instanceof Schema schema) {
      collect(schema.keywords, definitions);
    } else if (value instanceof Map<?, ?> map) {
      map.values().forEach(each -> collect(each, definitions));
    } else if (value instanceof List<?> list) {
      list.forEach(each -> collect(each, definitions));
    }
  }

  private static String write(Object value, String indent) {
    String deeper = indent + "  ";
    if (value instanceof Definition definition) {
      return Texts.quoteAsJson("#/definitions/" + definition.name());
    } else if (value instanceof Schema schema) {
      return write(schema.keywords, indent);
    } else if (value instanceof Map<?, ?> map) {
      List<String> members = new ArrayList<>();
      map.forEach((key, each) -> members.add(write(key, deeper) + ": " + write(each, deeper)));
      return enclose("{", members, "}", indent);
    } else if (value instanceof List<?> list) {
      return enclose("[", list.stream().map(each -> write(each, deeper)).toList(), "]", indent);
    }
    return value instanceof String text ? Texts.quoteAsJson(text) : value.toString();
  }

  private static String enclose(String open, List<String> items, String close, String indent) {
    String line = String.join(", ", items);
    return line.length() <= 80 && !line.contains("\n")
        ? open + line + close
        : items.stream()
            .map(item -> indent + "  " + item)
            .collect(Collectors.joining(",\n", open + "\n", "\n" + indent + close));
  }
}
