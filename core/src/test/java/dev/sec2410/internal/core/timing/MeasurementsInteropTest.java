package dev.sec2410.internal.core.timing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.Programs;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** The whole table of measurements, which is not ours to commit: see docs/timing.md. */
@Tag("interop")
@EnabledIfSystemProperty(named = "timing.measurements", matches = ".+")
class MeasurementsInteropTest {
  @Test
  void everyRowIsPredictedExactly(@TempDir Path folder) throws Exception {
    List<String[]> rows =
        Files.readAllLines(Path.of(System.getProperty("timing.measurements"))).stream()
            .skip(1)
            .map(line -> line.split("\t"))
            .toList();
    ByteBuffer code = assemble(rows, folder);
    List<String> missed = new ArrayList<>();
    for (String[] row : rows) {
      List<Replay.Entry> entries = new ArrayList<>();
      for (String entry : row[3].split(";")) {
        String[] parts = entry.split("\\|", -1);
        int encoding = code.getChar();
        if (parts[1].equals("4")) {
          encoding = encoding << 16 | code.getChar();
        }
        entries.add(new Replay.Entry(Integer.parseUnsignedInt(parts[0], 16), encoding, parts[3]));
      }
      if (Replay.cycles(entries) != Long.parseLong(row[2])) {
        missed.add(row[0]);
      }
    }
    assertThat(rows).hasSize(10_327);
    assertThat(code.remaining()).isZero();
    assertThat(missed).isEmpty();
  }

  private static ByteBuffer assemble(List<String[]> rows, Path folder) throws Exception {
    StringBuilder source = new StringBuilder(".syntax unified\n.cpu cortex-m3\n.thumb\n");
    for (String[] row : rows) {
      for (String entry : row[3].split(";")) {
        source.append(entry.split("\\|")[2]).append('\n');
      }
    }
    Files.writeString(folder.resolve("rows.s"), source);
    Programs.run(folder, "arm-none-eabi-as", "-W", "rows.s", "-o", "rows.o");
    Programs.run(folder, "arm-none-eabi-objcopy", "-O", "binary", "rows.o", "rows.bin");
    return ByteBuffer.wrap(Files.readAllBytes(folder.resolve("rows.bin")))
        .order(ByteOrder.LITTLE_ENDIAN);
  }
}
