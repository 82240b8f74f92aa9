package dev.sec2410.internal.soc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.state.SavedState;
import java.io.ByteArrayOutputStream;
import java.util.List;
import org.junit.jupiter.api.Test;

class ConsoleTest {
  private final ByteArrayOutputStream host = new ByteArrayOutputStream();
  private final Console console = new Console(host, () -> {});

  private void print(String text) {
    text.chars().forEach(console::print);
  }

  private boolean has(String text) {
    console.await(text.getBytes(UTF_8));
    return console.hasFound();
  }

  @Test
  void eachWaitStartsWhereTheLastEnded() {
    print("ok 1 ok 2");
    assertThat(List.of(has("ok"), has("ok"), has("1"), has("ok")))
        .containsExactly(true, true, false, false);
    print(" o");
    assertThat(console.hasFound()).isFalse();
    print("k");
    assertThat(console.hasFound()).isTrue();
  }

  @Test
  void aRestoredRunRepeatsNothingOnTheHostUntilItDiverges() {
    print("a");
    SavedState saved = SavedState.of(console);
    print("bcd");
    saved.restoreInto(console);
    print("bXd");
    assertThat(host.toString(UTF_8)).isEqualTo("abcdXd");
    assertThat(console.bytes()).asString().isEqualTo("abXd");
  }

  @Test
  void endlessOutputKeepsABoundedTail() {
    print("x".repeat(5 << 20) + "end");
    assertThat(console.bytes().length).isBetween(1 << 20, 2 << 20);
    assertThat(has("xend")).isTrue();
    assertThat(host.size()).isEqualTo((5 << 20) + 3);
  }
}
