package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.system.Manual.Block;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** No example of the manual goes unrun, and no link leads nowhere. */
@Tag("any-engine")
class ManualPagesTest {
  private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#\\s]*)#?([^)\\s]*)\\)");

  /** .ci/manual runs the commands and what has a note, and ScenarioStepsTest that page's YAML. */
  private static boolean isRunFromItsPage(Block block) {
    return !block.note().isEmpty()
        || Set.of("sh", "text", "").contains(block.language())
        || (block.page().endsWith("scenarios.md") && block.language().equals("yaml"));
  }

  private static String withoutLayout(String code) {
    return code.replaceAll("(?m)(//|#).*$|\\s", "");
  }

  @Test
  void allOtherCodeIsThatOfAnExampleOrOfATest() {
    String sources =
        Stream.concat(
                Manual.files(
                    ".*\\.(java|c|yaml|xml)", "examples", "firmware/examples", "src/test/manual"),
                Manual.files(".*(Manual.*|Adc)\\.java", "src/test/java"))
            .map(file -> withoutLayout(Manual.text(file)))
            .collect(Collectors.joining());
    List<Block> quoted =
        Manual.pages().stream()
            .flatMap(Manual::blocks)
            .filter(it -> !isRunFromItsPage(it))
            .toList();

    assertThat(quoted).hasSizeGreaterThan(30);
    assertThat(quoted).filteredOn(it -> !sources.contains(withoutLayout(it.text()))).isEmpty();
  }

  private record Link(Path from, Path to, String anchor) {
    boolean isBroken() {
      return !Files.exists(to) || !(anchor.isEmpty() || Manual.anchors(to).contains(anchor));
    }
  }

  private static Stream<Link> links(Path page) {
    return LINK.matcher(Manual.prose(page))
        .results()
        .map(
            it -> {
              Path to = it.group(1).isEmpty() ? page : page.resolveSibling(it.group(1)).normalize();
              return new Link(page, to, it.group(2));
            });
  }

  @Test
  void everyLinkLeadsToItsFileAndHeading() {
    List<Link> links = Manual.pages().stream().flatMap(ManualPagesTest::links).toList();
    assertThat(links).hasSizeGreaterThan(100).filteredOn(Link::isBroken).isEmpty();
  }

  @Test
  void theReadmeLeadsToEveryPage() {
    assertThat(links(Checkout.ROOT.resolve("README.md")).map(Link::to))
        .containsAll(Manual.files(".*\\.md", "docs").toList());
  }
}
