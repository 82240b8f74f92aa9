package dev.sec2410.internal.core.coverage;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.dwarf.SourceLine;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class TracefileTest {
  private final SourceCounts counts = new SourceCounts();

  private FileCounts file(String path) {
    return counts.of(new SourceLine(path, 1));
  }

  private List<String> filesKeptIfTheseExist(String... paths) {
    return new Tracefile(counts, Set.of(paths)::contains)
        .text()
        .lines()
        .filter(line -> line.startsWith("SF:"))
        .map(line -> line.substring(3))
        .toList();
  }

  @Test
  void aRecordHasFunctionsBranchesAndLinesWithTheirTotals() {
    FileCounts file = file("a.c");
    file.addFunction("f", 1, 3);
    file.addLine(2, 3);
    file.addLine(3, 0);
    file.addDecision(2, 0, List.of(0L, 3L));
    file.completeLines();
    Tracefile tracefile = new Tracefile(counts, path -> true);
    assertThat(tracefile.text().replace('\n', ' '))
        .isEqualTo(
            "TN: SF:a.c FN:1,f FNDA:3,f FNF:1 FNH:1 BRDA:2,0,0,0 BRDA:2,0,1,3 BRF:2 BRH:1"
                + " DA:1,3 DA:2,3 DA:3,0 LF:3 LH:2 end_of_record ");
    assertThat(tracefile.summary())
        .isEqualTo("2 of 3 lines (66.6%), 1 of 1 functions (100.0%), 1 of 2 branches (50.0%)");
  }

  @Test
  void aLineThatWasLeftBeforeItsBranchHasNotRunAndAFunctionWithALineThatRanHas() {
    FileCounts file = file("a.c");
    file.addFunction("f", 1, 0);
    file.addLine(2, 5);
    file.addLine(3, 1);
    file.addDecision(3, 0, List.of(0L, 0L));
    file.completeLines();
    assertThat(new Tracefile(counts, path -> true).text().lines())
        .contains("FNDA:1,f", "DA:2,5", "DA:3,0");
  }

  @Test
  void missingSourcesAreLeftOutOnlyIfTheyAreNotJustSomewhereElse() {
    for (String path :
        List.of("main.c", "made.c", "/sdk/uart.c", "/vendor/blob.c", "../newlib/libc/qsort.c")) {
      file(path).addLine(1, 1);
    }
    assertThat(filesKeptIfTheseExist())
        .containsExactly("/sdk/uart.c", "/vendor/blob.c", "made.c", "main.c");
    assertThat(filesKeptIfTheseExist("/sdk/uart.c"))
        .containsExactly("/sdk/uart.c", "made.c", "main.c");
    assertThat(filesKeptIfTheseExist("main.c", "../newlib/libc/qsort.c"))
        .containsExactly("../newlib/libc/qsort.c", "main.c");
    file("/vendor/blob.c").addFunction("main", 1, 1);
    assertThat(filesKeptIfTheseExist("/sdk/uart.c")).contains("/vendor/blob.c");
  }
}
