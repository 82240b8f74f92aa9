package dev.sec2410;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The loops of firmware/tests/waits. The reference is a chip that is stepped, and so never skips.
 * That a chip has skipped shows in the core's count of its own effort.
 */
class WaitTest {
  private static final List<String> WAITS =
      List.of(
          "counted",
          "counted_in_memory",
          "counted_in_a_halfword",
          "counted_in_64_bits",
          "counted_under_interrupts",
          "variable",
          "variable_through_a_call",
          "variable_by_its_bit",
          "flag_before_its_time_out",
          "time_out_before_its_flag",
          "cycle_counter",
          "cycle_counter_to_a_deadline",
          "cycle_counter_in_microseconds",
          "system_timer_summed",
          "system_timer_across_wraps",
          "timer_with_a_prescaler",
          "timer_interrupt_pending",
          "watchdog_step",
          "smart_card_counter",
          "uart_line_status");

  private static final List<String> LOOKALIKES =
      List.of(
          "random_numbers", "squares", "filling", "kicking", "profile_counter", "unused_offset");

  /** Those that fit the SPI controller's cache. The others move the flash's pins in each lap. */
  private static final List<String> CACHED = List.of("counted", "variable", "cycle_counter");

  static Stream<Arguments> loops() {
    Stream<Arguments> inRom =
        Stream.concat(WAITS.stream(), LOOKALIKES.stream())
            .flatMap(
                loop ->
                    Stream.of("waits", "waits-unoptimized")
                        .map(image -> Arguments.of(image, loop, WAITS.contains(loop))));
    Stream<Arguments> inFlash =
        Stream.concat(CACHED.stream(), Stream.of("variable_through_a_call"))
            .map(loop -> Arguments.of("waits-spi", loop, CACHED.contains(loop)));
    return Stream.concat(inRom, inFlash);
  }

  private static Sec2410 before(String image, String loop, Engine engine) {
    Path file =
        Path.of(System.getProperty("project.root"), "firmware/images/tests", image + ".elf");
    Sec2410 chip = Sec2410.builder().firmware(file).engine(engine).build();
    chip.runUntil(Until.symbol("main"));
    chip.write("chosen", chip.addressOf(loop) | 1);
    chip.runUntil(Until.symbol(loop));
    return chip;
  }

  private static void stepTo(Sec2410 chip, long cycle) {
    while (chip.result().isEmpty() && chip.cycles() < cycle) {
      chip.machine.waits.step(cycle);
    }
  }

  @ParameterizedTest
  @MethodSource("loops")
  void aLoopEndsAsIfEveryLapHadRunAndAWaitIsSkipped(String image, String loop, boolean waits) {
    SplittableRandom random = new SplittableRandom(loop.hashCode());
    try (Sec2410 stepped = before(image, loop, Engine.JVM);
        Sec2410 onUnicorn = before(image, loop, Engine.UNICORN);
        Sec2410 onJvm = before(image, loop, Engine.JVM)) {
      long effort = onUnicorn.machine.cpu.effort();
      long instructions = onUnicorn.instructions();
      while (stepped.result().isEmpty()) {
        long cut = stepped.cycles() + random.nextInt(1, 30_000);
        stepTo(stepped, cut);
        for (Sec2410 chip : List.of(onUnicorn, onJvm)) {
          chip.machine.waits.runTo(cut);
          assertThat(chip.snapshot().differences(stepped.snapshot())).isEmpty();
        }
      }
      double share =
          (onUnicorn.machine.cpu.effort() - effort)
              / (double) (onUnicorn.instructions() - instructions);
      assertThat(share < 0.4).as("skipped, at an effort of %.2f", share).isEqualTo(waits);
    }
  }

  /** The breakpoint comes when laps have been skipped already. */
  @ParameterizedTest
  @ValueSource(strings = {"UNICORN", "JVM"})
  void aBreakpointInAWaitIsMetInTheNextLap(Engine engine) {
    try (Sec2410 chip = before("waits", "variable_through_a_call", engine)) {
      chip.runCycles(3000);
      for (int lap = 0; lap < 50; lap++) {
        long before = chip.instructions();
        chip.runUntil(Until.symbol("milliseconds"), Duration.ofMillis(1));
        assertThat(chip.instructions() - before).isLessThan(10);
      }
    }
  }

  /** SUBS takes one cycle and a taken BNE two (docs/timing.md, rule 18). */
  @ParameterizedTest
  @ValueSource(strings = {"UNICORN", "JVM"})
  void fourBillionLapsTakeThreeCyclesEachAndNoEffort(Engine engine) {
    try (Sec2410 chip = before("waits", "counted", engine)) {
      chip.writeBytes(0x2_8000, new byte[] {1, 0x38, (byte) 0xFD, (byte) 0xD1, 0x70, 0x47});
      chip.setRegister(CoreRegister.R0, 0);
      chip.setRegister(CoreRegister.PC, 0x2_8000);
      long start = chip.cycles();
      long instructions = chip.instructions();
      chip.runUntil(Until.address(0x2_8004), Duration.ofSeconds(300));

      assertThat(chip.instructions() - instructions).isEqualTo(2L << 32);
      assertThat(chip.cycles() - start).isBetween((3L << 32) - 1, (3L << 32) + 2);
      assertThat(chip.machine.cpu.effort()).isLessThan(1_000_000);
    }
  }
}
