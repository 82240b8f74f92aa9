package dev.sec2410.internal.soc.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Collections.nCopies;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PageSetTest {
  /** A body has 1 MiB, then a quarter of that and so on, and says which it is. */
  private static Report page(String name, Verdict.Kind kind) {
    return new Page(
        Page.Subject.RUN,
        name,
        Verdict.of(kind, "why " + name),
        "",
        Body.levels(
            thinning -> "[" + name + "/" + thinning + "]" + " ".repeat((1 << 20) / thinning)));
  }

  private static String html(Report report) {
    return new String(report.toHtml(), UTF_8);
  }

  @Test
  void aLateFailureComesFirstAndTakesItsDetailFromThoseThatPassed() {
    Report passes = PageSet.of("", nCopies(40, page("good", Verdict.Kind.PASSED)));
    String html = html(PageSet.of("all", List.of(passes, page("bad", Verdict.Kind.CRASHED))));
    assertThat(html.length()).isLessThan(13 << 20);
    assertThat(
            Stream.of("1 crashed, 40 passed", "why bad", "[bad/1]", "[good/1]", "[good/256]")
                .map(html::indexOf))
        .doesNotContain(-1)
        .isSorted();
    assertThat(html.substring(0, 30_000))
        .containsPattern("Left out, to keep the file small: some detail of \\d+ pages\\.");
  }

  @Test
  void anyNumberOfPartsIsCountedInAFileOfBoundedSize() {
    String html = html(PageSet.of("all", nCopies(50_000, page("bad", Verdict.Kind.FAILED))));
    assertThat(html.length()).isLessThan(16 << 20);
    assertThat(html.substring(0, 30_000))
        .contains("50,000 failed")
        .containsPattern("all but the outcome of [\\d,]+ pages; the last [\\d,]+ pages altogether");
  }

  @Test
  void aSetThatWasJudgedToFailStillFailsWithinAnother() {
    Report judged = PageSet.of("inner", List.of()).judged(Verdict.of(Verdict.Kind.FAILED, "grew"));
    assertThat(html(PageSet.of("outer", List.of(judged, judged))))
        .contains("<title>Failed: outer</title>", ">grew<");
  }
}
