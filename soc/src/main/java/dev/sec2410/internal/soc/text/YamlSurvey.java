package dev.sec2410.internal.soc.text;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.snakeyaml.engine.v2.common.Anchor;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionEndEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.ScalarEvent;

/**
 * Goes through a file's events before it is composed, since composing recurses and an alias can
 * multiply. It also refuses values that YAML would silently take for something else.
 */
final class YamlSurvey {
  static final int MOST_VALUES = 300_000;

  private static final int DEEPEST = 32;
  private static final String TEXT_TAG = "tag:yaml.org,2002:str";
  private static final String CURLY_QUOTES = "\u2018\u2019\u201A\u201C\u201D\u201E";

  /** How much a node holds, with its aliases written out. */
  private static final class Weight {
    long values = 1;
    long characters;
    int levels;
    boolean isOpen;
  }

  private final String file;
  private final Deque<Weight> open = new ArrayDeque<>();
  private final Map<Anchor, Weight> anchored = new HashMap<>();
  private long values;
  private long characters;

  YamlSurvey(String file) {
    this.file = file;
  }

  void see(Event event) {
    if (event instanceof CollectionStartEvent start) {
      Weight weight = anchor(start.getAnchor());
      weight.levels = 1;
      weight.isOpen = true;
      count(weight, event);
      open.push(weight);
    } else if (event instanceof CollectionEndEvent) {
      Weight closed = open.pop();
      closed.isOpen = false;
      addToParent(closed);
    } else if (event instanceof ScalarEvent scalar) {
      requireAsWritten(scalar);
      Weight weight = anchor(scalar.getAnchor());
      weight.characters = scalar.getValue().length();
      count(weight, event);
      addToParent(weight);
    } else if (event instanceof AliasEvent alias) {
      Weight weight = weightOf(alias);
      count(weight, event);
      addToParent(weight);
    }
  }

  private Weight anchor(Optional<Anchor> anchor) {
    Weight weight = new Weight();
    anchor.ifPresent(name -> anchored.put(name, weight));
    return weight;
  }

  private Weight weightOf(AliasEvent alias) {
    Weight weight = anchored.get(alias.getAlias());
    String name = alias.getAlias().getValue();
    if (weight == null) {
      throw error(
          alias, "there is no anchor &" + name + " above; quote a value that begins with *");
    } else if (weight.isOpen) {
      throw error(alias, "the alias *" + name + " is inside what it stands for");
    }
    return weight;
  }

  private void count(Weight weight, Event event) {
    values += weight.values;
    characters += weight.characters;
    if (open.size() + weight.levels > DEEPEST) {
      throw error(event, "it nests deeper than 32 levels");
    } else if (values > MOST_VALUES || characters > Yaml.MOST_MIB << 20) {
      throw error(event, "it holds more than 300,000 values or 8 MiB, with its aliases");
    }
  }

  private void addToParent(Weight child) {
    Weight parent = open.peek();
    if (parent != null) {
      parent.values += child.values;
      parent.characters += child.characters;
      parent.levels = Math.max(parent.levels, child.levels + 1);
    }
  }

  private void requireAsWritten(ScalarEvent scalar) {
    String text = scalar.getValue();
    if (scalar.getTag().filter(tag -> !tag.equals(TEXT_TAG)).isPresent()) {
      throw error(scalar, "YAML's tags mean nothing here; quote a value that begins with !");
    } else if (scalar.isPlain() && !text.isEmpty() && CURLY_QUOTES.indexOf(text.charAt(0)) >= 0) {
      throw error(
          scalar,
          "a curly quote would be part of the value; use straight quotes in its place, or around"
              + " it if it is meant");
    }
  }

  private IllegalArgumentException error(Event event, String cause) {
    return YamlNode.error(file, event.getStartMark(), cause);
  }
}
