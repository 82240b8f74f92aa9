package dev.sec2410;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A debugger's trip into the past has been recorded already. */
class MutedWaveformTest {
  @TempDir private Path folder;

  private Path record(boolean withTrip) {
    Path image = Path.of(System.getProperty("project.root"), "firmware/images/hello-spi.elf");
    Path file = folder.resolve(withTrip + ".vcd");
    try (Sec2410 chip = Sec2410.builder().firmware(image).engine(Engine.JVM).build()) {
      Trace.waveform(chip, file);
      Snapshot past = chip.snapshot();
      chip.runCycles(30_000);
      if (withTrip) {
        long present = chip.cycles();
        chip.machine.observers.setMuted(true);
        chip.restore(past);
        chip.runCycles(present);
        chip.machine.observers.setMuted(false);
      }
      chip.runCycles(10_000);
    }
    return file;
  }

  @Test
  void aTripLeavesNoMarkOnAWaveform() throws IOException {
    assertThat(Files.mismatch(record(true), record(false))).isEqualTo(-1);
  }
}
