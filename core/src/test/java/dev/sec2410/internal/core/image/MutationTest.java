package dev.sec2410.internal.core.image;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class MutationTest {
  private static final int ROUNDS = 4000;
  private static final int[] EDGES = {
    0, 1, 2, 3, 4, 5, 7, 9, 11, 0x7FFF, 0xFFFF, 0x0300_0000, 0x7FFF_FFFF, 0x8000_0000, -1
  };
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  private final Random random = new Random(2410);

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
