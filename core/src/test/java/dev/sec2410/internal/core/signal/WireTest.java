package dev.sec2410.internal.core.signal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.state.SavedState;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WireTest {
  private final Wire wire = new Wire("IO");
  private final Wire.Driver one = wire.driver("one");
  private final Wire.Driver other = wire.driver("other");

  @ParameterizedTest
  @CsvSource({
    "PULL_UP, RELEASED, true, false",
    "PULL_UP, LOW, false, false",
    "PULL_DOWN, HIGH, true, false",
    "PULL_DOWN, PULL_UP, false, false",
    "HIGH, LOW, false, true"
  })
  void driversBeatPullsAndLowBeatsHigh(Drive first, Drive second, boolean high, boolean fight) {
    one.set(first);
    other.set(second);
    assertThat(wire.isHigh()).isEqualTo(high);
    assertThat(wire.contention().isHigh()).isEqualTo(fight);
  }

  @Test
  void listenersHearOnlyEdgesAndAFloatingWireHasNone() {
    List<Boolean> edges = new ArrayList<>();
    wire.onChange(edges::add);
    one.set(Drive.HIGH);
    other.set(Drive.HIGH);
    one.set(Drive.RELEASED);
    other.set(Drive.RELEASED);
    one.set(Drive.LOW);
    assertThat(edges).containsExactly(true, false);
  }

  @Test
  void aRestoreBringsBackDriversWithoutAnEdge() {
    one.set(Drive.PULL_UP);
    other.set(Drive.LOW);
    SavedState saved = SavedState.of(wire);
    other.set(Drive.HIGH);
    one.set(Drive.PULL_DOWN);
    List<Boolean> edges = new ArrayList<>();
    wire.onChange(edges::add);

    saved.restoreInto(wire);
    assertThat(edges).isEmpty();
    other.set(Drive.RELEASED);
    assertThat(edges).containsExactly(true);
  }
}
