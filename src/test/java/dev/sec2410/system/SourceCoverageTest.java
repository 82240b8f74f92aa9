package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.sun.management.ThreadMXBean;
import dev.sec2410.Coverage;
import dev.sec2410.Engine;
import dev.sec2410.RunResult;
import dev.sec2410.Sec2410;
import dev.sec2410.Snapshot;
import dev.sec2410.Until;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SourceCoverageTest {
  private static final String CRASH = "firmware/examples/crash/crash.c";

  private static Coverage of(String image) {
    try (Sec2410 chip = Checkout.builder(image).build()) {
      Coverage coverage = Coverage.start(chip);
      chip.run(Duration.ofMillis(2));
      return coverage;
    }
  }

  private static long calls(Coverage coverage, String function) {
    return Lcov.parse(coverage.toLcov()).values().stream()
        .mapToLong(file -> file.calls().getOrDefault(function, 0L))
        .sum();
  }

  @Test
  void beforeARunEverythingIsThereWithZero() {
    try (Sec2410 chip = Checkout.builder("crash.elf").build()) {
      Coverage coverage = Coverage.start(chip);
      Lcov file = Lcov.parse(coverage.toLcov()).get(CRASH);
      assertThat(file.lines()).containsOnlyKeys(4, 6, 7, 8, 9);
      assertThat(file.starts()).containsEntry("uart_start", 4).containsEntry("main", 6);
      assertThat(coverage.toString())
          .matches("0 of \\d+ lines \\(0.0%\\), 0 of \\d+ functions .*, 0 of \\d+ branches .*");
      chip.run();
      assertThat(Lcov.parse(coverage.toLcov()).get(CRASH).lines())
          .containsEntry(4, 1L)
          .containsEntry(7, 1L);
    }
  }

  @Test
  void itChangesNoCycleAndIsTheSameOnBothEngines() {
    RunResult plain;
    try (Sec2410 chip = Checkout.builder("hello-spi.elf").build()) {
      plain = chip.run();
    }
    String[] texts = new String[2];
    for (Engine engine : List.of(Engine.UNICORN, Engine.JVM)) {
      try (Sec2410 chip = Checkout.builder("hello-spi.elf").engine(engine).build()) {
        Coverage coverage = Coverage.start(chip);
        assertThat(chip.run()).isEqualTo(plain);
        texts[engine == Engine.JVM ? 1 : 0] = coverage.toLcov();
      }
    }
    assertThat(texts[0])
        .isEqualTo(texts[1])
        .contains("FNDA:1,main\n")
        .doesNotContain("bootrom", "unistd.h");
  }

  @Test
  void itCountsFromItsStartToItsStopAndAcrossRestores() {
    try (Sec2410 chip = Checkout.builder("checksum.elf").build()) {
      chip.runUntil(Until.symbol("main"));
      Snapshot booted = chip.snapshot();
      Coverage coverage = Coverage.start(chip);
      chip.call("crc32", chip.addressOf("buffer"), 3);
      chip.restore(booted);
      chip.call("crc32", chip.addressOf("buffer"), 0);
      coverage.stop();
      coverage.stop();
      chip.call("crc32", chip.addressOf("buffer"), 1);
      assertThat(calls(coverage, "crc32")).isEqualTo(2);
      assertThat(calls(coverage, "Reset_Handler")).isZero();
    }
  }

  @Test
  void otherCodeInTheImagesPlaceCountsForNothing() {
    try (Sec2410 chip = Checkout.builder("hello-ram.elf").build()) {
      Coverage coverage = Coverage.start(chip);
      chip.write16(chip.addressOf("main"), 0xE7FE); // b .
      chip.runFor(Duration.ofMillis(1));
      assertThat(calls(coverage, "Reset_Handler")).isOne();
      assertThat(calls(coverage, "main")).isZero();
    }
  }

  @Test
  void differentImagesMergeBySourceInAnyOrder(@TempDir Path folder) throws IOException {
    Coverage rom = of("hello.elf");
    Coverage ram = of("hello-ram.elf");
    Coverage crash = of("crash.elf");
    Coverage all = Coverage.merge(List.of(rom, ram, crash));
    assertThat(calls(all, "Reset_Handler")).isEqualTo(3);
    assertThat(calls(all, "uart_start")).isOne();
    Path file = folder.resolve("all.info");
    Coverage.merge(List.of(crash, Coverage.merge(List.of(ram, rom)))).save(file);
    assertThat(Files.readString(file)).isEqualTo(all.toLcov());
    assertThat(Coverage.merge(List.of()).toLcov()).isEmpty();
  }

  @Test
  void itAllocatesNothingForAnInstruction() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    try (Sec2410 chip = Checkout.builder("checksum.elf").build()) {
      chip.runUntil(Until.symbol("main"));
      Coverage.start(chip);
      chip.call("crc32", 0, 10);
      long before = threads.getCurrentThreadAllocatedBytes();
      long cycles = chip.call("crc32", 0, 3000).cycles();
      assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(cycles / 4);
    }
  }

  @Test
  void itLetsGoOfAClosedChip() {
    Sec2410[] chip = {Checkout.builder("crash.elf").build()};
    WeakReference<Sec2410> reference = new WeakReference<>(chip[0]);
    Coverage coverage = Coverage.start(chip[0]);
    chip[0].run();
    chip[0].close();
    chip[0] = null;
    System.gc();
    assertThat(reference.get()).isNull();
    coverage.stop();
    assertThat(calls(coverage, "uart_start")).isOne();
  }

  @Test
  void anImageWithoutLinesIsRefused() {
    try (Sec2410 chip = Checkout.builder("tests/newlib.elf").build()) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> Coverage.start(chip))
          .withMessageContainingAll("newlib.elf", "source lines", "-g");
    }
  }
}
