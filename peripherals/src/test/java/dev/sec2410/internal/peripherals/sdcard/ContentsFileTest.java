package dev.sec2410.internal.peripherals.sdcard;

import static dev.sec2410.internal.peripherals.sdcard.Spill.PAGE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ContentsFileTest {
  private final Medium medium = new Medium();

  private CardSpec insert(long bytes, @Nullable Path image) {
    CardKind kind = CardKind.ofSize(bytes);
    CardSpec spec = new CardSpec(kind, bytes, image, false, false, Latencies.of(kind));
    Contents contents = Contents.of(spec);
    contents.image.hold();
    medium.load(contents);
    return spec;
  }

  private void saveAndOpen(CardSpec spec) {
    medium.load(new ContentsFile.Reader().read(ContentsFile.of(medium.freeze()), List.of(spec)));
  }

  @Test
  void writesAndErasuresOverAnImageComeBack(@TempDir Path folder) throws IOException {
    Random random = new Random(2410);
    byte[] expected = new byte[128 * PAGE];
    random.nextBytes(expected);
    CardSpec spec = insert(expected.length, Files.write(folder.resolve("card.img"), expected));
    for (int round = 0; round < 40; round++) {
      int from = round == 0 ? 0 : 512 * random.nextInt(expected.length / 512 - 1024);
      int to = from + 512 * (1 + random.nextInt(1024));
      Arrays.fill(expected, from, to, (byte) (round % 2 * round));
      if (round % 2 == 0) {
        medium.erase(from, to);
      } else {
        medium.write(from, expected, from, to - from);
      }
    }
    saveAndOpen(spec);
    byte[] read = new byte[expected.length];
    medium.read(0, read, 0, read.length);
    medium.load(null);
    assertThat(Arrays.mismatch(read, expected)).isEqualTo(-1);
  }

  @Test
  void asManyErasuresOpenAsCanBeSaved() {
    CardSpec spec = insert(1L << 40, null);
    for (long i = 0; i < 20_000; i++) {
      medium.erase(3 * i * PAGE, (3 * i + 2) * PAGE);
    }
    saveAndOpen(spec);
    medium.erase(1L << 39, 1L << 40);
    assertThatThrownBy(() -> saveAndOpen(spec))
        .isInstanceOf(ContentsFile.TooLarge.class)
        .hasMessageContaining("20,000 erased stretches");
  }
}
