package dev.sec2410.internal.core.waiting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import dev.sec2410.internal.core.semantics.Operator;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TrendTest {
  private final SplittableRandom random = new SplittableRandom(2410);

  /** Mostly near a power of two, where things wrap. */
  private int word() {
    int near = random.nextBoolean() ? 0 : 1 << random.nextInt(32);
    return switch (random.nextInt(4)) {
      case 0 -> random.nextInt();
      case 1 -> near - 1;
      default -> (random.nextBoolean() ? near : -near) + random.nextInt(-40, 40);
    };
  }

  private Trend any() {
    int stride = random.nextInt(4) == 0 ? word() : random.nextInt(-2, 3) << random.nextInt(3);
    long spread = random.nextBoolean() ? 0 : random.nextLong(1L << random.nextInt(1, 33));
    return random.nextInt(3) == 0 ? trend(word(), 0, 0) : trend(word(), stride, spread);
  }

  private static Trend trend(int base, int stride, long spread) {
    Trend trend = new Trend();
    trend.set(base, stride, spread);
    return trend;
  }

  private int valueOf(Trend trend, int lap) {
    long extra = random.nextBoolean() ? random.nextLong(trend.spread + 1) : trend.spread;
    return trend.base + lap * trend.stride + (int) (random.nextInt(3) == 0 ? 0 : extra);
  }

  @ParameterizedTest
  @EnumSource(Operator.class)
  void noLapComputesWhatTheTrendRulesOut(Operator operator) {
    for (int trial = 0; trial < 20_000; trial++) {
      Trend a = any();
      Trend b = any();
      int laps = 1 + (random.nextInt() >>> random.nextInt(2, 32));
      Trend result = new Trend();
      result.derive(operator, a, b, laps);
      for (int lap :
          new int[] {0, laps, random.nextInt(laps), Math.min(random.nextInt(50), laps)}) {
        int value = operator.apply(valueOf(a, lap), valueOf(b, lap));
        if (Integer.toUnsignedLong(value - result.base - lap * result.stride) > result.spread) {
          fail("trial %d, lap %d of %d", trial, lap, laps);
        }
      }
    }
  }

  @Test
  void aCountIsKnownNotToBeZeroUntilTheLapBeforeItIs() {
    Trend isZero = new Trend();
    isZero.derive(Operator.EQUAL, trend(1000, -1, 0), trend(0, 0, 0), 999);
    assertThat(isZero.isSteady()).isTrue();
    isZero.derive(Operator.EQUAL, trend(1000, -1, 0), trend(0, 0, 0), 1000);
    assertThat(isZero.isSteady()).isFalse();
  }
}
