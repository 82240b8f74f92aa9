package dev.sec2410.internal.soc;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DiagnosticLogTest {
  private final DiagnosticLog log = new DiagnosticLog();

  @Test
  void aRepeatIsCountedAtItsFirstPlace() {
    log.add("a", "one", 5, 0x10);
    log.add("b", "one", 6, 0x20);
    log.add("a", "one", 7, 0x30);
    assertThat(log.entries())
        .containsExactly(
            new DiagnosticLog.Entry("a", "one", 5, 0x10, 2),
            new DiagnosticLog.Entry("b", "one", 6, 0x20, 1));
  }

  @Test
  void aSweepOfDifferentMessagesIsBoundedAndStillCounted() {
    IntStream.range(0, 1000).forEach(i -> log.add("a", "at " + i, i, 0));
    assertThat(log.entries()).hasSize(11);
    assertThat(log.entries().stream().mapToLong(DiagnosticLog.Entry::count).sum()).isEqualTo(1000);
  }
}
