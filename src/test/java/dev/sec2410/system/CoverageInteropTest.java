package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.Coverage;
import dev.sec2410.Outcome;
import dev.sec2410.Sec2410;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** gcov counts the same program on the host, and genhtml reads what we write. */
@Tag("interop")
class CoverageInteropTest {
  private static final List<String> FILES = List.of("main.c", "parts.c", "parts.h");

  @TempDir private static Path folder;
  private static Map<String, Lcov> gcov;

  @BeforeAll
  static void countOnTheHost() throws Exception {
    Path sources = TestProgram.SOURCES;
    Command.outside(
            folder, "gcc", "--coverage", sources.resolve("main.c"), sources.resolve("parts.c"))
        .expect(0);
    Command.outside(folder, folder.resolve("a.out")).expect(0);
    String lcov = "lcov -q --rc lcov_branch_coverage=1 ";
    Command.outside(folder, (Object[]) (lcov + "-c -d . -o objects.info").split(" ")).expect(0);
    Command merged = Command.outside(folder, (Object[]) (lcov + "-a objects.info").split(" "));
    gcov = Lcov.read(merged.expect(0).out().replace(",-\n", ",0\n"));
  }

  private static Lcov of(Map<String, Lcov> files, String name) {
    return files.get(TestProgram.SOURCES.resolve(name).normalize().toString());
  }

  private static Map<String, Lcov> cover(String compiler) throws Exception {
    try (Sec2410 chip = Sec2410.builder().firmware(TestProgram.build(folder, compiler)).build()) {
      Coverage coverage = Coverage.start(chip);
      assertThat(chip.run(Duration.ofMillis(50)).outcome()).isEqualTo(Outcome.PASSED);
      return Lcov.parse(coverage.toLcov());
    }
  }

