package dev.sec2410.internal.core.coverage;

import dev.sec2410.internal.core.diagnostic.Words;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Counts in lcov's format, as geninfo(1) describes it. */
public final class Tracefile {
  private static final Pattern TOOLCHAIN =
      Pattern.compile(
          "(^|/)(newlib|picolibc|libgloss|libgcc|libstdc\\+\\+|libcxx|compiler-rt|arm-none-eabi)[^/]*/");

  private final Map<String, FileCounts> files = new TreeMap<>();
  private final List<String> missing = new ArrayList<>();

  /**
   * Leaves out the files of libraries that came without sources, on which genhtml would fail. If
   * all the firmware's own are missing too, or that of main, they are just somewhere else, and
   * stay.
   */
  public Tracefile(SourceCounts counts, Predicate<String> exists) {
    Set<String> found = counts.files.keySet().stream().filter(exists).collect(Collectors.toSet());
    boolean lacksMain =
        counts.files.entrySet().stream()
            .anyMatch(
                file ->
                    file.getValue().functions.containsKey("main")
                        && !found.contains(file.getKey()));
    List<String> own = found.stream().filter(path -> !lacksMain && !isOfToolchain(path)).toList();
    boolean isRightFolder = own.stream().anyMatch(path -> !isAbsolute(path));
    counts.files.forEach(
        (path, file) -> {
          boolean shouldBeHere = isAbsolute(path) ? !own.isEmpty() : isRightFolder;
          if (found.contains(path) || !(shouldBeHere || isOfToolchain(path))) {
            files.put(path, file.reconciled());
          } else {
            missing.add(path);
          }
        });
  }

  private static boolean isOfToolchain(String path) {
    return TOOLCHAIN.matcher(path).find();
  }

  private static boolean isAbsolute(String path) {
    return path.startsWith("/") || path.startsWith(":", 1);
  }

  public String text() {
    StringBuilder text = new StringBuilder();
    files.forEach((path, file) -> append(text, path, file));
    return text.toString();
  }

  private static void append(StringBuilder text, String path, FileCounts file) {
    text.append("TN:\nSF:" + path + "\n");
    file.functions.forEach(
        (name, each) -> text.append("FN:" + each.line() + "," + field(name) + "\n"));
    file.functions.forEach(
        (name, each) -> text.append("FNDA:" + each.calls() + "," + field(name) + "\n"));
    appendTotals(text, "FN", calls(file));
    file.branches.forEach(
        (each, count) ->
            text.append(
                "BRDA:"
                    + each.line()
                    + ","
                    + each.decision()
                    + ","
                    + each.way()
                    + ","
                    + count
                    + "\n"));
    appendTotals(text, "BR", file.branches.values());
    file.lines.forEach((line, count) -> text.append("DA:" + line + "," + count + "\n"));
    appendTotals(text, "L", file.lines.values());
    text.append("end_of_record\n");
  }

  private static String field(String name) {
    return name.replace(',', ';');
  }

  private static Collection<Long> calls(FileCounts file) {
    return file.functions.values().stream().map(FileCounts.Function::calls).toList();
  }

  private static void appendTotals(StringBuilder text, String kind, Collection<Long> counts) {
    text.append(kind + "F:" + counts.size() + "\n" + kind + "H:" + hit(counts) + "\n");
  }

  private static long hit(Collection<Long> counts) {
    return counts.stream().filter(count -> count > 0).count();
  }

  /** Such as {@code 41 of 50 lines (82.0%), 5 of 6 functions (83.3%), 7 of 12 branches (58.3%)}. */
  public String summary() {
    return String.join(
            ", ",
            share("lines", file -> file.lines.values()),
            share("functions", Tracefile::calls),
            share("branches", file -> file.branches.values()))
        + (missing.isEmpty()
            ? ""
            : "; without "
                + Words.amount(missing.size(), "missing source file")
                + ", such as "
                + missing.get(0));
  }

  /** Rounded down, so that 100% means all. */
  private String share(String what, Function<FileCounts, Collection<Long>> kind) {
    List<Long> counts = files.values().stream().flatMap(file -> kind.apply(file).stream()).toList();
    String part = Words.count(hit(counts)) + " of " + Words.count(counts.size()) + " " + what;
    if (counts.isEmpty()) {
      return part;
    }
    long permille = 1000 * hit(counts) / counts.size();
    return part + " (" + permille / 10 + "." + permille % 10 + "%)";
  }
}
