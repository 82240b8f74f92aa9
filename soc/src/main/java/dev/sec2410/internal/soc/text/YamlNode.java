package dev.sec2410.internal.soc.text;

import dev.sec2410.internal.core.util.SimilarNames;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.snakeyaml.engine.v2.common.FlowStyle;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/** A value in a YAML file. Each complaint about it gives the file, the line and the column. */
public final class YamlNode {
  private static final String MERGE_KEY = "<<";
  private static final String BYTE = "(0[xX])?\\p{XDigit}{1,2}";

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

  /** Shared by the nodes of a file. */
  private final NamedFiles files;

  private final Node node;

  /** Of a key, how it may have come about if it is not known. */
  private final String suspicion;

  YamlNode(NamedFiles files, Node node) {
    this(files, node, "");
  }

  private YamlNode(NamedFiles files, Node node, String suspicion) {
    this.files = files;
    this.node = node;
    this.suspicion = suspicion;
  }

  private YamlNode child(Node child) {
    return new YamlNode(files, child);
  }

  static IllegalArgumentException error(String file, Optional<Mark> mark, String cause) {
    return new Mistake(place(file, mark), mark.map(Mark::getLine).orElse(0), Texts.brief(cause));
  }

  public IllegalArgumentException error(String cause) {
    return error(files.origin.toString(), node.getStartMark(), cause);
  }

  private static String place(String file, Optional<Mark> mark) {
    return file + mark.map(at -> ":" + (at.getLine() + 1) + ":" + (at.getColumn() + 1)).orElse("");
  }

  /** Such as {@code boot.yaml:7:5}. */
  public String place() {
    return place(files.origin.toString(), node.getStartMark());
  }

  /** A path that the file names, which is relative to the file. */
  public Path resolve(String name) {
    return files.resolve(name);
  }

  /** As {@link #resolve}, for a file whose contents are kept, which counts towards a limit. */
  public Path include(String name) {
    return files.include(name);
  }

  /** All that any node of this file has resolved. */
  public List<Path> namedFiles() {
    return files.all();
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
    } else if (isList() && !list().isEmpty() && list().stream().allMatch(YamlNode::isByte)) {
      throw error(
          "a single value belongs here; write bytes in hexadecimal and without brackets, as in 90"
              + " 00");
    }
    throw error("a single value belongs here, not a list or a mapping");
  }

  private boolean isByte() {
    return node instanceof ScalarNode scalar && scalar.getValue().matches(BYTE);
  }

  private static boolean isAbsent(Node node) {
    return node instanceof ScalarNode scalar && scalar.isPlain() && scalar.getValue().isEmpty();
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
        false,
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
  private void write(boolean isValue, String suffix, BiConsumer<String, YamlNode> out) {
    if (isMapping()) {
      out.accept("{", this);
      for (Entry entry : entries("a mapping")) {
        out.accept(Texts.quoteAsJson(entry.key().text()) + ":", entry.key());
        entry.value().write(true, ",", out);
      }
      out.accept("}" + suffix, this);
    } else if (isList()) {
      out.accept("[", this);
      list().forEach(item -> item.write(false, ",", out));
      out.accept("]" + suffix, this);
    } else {
      out.accept((isAbsent(node) && isValue ? "" : Texts.quoteAsJson(text())) + suffix, this);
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
      throw error("'" + text() + "' is not known here; " + advice(choices));
    }
    return text();
  }

  private String advice(List<String> choices) {
    if (!suspicion.isEmpty()) {
      return suspicion;
    }
    List<String> near = SimilarNames.nearest(text(), Set.copyOf(choices));
    return near.isEmpty()
        ? "there is " + String.join(", ", choices)
        : "did you mean " + near.get(0) + "?";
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

  /** A mapping with any keys, and none twice. Its own keys hide those that {@code <<} brings. */
  public List<Entry> entries(String example) {
    if (!(node instanceof MappingNode mapping)) {
      throw error("a mapping belongs here, such as " + example);
    }
    Set<String> seen = new HashSet<>();
    List<Entry> entries = new ArrayList<>();
    List<YamlNode> merged = List.of();
    for (NodeTuple entry : mapping.getValue()) {
      YamlNode key = new YamlNode(files, entry.getKeyNode(), suspect(mapping, entry));
      YamlNode value = child(entry.getValueNode());
      if (!seen.add(key.text())) {
        throw key.error("'" + key.text() + "' is given twice");
      } else if (key.text().equals(MERGE_KEY)) {
        merged = value.isList() ? value.list() : List.of(value);
      } else {
        entries.add(new Entry(key, value));
      }
    }
    for (YamlNode other : merged) {
      for (Entry entry : other.entries("*anchor")) {
        if (seen.add(entry.key().text())) {
          entries.add(entry);
        }
      }
    }
    return entries;
  }

  /** Within braces, YAML makes a key without a value of whatever stands between two commas. */
  private String suspect(MappingNode mapping, NodeTuple entry) {
    if (mapping.getFlowStyle() != FlowStyle.FLOW || !isAbsent(entry.getValueNode())) {
      return "";
    } else if (child(entry.getKeyNode()).text().contains(":")) {
      return "put a space after a key's colon";
    }
    return mapping.getValue().get(0).equals(entry)
        ? ""
        : "within braces a comma ends a value, so quote one that has a comma";
  }
}
