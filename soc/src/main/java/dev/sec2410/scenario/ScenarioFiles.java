package dev.sec2410.scenario;

import dev.sec2410.internal.core.util.SimilarNames;
import dev.sec2410.internal.soc.InputFiles;
import dev.sec2410.internal.soc.OutputFiles;
import dev.sec2410.internal.soc.text.CardKeys;
import dev.sec2410.internal.soc.text.Yaml;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the scenarios among files and folders. */
final class ScenarioFiles {
  private enum Kind {
    SCENARIO,
    CARD,
    OTHER
  }

  private static final Pattern YAML_NAME = Pattern.compile("(?is).*\\.ya?ml");
  private static final Pattern LINES_FIRST_WORD =
      Pattern.compile("(?m)^[ \\t{\"']*+([A-Za-z][\\w-]*+)");
  private static final Pattern TELLING_STEP =
      Pattern.compile("(?m)^[ \\t]*+-[ \\t{\"']*+(expect|run-until)\\b");

  private final Consumer<Path> skipped;
  private final List<Path> found = new ArrayList<>();
  private final Set<Path> scenarios = new HashSet<>();
  private final Set<Path> others = new HashSet<>();

  private ScenarioFiles(Consumer<Path> skipped) {
    this.skipped = skipped;
  }

  static List<Path> find(List<Path> filesOrFolders, Consumer<Path> skipped) {
    ScenarioFiles search = new ScenarioFiles(skipped);
    for (Path path : filesOrFolders) {
      if (Files.isDirectory(path)) {
        if (!search.addFolder(path, new HashSet<>())) {
          throw new IllegalArgumentException(
              path
                  + ": there is no scenario in this folder; one is a .yaml file with 'firmware' and"
                  + " 'steps'");
        }
      } else if (!Files.isRegularFile(path) || kindOf(path) != Kind.CARD) {
        // A shell's *.yaml names the cards too.
        search.add(path);
      }
    }
    if (search.found.isEmpty()) {
      throw new IllegalArgumentException(
          filesOrFolders.isEmpty()
              ? "no scenario was named"
              : filesOrFolders.get(0) + ": it is a card file, not a scenario");
    }
    return search.found;
  }

  /**
   * Says whether there was a scenario. A link back to a folder that was entered is not followed.
   */
  private boolean addFolder(Path folder, Set<Path> entered) {
    boolean any = false;
    for (Path path : entered.add(identity(folder)) ? children(folder) : List.<Path>of()) {
      if (Files.isDirectory(path)) {
        any |= addFolder(path, entered);
      } else if (YAML_NAME.matcher(path.toString()).matches()) {
        Kind kind = kindOf(path);
        if (kind == Kind.SCENARIO) {
          add(path);
          any = true;
        } else if (kind == Kind.OTHER && others.add(identity(path))) {
          skipped.accept(path);
        }
      }
    }
    return any;
  }

  private static List<Path> children(Path folder) {
    try (Stream<Path> children = Files.list(folder)) {
      return children
          .filter(path -> !String.valueOf(path.getFileName()).startsWith("."))
          .sorted(Comparator.comparing(Path::toString))
          .toList();
    } catch (IOException error) {
      throw OutputFiles.failure(folder, "read", error);
    }
  }

  private void add(Path file) {
    if (scenarios.add(Files.isRegularFile(file) ? identity(file) : file)) {
      found.add(file);
    }
  }

  private static Path identity(Path path) {
    try {
      return path.toRealPath();
    } catch (IOException error) {
      throw OutputFiles.failure(path, "read", error);
    }
  }

  /**
   * A scenario has images, steps, and a step that only a scenario has. Two of these signs are
   * enough, so that no one typo hides it, while a CI service's file of steps has only one.
   */
  private static Kind kindOf(Path file) {
    String text;
    try {
      text = InputFiles.readYaml(file);
    } catch (IllegalArgumentException tooLarge) {
      return Kind.OTHER;
    }
    List<String> keys = topKeys(file, text);
    boolean images =
        keys.stream()
            .anyMatch(key -> isNear(key, "firmware") || key.equals("rom") || key.equals("spi"));
    boolean steps = keys.stream().anyMatch(key -> isNear(key, "steps") || key.equals("setup"));
    long signs =
        Stream.of(images, steps, TELLING_STEP.matcher(text).find()).filter(it -> it).count();
    if (signs >= 2 || (images && Fields.names(Scenario.KEYS).containsAll(keys))) {
      return Kind.SCENARIO;
    }
    return !keys.isEmpty() && CardKeys.ALL.containsAll(keys) ? Kind.CARD : Kind.OTHER;
  }

  /** Of a file that is no YAML mapping, the word that begins each line. */
  private static List<String> topKeys(Path file, String text) {
    Stream<String> keys;
    try {
      keys = Yaml.parse(file, text).entries("").stream().map(entry -> entry.key().text());
    } catch (IllegalArgumentException broken) {
      keys = LINES_FIRST_WORD.matcher(text).results().map(match -> match.group(1));
    }
    return keys.map(key -> key.toLowerCase(Locale.ROOT)).toList();
  }

  private static boolean isNear(String key, String wanted) {
    return !SimilarNames.nearest(key, Set.of(wanted)).isEmpty();
  }
}
