package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.CoreRegister;
import dev.sec2410.Sec2410;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Firmware that makes Unicorn translate without end must not take the host's memory with it. */
@Tag("slow")
class NativeMemoryTest {
  private static long residentKibibytes() throws IOException {
    return Files.readAllLines(Path.of("/proc/self/status")).stream()
        .filter(line -> line.startsWith("VmRSS"))
        .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
        .sum();
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void codeThatKeepsStoringOverItselfStaysSmall() throws IOException {
    Thumb code = new Thumb(0x2_0000);
    int loop = code.here() + 12;
    code.load(loop).op(Thumb.NOP, 0x6008); // str r0, [r1]: the same bytes again
    IntStream.range(0, 200).forEach(i -> code.op(0x3201));
    code.op(Thumb.jump(code.here(), loop, false));
    try (Sec2410 chip = code.builder().build()) {
      chip.runCycles(600_000);
      long before = residentKibibytes();
      chip.runCycles(2_400_000);
      assertThat(chip.register(CoreRegister.R2)).isGreaterThan(2_500_000);
      assertThat(residentKibibytes() - before).isLessThan(200 * 1024);
    }
  }
}
