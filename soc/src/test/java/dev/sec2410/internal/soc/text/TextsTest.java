package dev.sec2410.internal.soc.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class TextsTest {
  @Test
  void theWindowsPromptGetsDoubleQuotes() {
    assertThat(Texts.shellWord("tests\\a.yaml", true)).isEqualTo("tests\\a.yaml");
    assertThat(Texts.shellWord("core.skip nth=2", true)).isEqualTo("\"core.skip nth=2\"");
    assertThat(Texts.shellWord("hang,crash", true)).isEqualTo("\"hang,crash\"");
  }

  @Test
  void aFileIsNotTakenForAnOption() {
    assertThat(Texts.shellWord(Path.of("-a.yaml"))).isEqualTo(Path.of(".", "-a.yaml").toString());
  }

  @Test
  void aLongQuotationDoesNotPushOutTheCause() {
    assertThat(Texts.brief("'\n" + "x".repeat(9999) + "' is not a time"))
        .startsWith("'?xx")
        .endsWith("' is not a time")
        .hasSizeLessThan(500);
  }
}