  private static String source(String file, int line) throws Exception {
    return Files.readAllLines(TestProgram.SOURCES.resolve(file)).get(line - 1).strip();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"gcc -O0", "gcc -O0 -gdwarf-4 -DPERIOD=20000 -Wl,--defsym=origin=0x60000000"})
  void withoutOptimisationTheCountsAreGcovs(String compiler) throws Exception {
    Map<String, Lcov> ours = cover(compiler);
    List<String> differing = new ArrayList<>();
    int equal = 0;
    for (String file : FILES) {
      for (Map.Entry<Integer, Long> line : of(gcov, file).lines().entrySet()) {
        String text = source(file, line.getKey());
        Long count = of(ours, file).lines().get(line.getKey());
        if (count == null) {
          // A label has no code, and the rest is the function that the linker has discarded.
          assertThat(text).matches(".*:|va_end.*|int discarded.*|TEN.*|return sink;");
        } else if (count.equals(line.getValue())) {
          equal++;
        } else {
          differing.add(text);
        }
      }
    }
    assertThat(equal).isGreaterThan(65);
    // Here gcov gives the laps of the loop, and we the calls.
    assertThat(differing).singleElement().asString().contains("void begins_with_a_loop");
    requireSameCalls(ours);
  }

  private static void requireSameCalls(Map<String, Lcov> ours) {
    for (String file : List.of("main.c", "parts.c")) {
      Map<String, Long> calls = new TreeMap<>(of(gcov, file).calls());
      calls.remove("discarded");
      assertThat(of(ours, file).calls()).isEqualTo(calls);
    }
  }

  @Test
  void withoutOptimisationTheBranchesAreGcovs() throws Exception {
    Map<String, Lcov> ours = cover("gcc -O0");
    int compared = 0;
    for (String file : List.of("main.c", "parts.c")) {
      for (Map.Entry<Integer, List<Long>> line : of(gcov, file).branches().entrySet()) {
        String text = source(file, line.getKey());
        List<Long> counts = of(ours, file).branches().get(line.getKey());
        if (!text.startsWith("TEN")) {
          // A check of the range comes before the table.
          int first = text.startsWith("switch") ? 2 : 0;
          assertThat(counts.subList(first, counts.size()))
              .as(text)
              .containsExactlyInAnyOrderElementsOf(line.getValue());
          compared++;
        }
      }
    }
    assertThat(compared).isGreaterThan(12);
  }

  @ParameterizedTest
  @ValueSource(strings = {"gcc -Os", "clang -O0", "clang -O2"})
  void otherBuildsHaveGcovsCallsAndRunTheSameLines(String compiler) throws Exception {
    Map<String, Lcov> ours = cover(compiler);
    requireSameCalls(ours);
    // main's loop has 12 laps, of which it skips 3.
    assertThat(of(ours, "parts.h").calls()).isEqualTo(Map.of("clamp", 9L, "clamped_class", 9L));
    for (String file : FILES) {
      Map<Integer, Long> theirs = of(gcov, file).lines();
      of(ours, file)
          .lines()
          .forEach(
              (line, count) ->
                  assertThat(count > 0)
                      .as("%s:%d has run", file, line)
                      .isEqualTo(theirs.getOrDefault(line, count) > 0));
    }
  }

  /** GCC makes an IT block of the test in clamp, which holds for 2 of its 9 calls. */
  @Test
  void anItBlockIsABranchAndWhatItSkipsHasNotRun() throws Exception {
    Lcov file = of(cover("gcc -Os"), "parts.h");
    assertThat(file.branches()).containsOnlyKeys(10);
    assertThat(file.branches().get(10)).containsExactly(2L, 7L);
    assertThat(file.lines()).containsEntry(10, 9L).containsEntry(11, 2L);
  }

  @ParameterizedTest
  @ValueSource(strings = {"gcc -O0", "gcc -O2", "gcc -Os"})
  void errorPathsAndTheLineOfACrashCountHoweverTheyAreOptimised(String compiler) throws Exception {
    Coverage coverage =
        briefly(
            TestProgram.build(folder, compiler + " -DPERIOD=20000", List.of("start.c", "paths.c")));
    Map<String, Long> counts = new TreeMap<>();
    for (Map.Entry<Integer, Long> line :
        of(Lcov.parse(coverage.toLcov()), "paths.c").lines().entrySet()) {
      counts.put(source("paths.c", line.getKey()), line.getValue());
    }
    assertThat(counts)
        .containsEntry("error = -1;", 0L)
        .containsEntry("return -2;", 1L)
        .containsEntry("s += p[i];", 3L);
    assertThat(coverage.toLcov()).contains("FNDA:1,traps\n");
  }

  private static Coverage briefly(Path image) {
    try (Sec2410 chip = Sec2410.builder().firmware(image).build()) {
      Coverage coverage = Coverage.start(chip);
      chip.run(Duration.ofMillis(1));
      return coverage;
    }
  }

  private static void requireGenhtmlAccepts(Coverage coverage) throws Exception {
    Path pages = Files.createTempDirectory(folder, "pages");
    Path file = pages.resolve("coverage.info");
    coverage.save(file);
    Lcov.parse(Files.readString(file));
    // From the root, without leaving a file there.
    String command = "cd \"$0\" && genhtml --branch-coverage -o \"$1\" \"$2\"";
    Command run =
        Command.outside(folder, "sh", "-c", command, Checkout.ROOT, pages, file).expect(0);
    assertThat(run.err()).isEmpty();
    for (String share : coverage.toString().replaceFirst(";.*", "").split(", ")) {
      assertThat(run.out()).contains("(" + share.replaceAll(",| \\(.*", "") + ")");
    }
  }

  @Test
  void genhtmlAcceptsTheCommittedImagesTogether() throws Exception {
    requireGenhtmlAccepts(
        Coverage.merge(
            Stream.of(
                    "rtos-spi",
                    "smartcard",
                    "flash",
                    "crash",
                    "tests/waits",
                    "tests/conformance-rom")
                .map(name -> briefly(Checkout.image(name + ".elf")))
                .toList()));
  }

  @Test
  void librariesWithoutSourcesAreLeftOutSoThatGenhtmlAcceptsTheRest() throws Exception {
    Coverage coverage =
        briefly(TestProgram.build(folder, "gcc -O1 -Wl,-u,__aeabi_uldivmod,-u,qsort -lc -lgcc"));
    assertThat(coverage.toString()).contains("missing source files");
    assertThat(Lcov.parse(coverage.toLcov())).hasSize(4);
    requireGenhtmlAccepts(coverage);
  }
}
