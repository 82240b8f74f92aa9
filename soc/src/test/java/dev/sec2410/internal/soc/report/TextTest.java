package dev.sec2410.internal.soc.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

/** Whatever the firmware says stays text. */
class TextTest {
  private static List<String> lines(byte[] printed) {
    ConsoleLines console = new ConsoleLines(new byte[0], 0, new Landmarks());
    for (byte value : printed) {
      console.print(0, value & 0xFF);
    }
    console.flush();
    return console.lane.excerpt(1).stream().map(entry -> entry.value().text()).toList();
  }

  @Test
  void markupIsEscapedInElementsAttributesAndData() {
    assertThat(new Html().add("p", "<b>&amp;\"", "title", "\"><i>").toString())
        .isEqualTo("<p title=\"&quot;&gt;&lt;i&gt;\">&lt;b&gt;&amp;amp;\"</p>");
    assertThat(Json.array("</script><!--\"é").text())
        .isEqualTo("[\"\\u003c/script>\\u003c!--\\\"\\u00e9\"]");
  }

  @Test
  void charactersThatSteerOrHideAreSpelledOut() {
    String hidden = "\0\33[2J\r" + (char) 0x85 + (char) 0x202E + (char) 0xD800 + "\té😀\n";
    assertThat(Printable.of(hidden)).isEqualTo("\\x00\\x1B[2J\\x0D\\u0085\\u202E\\uD800\té😀\n");
  }

  @Test
  void bytesThatAreNoUtf8AreSpelledOut() {
    byte[] printed = {'a', (byte) 0xFF, (byte) 0xC3, (byte) 0xA9, '\r', '\n', '\n', (byte) 0xC3};
    assertThat(lines(printed)).containsExactly("a\\xFFé", "", "\\xC3");
  }

  @Test
  void anEndlessLineIsBrokenBetweenCharacters() {
    String text = "a" + "€".repeat(1000);
    List<String> lines = lines(text.getBytes(UTF_8));
    assertThat(String.join("", lines)).isEqualTo(text);
    assertThat(lines).allSatisfy(line -> assertThat(line).hasSizeLessThan(100));
  }

  @Test
  void aCutSaysHowMuchIsMissingAndSplitsNoCharacter() {
    assertThat(Printable.cut("ab😀c", 3)).isEqualTo("ab… (3 characters left out)");
  }
}
