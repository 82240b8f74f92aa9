package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import dev.sec2410.CoreRegister;
import dev.sec2410.Profile;
import dev.sec2410.Sec2410;
import dev.sec2410.Trace;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class InstructionTraceTest {
  private static final int SYS_TICK = 15;

  @TempDir Path folder;

  private Path file() {
    return folder.resolve("trace.txt");
  }

  /** With single spaces. */
  private List<String> rows() throws IOException {
    return Files.readAllLines(file()).stream()
        .filter(line -> !line.startsWith("#"))
        .map(line -> line.strip().replaceAll(" +", " "))
        .toList();
  }

  private static long cell(String row, int column) {
    return Long.parseLong(row.split(" ", -1)[column]);
  }

  @Test
  void aRowHasItsCycleItsLengthByTheRulesAndItsText() throws IOException {
    Thumb code = new Thumb(0).op(0x2000, 0xBF18, 0x2101, 0xB403, 0xBC03, Thumb.SPIN);
    try (Sec2410 chip = code.builder().build()) {
      Trace.instructions(chip, file());
      chip.runCycles(1010);
    }
    assertThat(rows())
        .containsExactly(
            "2 1 00000100 movs r0, #0",
            "3 0 00000102 it ne",
            "3 1 00000104 movs r1, #1 (skipped)",
            "4 3 00000106 push {r0, r1}",
            "7 3 00000108 pop {r0, r1}",
            "10 1000 0000010A b 0x10a (500 times)");
  }

  @Test
  void anInstructionThatFaultsHasARow() throws IOException {
    try (Sec2410 chip = new Thumb(0).op(0xBE01).builder().build()) {
      Trace.instructions(chip, file());
      chip.run();
    }
    assertThat(rows()).startsWith("2 0 00000100 bkpt 0x0001 (faults)", "2 12 -- enter HardFault");
  }

  @Test
  void theRowsAreTheStopsOfAChipThatIsStepped() throws IOException {
    List<String> stops = new ArrayList<>();
    try (Sec2410 chip = Checkout.builder("hello-spi.elf").build()) {
      chip.step();
      while (stops.size() < 600) {
        stops.add(chip.cycles() + String.format(" %08X", chip.register(CoreRegister.PC)));
        chip.step();
      }
    }
    try (Sec2410 chip = Checkout.builder("hello-spi.elf").build()) {
      Trace.instructions(chip, file());
      chip.run();
    }
    assertThat(rows().subList(1, 601))
        .map(row -> row.replaceFirst(" \\d+ (\\w+) .*", " $1"))
        .isEqualTo(stops);
    assertThat(rows()).anyMatch(row -> row.matches(".* main push \\{r3, lr} hello.c:4"));
  }

  @Test
  void sleepAndExceptionsFillTheGapsHoweverTheRunIsCut() throws IOException {
    Thumb code = new Thumb(0).store(0xE000_E014, 199).store(0xE000_E010, 7);
    code.op(Thumb.WFI, Thumb.SPIN).vector(SYS_TICK).op(Thumb.RETURN);
    List<List<String>> traces = new ArrayList<>();
    for (int slice : new int[] {1000, 1, 7}) {
      try (Sec2410 chip = code.builder().build()) {
        Trace.instructions(chip, file());
        while (chip.cycles() < 1000) {
          chip.runCycles(Math.min(slice, 1000 - chip.cycles()));
        }
      }
      traces.add(rows());
    }
    List<String> rows = traces.get(0);
    assertThat(traces).containsOnly(rows);
    assertThat(String.join("\n", rows))
        .containsPattern("wfi\n.* -- asleep\n\\d+ 12 -- enter SysTick\n.* bx lr\n.* -- return");
    for (int i = 1; i < rows.size(); i++) {
      assertThat(cell(rows.get(i), 0))
          .isEqualTo(cell(rows.get(i - 1), 0) + cell(rows.get(i - 1), 1));
    }
  }

  @Test
  void aFilterKeepsOnlySomeFunctionsWithTheirOwnCycles() throws IOException {
    try (Sec2410 chip = Checkout.builder("tests/calls.elf").build()) {
      assertThatThrownBy(() -> Trace.instructions(chip, file(), "counter"))
          .hasMessageContaining("no function");
      assertThat(folder).isEmptyDirectory();
      Trace.instructions(chip, file(), "pong");
      chip.run();
    }
    assertThat(rows())
        .hasSize(50)
        .allMatch(row -> row.matches("\\d+ 2 \\w+ pong b.* calls.c:\\d+"));
  }

  @Test
  void theFileIsWholeOrAsItWas() throws IOException {
    Files.writeString(file(), "older");
    try (Sec2410 chip = Checkout.builder("hello.elf").build()) {
      Trace trace = Trace.instructions(chip, file());
      chip.run();
      assertThat(file()).hasContent("older");
      trace.discard();
    }
    assertThat(file()).hasContent("older");
    assertThat(folder).isDirectoryNotContaining("glob:**.tmp");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aFullDiskEndsTheRunAndLeavesTheChipAble() {
    try (Sec2410 chip = Checkout.builder("hello.elf").build()) {
      Trace trace = Trace.instructions(chip, Path.of("/dev/full"));
      assertThatThrownBy(chip::run)
          .isInstanceOf(UncheckedIOException.class)
          .hasMessageStartingWith("/dev/full: cannot write it: ");
      trace.discard();
      assertThat(chip.run().exitStatus()).hasValue(0);
    }
  }

  @Test
  void tenTimesAsLongTakesTenTimesTheDiskAndNoMoreMemory() throws IOException {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long[] disk = new long[3];
    long[] allocated = new long[3];
    int[] cycles = {30_000, 30_000, 300_000};
    for (int run = 0; run < cycles.length; run++) {
      Thumb code = new Thumb(0).store(0xE000_E014, 199).store(0xE000_E010, 7);
      code.op(0x3001, 0xE7FD).vector(SYS_TICK).op(Thumb.RETURN);
      try (Sec2410 chip = code.builder().build()) {
        Trace.instructions(chip, file());
        Profile.start(chip);
        long before = threads.getCurrentThreadAllocatedBytes();
        chip.runCycles(cycles[run]);
        allocated[run] = threads.getCurrentThreadAllocatedBytes() - before;
      }
      disk[run] = Files.size(file());
    }
    assertThat((double) disk[2] / disk[1]).isBetween(9.8, 10.2);
    assertThat(allocated[2]).isLessThan(allocated[1] + 16 * 1024);
  }
}
