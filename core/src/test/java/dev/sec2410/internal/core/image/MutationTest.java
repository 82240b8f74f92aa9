package dev.sec2410.internal.core.image;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MutationTest {
  private static final int ROUNDS = 4000 * Integer.getInteger("mutants.scale", 1);
  private static final int[] EDGES = {
    0, 1, 2, 3, 4, 5, 7, 9, 11, 0x7FFF, 0xFFFF, 0x0300_0000, 0x7FFF_FFFF, 0x8000_0000, -1
  };
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  private final Random random = new Random(Long.getLong("mutants.seed", 2410));

  @Test
  void elf() {
    survives(
        new ElfBuilder()
            .code(0x100, new byte[16])
            .data(0x2000_0000, 0x110, new byte[8], 32)
            .symbol("$t", 0x100, 0, ElfBuilder.LOCAL_LABEL, 1)
            .symbol("main", 0x101, 8, ElfBuilder.GLOBAL_FUNCTION, 1)
            .symbol("tail", 0x108, 0, ElfBuilder.GLOBAL_LABEL, 1)
            .build());
  }

  @Test
  void intelHex() {
    survives((":020000021200EA\n" + Samples.HEX).getBytes(UTF_8));
  }

  @Test
  void motorolaRecords() {
    survives(Samples.S_RECORD.getBytes(UTF_8));
  }

  /** A changed digit would seldom get past its checksum. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void recordsWithRightChecksums(boolean intel) {
    List<String> lines =
        (intel ? ":020000021200EA\n" + Samples.HEX : Samples.S_RECORD).lines().toList();
    int accepted = 0;
    for (int round = 0; round < ROUNDS / 4; round++) {
      List<String> mutant = new ArrayList<>(lines);
      for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
        String line = lines.get(random.nextInt(lines.size()));
        byte[] fields = Samples.bytesOf(line.substring(intel ? 1 : 2, line.length() - 2));
        fields[random.nextInt(Math.min(fields.length, 6))] =
            (byte) EDGES[random.nextInt(EDGES.length)];
        int sum = intel ? 0 : 0xFF;
        for (byte each : fields) {
          sum -= each;
        }
        mutant.add(
            random.nextInt(mutant.size()),
            (intel ? ":" : "S" + random.nextInt(10))
                + HexFormat.of().formatHex(fields)
                + HexFormat.of().toHexDigits((byte) sum));
      }
      accepted += isAccepted(String.join("\n", mutant).getBytes(UTF_8)) ? 1 : 0;
    }
    assertThat(accepted).isBetween(1, ROUNDS / 4 - 1);
  }

  private void survives(byte[] original) {
    assertThat(isAccepted(original)).isTrue();
    int accepted = 0;
    for (int round = 0; round < ROUNDS; round++) {
      byte[] mutant = mutate(original);
      long before = THREADS.getCurrentThreadAllocatedBytes();
      accepted += isAccepted(mutant) ? 1 : 0;
      assertThat(THREADS.getCurrentThreadAllocatedBytes() - before)
          .as("bytes allocated in round %d", round)
          .isLessThan(16 << 20);
    }
    assertThat(accepted).isBetween(1, ROUNDS - 1);
  }

  private static boolean isAccepted(byte[] content) {
    try {
      Image image = Images.parse("fw", content);
      long end = -1;
      for (Segment each : image.segments()) {
        assertThat(each.start()).isGreaterThan(end);
        end = each.end();
      }
      assertThat(end).isBetween(1L, 1L << 32);
      assertThat(image.symbols().describe(0x10A)).contains("0x0000010A");
      return true;
    } catch (ImageException refusal) {
      assertThat(refusal.getMessage()).startsWith("fw: ").hasLineCount(1);
      return false;
    }
  }

  private byte[] mutate(byte[] original) {
    byte[] bytes = original.clone();
    for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
      int at = random.nextInt(bytes.length - 3);
      switch (random.nextInt(3)) {
        case 0 -> bytes[at] = (byte) random.nextInt();
        case 1 -> bytes[at] = original[random.nextInt(original.length)];
        default -> ElfBuilder.edit(bytes).putInt(at, EDGES[random.nextInt(EDGES.length)]);
      }
    }
    return random.nextInt(8) == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes;
  }
}
