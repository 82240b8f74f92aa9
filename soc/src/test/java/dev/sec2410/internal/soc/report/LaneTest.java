package dev.sec2410.internal.soc.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LaneTest {
  private final Landmarks landmarks = new Landmarks();
  private final Lane<Integer> lane = new Lane<>("PIN", "edge", 64, 0, landmarks);

  /** Each value is a tenth of its time. */
  private void add(int from, int to) {
    IntStream.range(from, to).forEach(value -> lane.add(10L * value, value));
  }

  private List<Integer> shown(int thinning) {
    return lane.excerpt(thinning).stream().map(Lane.Entry::value).toList();
  }

  @Test
  void itShowsAllUpToItsLimitAndThenTheStartAndTheEnd() {
    add(0, 64);
    assertThat(shown(1)).hasSize(64);
    add(64, 65);
    assertThat(shown(1)).hasSize(64).startsWith(0, 1).containsSequence(15, 17).endsWith(63, 64);
  }

  @Test
  void itKeepsWhatLiesAroundAFaultThroughAStormOfResets() {
    add(0, 5000);
    landmarks.add(Landmarks.Kind.INJECTED_FAULT, 50_000);
    for (int value = 5000; value < 100_000; value += 100) {
      landmarks.add(Landmarks.Kind.RESET, 10L * value + 500);
      add(value, value + 100);
    }
    assertThat(shown(1)).hasSizeLessThanOrEqualTo(64).contains(0, 4998, 4999, 5000, 5001, 99_999);
  }

  @Test
  void eachGapCountsExactlyWhatIsMissingHoweverItIsThinned() {
    landmarks.add(Landmarks.Kind.INJECTED_FAULT, 30_000);
    add(0, 10_000);
    for (int thinning : List.of(1, 4, 256)) {
      long next = 0;
      for (Lane.Entry<Integer> entry : lane.excerpt(thinning)) {
        assertThat((long) entry.value()).isEqualTo(next + entry.skipped());
        assertThat(entry.time()).isEqualTo(10L * entry.value());
        next = entry.value() + 1;
      }
      assertThat(next).isEqualTo(10_000);
    }
  }

  @Test
  void itsActivityHasPeriodsThatGrowWithTheRun() {
    add(0, 2);
    lane.add(4095, 0);
    assertThat(lane.activity.toJson().text())
        .isEqualTo("{\"period\":4,\"counts\":[1,0,1," + "0,".repeat(1020) + "1]}");
    lane.add(4096, 0);
    assertThat(lane.activity.toJson().text())
        .isEqualTo("{\"period\":8,\"counts\":[1,1," + "0,".repeat(509) + "1,1]}");
  }
}
