package dev.sec2410.internal.soc.text;

import dev.sec2410.internal.core.util.SimilarNames;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/** A value in a YAML file. Each complaint about it gives the file, the line and the column. */
public final class YamlNode {
  private static final int LONGEST_CAUSE = 400;

  /** A complaint that has its place. */
  private static final class Mistake extends IllegalArgumentException {
    private final int line;
    private final String reason;

    Mistake(String place, int line, String reason) {
      super(place + ": " + reason);
      this.line = line;
      this.reason = reason;
    }
  }

  /** A key and its value. */
  public record Entry(YamlNode key, YamlNode value) {}

  private final String file;
  private final Node node;

  /** Shared by the nodes of a file. */
  private final Set<Path> namedFiles;

  YamlNode(String file, Node node) {
    this(file, node, new LinkedHashSet<>());
  }

  private YamlNode(String file, Node node, Set<Path> namedFiles) {
    this.file = file;
    this.node = node;
    this.namedFiles = namedFiles;
  }

  private YamlNode child(Node child) {
    return new YamlNode(file, child, namedFiles);
  }

  static IllegalArgumentException error(String file, Optional<Mark> mark, String cause) {
    String brief =
        cause.length() > LONGEST_CAUSE ? cause.substring(0, LONGEST_CAUSE) + "..." : cause;
    return new Mistake(
        place(file, mark), mark.map(Mark::getLine).orElse(0), brief.replaceAll("\\p{C}", "?"));
  }

  public IllegalArgumentException error(String cause) {
    return error(file, node.getStartMark(), cause);
  }

  private static String place(String file, Optional<Mark> mark) {
    return file + mark.map(at -> ":" + (at.getLine() + 1) + ":" + (at.getColumn() + 1)).orElse("");
  }

  /** Such as {@code boot.yaml:7:5}. */
  public String place() {
    return place(file, node.getStartMark());
  }

  /** A path that the file names, which is relative to the file. */
  public Path resolve(String name) {
    Path path = Path.of(file).resolveSibling(name);
    namedFiles.add(path);
    return path;
  }

  /** All that any node of this file has resolved. */
  public List<Path> namedFiles() {
    return List.copyOf(namedFiles);
  }

  public boolean isMapping() {
    return node instanceof MappingNode;
  }

  public boolean isList() {
    return node instanceof SequenceNode;
  }

  public String text() {
    if (node instanceof ScalarNode scalar) {
      return scalar.getValue();
    }
    throw error("a single value belongs here, not a list or a mapping");
  }

  /** Converts the text, and adds the place to an {@link IllegalArgumentException}. */
  public <T> T as(Function<String, T> converter) {
    return blaming(() -> converter.apply(text()));
  }

  /** Adds the place to an {@link IllegalArgumentException} that has none. */
  public <T> T blaming(Supplier<T> action) {
    try {
      return action.get();
    } catch (Mistake placed) {
      throw placed;
    } catch (IllegalArgumentException refusal) {
      throw error(String.valueOf(refusal.getMessage()));
    }
  }

  /** Gives it to a reader of whole documents, whose complaints get their places in this file. */
  public <T> T asDocument(Function<String, T> reader) {
    List<String> lines = new ArrayList<>();
    List<YamlNode> origins = new ArrayList<>();
    write(
        "",
        (line, origin) -> {
          lines.add(line);
          origins.add(origin);
        });
    try {
      return reader.apply(String.join("\n", lines));
    } catch (Mistake mistake) {
      throw origins.get(Math.min(mistake.line, origins.size() - 1)).error(mistake.reason);
    }
  }

  /** Writes flow style, with a line for each node. */
  private void write(String suffix, BiConsumer<String, YamlNode> out) {
    if (isMapping()) {
      out.accept("{", this);
      for (Entry entry : entries("a mapping")) {
        out.accept(Texts.quoteAsJson(entry.key().text()) + ":", entry.key());
        entry.value().write(",", out);
      }
      out.accept("}" + suffix, this);
    } else if (isList()) {
      out.accept("[", this);
      list().forEach(item -> item.write(",", out));
      out.accept("]" + suffix, this);
    } else {
      out.accept(Texts.quoteAsJson(text()) + suffix, this);
    }
  }

  public int number() {
    if (!text().matches("[0-9]{1,9}")) {
      throw error("'" + text() + "' is not a decimal number");
    }
    return Integer.parseInt(text());
  }

  /** One of some words. */
  public String word(List<String> choices) {
    if (!choices.contains(text())) {
      List<String> near = SimilarNames.nearest(text(), Set.copyOf(choices));
      throw error(
          "'"
              + text()
              + "' is not known here; "
              + (near.isEmpty()
                  ? "there is " + String.join(", ", choices)
                  : "did you mean " + near.get(0) + "?"));
    }
    return text();
  }

  /** A key without a value counts as an empty list. */
  public List<YamlNode> list() {
    if (node instanceof SequenceNode sequence) {
      return sequence.getValue().stream().map(this::child).toList();
    } else if (node instanceof ScalarNode scalar && scalar.getValue().isEmpty()) {
      return List.of();
    }
    throw error("a list belongs here");
  }

  /** A mapping that has no other keys than these, and none twice. */
  public Map<String, YamlNode> mapping(List<String> keys) {
    Map<String, YamlNode> values = new LinkedHashMap<>();
    for (Entry entry : entries("'" + keys.get(0) + ": ...'")) {
      values.put(entry.key().word(keys), entry.value());
    }
    return values;
  }

  /** A mapping with any keys, and none twice. */
  public List<Entry> entries(String example) {
    if (!(node instanceof MappingNode mapping)) {
      throw error("a mapping belongs here, such as " + example);
    }
    Set<String> seen = new HashSet<>();
    List<Entry> entries = new ArrayList<>();
    for (NodeTuple entry : mapping.getValue()) {
      YamlNode key = child(entry.getKeyNode());
      if (!seen.add(key.text())) {
        throw key.error("'" + key.text() + "' is given twice");
      }
      entries.add(new Entry(key, child(entry.getValueNode())));
    }
    return entries;
  }
}
