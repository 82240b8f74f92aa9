package dev.sec2410.internal.soc.text;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** A YAML file, and the files that it names. */
final class NamedFiles {
  private static final int MOST_INCLUDED_MIB = 64;

  private static final int LONGEST_NAME = 4096;

  /** What double quotes make of {@code \b}, {@code \n}, {@code \P} and their like. */
  private static final Pattern ESCAPED = Pattern.compile("[\\p{Cc}\\u00A0\\u2028\\u2029]");

  final Path origin;

  private final Set<Path> named = new LinkedHashSet<>();
  private long includedBytes;

  NamedFiles(Path origin) {
    this.origin = origin;
  }

  /** A backslash parts folders on every host, unless a file has it in its name. */
  Path resolve(String name) {
    if (name.length() > LONGEST_NAME) {
      throw new IllegalArgumentException("a path has at most 4,096 characters");
    } else if (ESCAPED.matcher(name).find()) {
      throw new IllegalArgumentException(
          "the path has a control character, as double quotes make of \\n or \\t; write / in place"
              + " of \\, or use single quotes");
    }
    Path path = sibling(name);
    if (name.contains("\\") && !Files.exists(path)) {
      path = sibling(name.replace('\\', '/'));
    }
    named.add(path);
    return path;
  }

  private Path sibling(String name) {
    try {
      return origin.resolveSibling(name);
    } catch (InvalidPathException error) {
      String advice =
          name.chars().allMatch(c -> c < 0x80)
              ? ""
              : "; Java needs a UTF-8 locale for such a name, as with LC_ALL=C.UTF-8";
      throw new IllegalArgumentException(name + ": " + error.getReason() + advice, error);
    }
  }

  /** Counts a file that is read, and kept, each time that it is named. */
  Path include(String name) {
    Path path = resolve(name);
    includedBytes += path.toFile().length();
    if (includedBytes > MOST_INCLUDED_MIB << 20) {
      throw new IllegalArgumentException(
          path + ": with it, the files to send and the card files pass the limit of 64 MiB");
    }
    return path;
  }

  List<Path> all() {
    return List.copyOf(named);
  }
}
