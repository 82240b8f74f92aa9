package dev.sec2410.junit;

import static dev.sec2410.Until.symbol;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.junit.jupiter.api.Assumptions.abort;

import dev.sec2410.Sec2410;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CyclicBarrier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Who gets which chip, and when it is closed. */
class LifecycleTest {
  private static final List<Sec2410> CHIPS = new CopyOnWriteArrayList<>();

  @BeforeEach
  void forgetChips() {
    CHIPS.clear();
  }

  private static void requireDistinctAndClosed(int count) {
    assertThat(CHIPS).hasSize(count).doesNotHaveDuplicates();
    for (Sec2410 chip : CHIPS) {
      assertThatIllegalStateException().isThrownBy(chip::step).withMessage("the chip is closed");
    }
  }

  @WithChip(firmware = Kit.CHECKSUM)
  @TestInstance(TestInstance.Lifecycle.PER_CLASS)
  static class EveryKind {
    private Sec2410 before;

    @BeforeEach
    void boot(Sec2410 chip) {
      assertThat(chip.instructions()).isZero();
      chip.runUntil(symbol("main"));
      before = chip;
    }

    @Test
    void plain(Sec2410 chip) {
      assertThat(chip).isSameAs(before);
    }

    @RepeatedTest(2)
    void repeated(Sec2410 chip) {
      assertThat(chip).isSameAs(before);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void parameterized(int ticks, Sec2410 chip) {
      assertThat(chip).isSameAs(before);
      assertThat(chip.read("ticks")).isZero();
      chip.write("ticks", ticks);
    }

    @AfterEach
    void runOn(Sec2410 chip) {
      assertThat(chip).isSameAs(before);
      chip.step();
      CHIPS.add(chip);
    }
  }

  @Test
  void eachTestHasAFreshChipWhichItSharesWithItsBeforeAndAfterMethods() {
    Kit.requirePasses(EveryKind.class, 5);
    requireDistinctAndClosed(5);
  }

  @WithChip(firmware = Kit.CHECKSUM)
  static class EveryWayToEnd {
    @BeforeEach
    void before(Sec2410 chip, TestInfo test) {
      CHIPS.add(chip);
      assertThat(test.getDisplayName()).doesNotStartWith("failsBefore");
    }

    @Test
    void failsBefore() {}

    @Test
    void fails() {
      throw new IllegalStateException("on purpose");
    }

    @Test
    void aborts() {
      abort();
    }

    @Test
    void closesItself(Sec2410 chip) {
      chip.close();
    }

    @Test
    void failsAfter() {}

    @AfterEach
    void after(TestInfo test) {
      assertThat(test.getDisplayName()).doesNotStartWith("failsAfter");
    }
  }

  @Test
  void theChipIsClosedHoweverTheTestEnds() {
    assertThat(Kit.failures(Kit.run(EveryWayToEnd.class)))
        .containsOnlyKeys("failsBefore", "fails", "aborts", "failsAfter");
    requireDistinctAndClosed(5);
  }

  @WithChip(firmware = Kit.CHECKSUM)
  static class TooEarly {
    @BeforeAll
    static void boot(Sec2410 chip) {}

    @Test
    void test() {}
  }

  @Test
  void aBeforeAllMethodIsToldWhyItGetsNoChip() {
    assertThat(Kit.failures(Kit.run(TooEarly.class)).values())
        .singleElement()
        .satisfies(
            failure ->
                assertThat(failure)
                    .hasMessageStartingWith("boot cannot take a Sec2410: each test has its own"));
  }

  @WithChip(firmware = Kit.CHECKSUM, limitMillis = 20)
  @Execution(ExecutionMode.CONCURRENT)
  @TestInstance(TestInstance.Lifecycle.PER_CLASS)
  static class FourAtOnce {
    private final CyclicBarrier together = new CyclicBarrier(4);

    @RepeatedTest(value = 4, name = "{currentRepetition}")
    void test(Sec2410 chip, RepetitionInfo repetition) throws Exception {
      int number = repetition.getCurrentRepetition();
      CHIPS.add(chip);
      together.await(60, SECONDS);
      chip.runUntil(symbol("main"));
      chip.write("ticks", number);
      together.await(60, SECONDS);
      assertThat(chip.read("ticks")).isEqualTo(number);
      if (number % 2 == 0) {
        chip.runUntil(symbol(number == 2 ? "main" : "crc32"));
      }
    }
  }

  @Test
  void testsInParallelKeepTheirChipsAndFailuresApart() {
    String parallel = "junit.jupiter.execution.parallel.";
    Map<String, Throwable> failures =
        Kit.failures(
            Kit.engine(FourAtOnce.class)
                .configurationParameter(parallel + "enabled", "true")
                .configurationParameter(parallel + "config.strategy", "fixed")
                .configurationParameter(parallel + "config.fixed.parallelism", "6")
                .execute()
                .allEvents());

    requireDistinctAndClosed(4);
    assertThat(failures).containsOnlyKeys("2");
    assertThat(failures.get("2").getSuppressed()[0]).hasMessageContaining("cbf43926");
  }
}
