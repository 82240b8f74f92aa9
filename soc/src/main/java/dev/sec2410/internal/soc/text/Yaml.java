package dev.sec2410.internal.soc.text;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.schema.FailsafeSchema;

/**
 * Parses YAML into nodes whose scalars stay text, so that {@code 90 00} and {@code 1E10} are bytes.
 */
public final class Yaml {
  public static final int MOST_MIB = 8;

  private static final LoadSettings SETTINGS =
      LoadSettings.builder()
          .setSchema(new FailsafeSchema())
          // The survey has the limit, which an inline card must not pass by being quoted again.
          .setCodePointLimit(Integer.MAX_VALUE)
          .setBufferSize(1 << 18)
          .setMaxAliasesForCollections(YamlSurvey.MOST_VALUES)
          .build();

  /** What to do about a complaint of the parser's that has some words. */
  private record Advice(String words, String remedy) {}

  private static final List<Advice> ADVICE =
      List.of(
          new Advice("(TAB)", "indent with spaces, not with tabs"),
          new Advice("character '`'", "take away the fence, or quote a value that begins with `"),
          new Advice("cannot start any token", "quote a value that begins with it"),
          new Advice("scanning an alias", "quote a value that begins with *"),
          new Advice("escape", "within single quotes, a backslash stands for itself"),
          new Advice(
              "mapping values are not allowed",
              "check the indentation, and quote a value that has a colon"));

  private Yaml() {}

  /**
   * Parses the one document of a file.
   *
   * @throws IllegalArgumentException with the file's name, the place and the cause
   */
  public static YamlNode parse(Path file, String text) {
    return new YamlNode(new NamedFiles(file), compose(file.toString(), text));
  }

  private static Node compose(String file, String text) {
    try {
      new Parse(SETTINGS).parseString(text).forEach(new YamlSurvey(file)::see);
      return onlyDocument(file, new Compose(SETTINGS).composeAllFromString(text));
    } catch (MarkedYamlEngineException error) {
      throw YamlNode.error(file, error.getProblemMark(), explain(error));
    } catch (ReaderException error) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "%s: it is not text: it has the character U+%04X",
              file,
              error.getCodePoint()),
          error);
    } catch (YamlEngineException | NumberFormatException error) {
      throw YamlNode.error(file, Optional.empty(), "this is not valid YAML: " + error.getMessage());
    }
  }

  /** A final {@code ---} begins an empty one, which is passed over. */
  private static Node onlyDocument(String file, Iterable<Node> documents) {
    Node found = null;
    for (Node document : documents) {
      if (document instanceof ScalarNode scalar && scalar.getValue().isEmpty()) {
        continue;
      } else if (found != null) {
        throw YamlNode.error(
            file, document.getStartMark(), "a second document follows ---; give it its own file");
      }
      found = document;
    }
    if (found == null) {
      throw new IllegalArgumentException(file + ": it is empty");
    }
    return found;
  }

  private static String explain(MarkedYamlEngineException error) {
    String context = error.getContext() == null ? "" : error.getContext() + ", ";
    String problem = context + error.getProblem().replaceFirst("\\. \\(Do not use .*", "");
    return "this is not valid YAML: "
        + problem
        + ADVICE.stream()
            .filter(advice -> problem.contains(advice.words()))
            .findFirst()
            .map(advice -> "; " + advice.remedy())
            .orElse("");
  }
}
