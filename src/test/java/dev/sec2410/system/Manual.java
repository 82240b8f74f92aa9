package dev.sec2410.system;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The pages of the manual. */
final class Manual {
  /** A block of code, and the note for .ci/manual above it, or else an empty text. */
  record Block(Path page, String note, String language, String text) {}

  private static final Pattern BLOCK =
      Pattern.compile("(?ms)^(?:<!-- ci: ([^\n]*) -->\n)?```(\\w*)\n(.*?)^```$");

  private Manual() {}

  static List<Path> pages() {
    return Stream.concat(
            Stream.of(Checkout.ROOT.resolve("README.md")), files(".*\\.md", "docs", "examples"))
        .toList();
  }

  static Stream<Block> blocks(Path page) {
    return BLOCK
        .matcher(text(page))
        .results()
        .map(
            it ->
                new Block(page, it.group(1) == null ? "" : it.group(1), it.group(2), it.group(3)));
  }

  static String prose(Path page) {
    return BLOCK.matcher(text(page)).replaceAll("");
  }

  /** What may follow {@code #} in a link to a page, by GitHub's rule. */
  static List<String> anchors(Path page) {
    return prose(page)
        .lines()
        .filter(line -> line.startsWith("#"))
        .map(
            line -> line.toLowerCase(Locale.ROOT).replaceAll("^#+ |[^\\w -]", "").replace(' ', '-'))
        .toList();
  }

  /** The files of those names under some folders of the checkout, but for what is built. */
  static Stream<Path> files(String names, String... folders) {
    return Stream.of(folders)
        .flatMap(Manual::walk)
        .filter(file -> file.getFileName().toString().matches(names))
        .filter(file -> !Checkout.ROOT.relativize(file).toString().matches(".*/(target|build)/.*"));
  }

  static String text(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException error) {
      throw new UncheckedIOException(error);
    }
  }

  private static Stream<Path> walk(String folder) {
    try (Stream<Path> files = Files.walk(Checkout.ROOT.resolve(folder))) {
      return files.toList().stream();
    } catch (IOException error) {
      throw new UncheckedIOException(error);
    }
  }
}
