package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.BootImage;
import dev.sec2410.BootKeys;
import dev.sec2410.Engine;
import dev.sec2410.SdCard;
import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.function.Predicate;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Damaged images, through all that reads them: the packer, the inspector, the ROM and reports. */
@Tag("any-engine")
class ImageMutationTest {
  private static final Path STORED = Checkout.ROOT.resolve("src/test/stored/1.0");

  private final Mutator mutator = new Mutator();

  @TempDir Path folder;

  /** Some mutants must pass, and some must not, by a verdict or an error that names the file. */
  private void tryMutants(Path original, int usualRounds, Predicate<Path> passes)
      throws IOException {
    byte[] bytes = Files.readAllBytes(original);
    Path file = folder.resolve("mutant");
    int rounds = Mutator.rounds(usualRounds);
    int passed = 0;
    for (int round = 0; round < rounds; round++) {
      Files.write(file, mutator.mutate(bytes));
      try {
        passed += passes.test(file) ? 1 : 0;
      } catch (IllegalArgumentException refusal) {
        assertThat(refusal).as("round %d", round).hasMessageStartingWith(file + ": ");
        assertThat(refusal.getMessage()).hasLineCount(1);
      }
    }
    assertThat(passed).isBetween(1, rounds - 1);
  }

  private static boolean runs(Sec2410Builder builder, Duration limit) {
    try (Sec2410 chip = builder.engine(Engine.JVM).build()) {
      assertThat(chip.run(limit).message()).isNotEmpty();
      return !chip.report().isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"non-secure.img", "secure.img", "in-place.img"})
  void aBootImageGetsAVerdict(String name) throws IOException {
    BootKeys keys = BootKeys.readOtp(STORED.resolve("otp.bin"));
    Path padded = folder.resolve("flash.bin");
    byte[] image = Files.readAllBytes(STORED.resolve(name));
    // Damage beyond the region does no harm.
    Files.write(padded, Arrays.copyOf(image, 2 * image.length));
    tryMutants(
        padded,
        100,
        file -> {
          BootImage read = BootImage.read(file);
          BootImage.Inspection result = read.isSecure() ? read.inspect(keys) : read.inspect();
          assertThat(result.toString()).contains(result.isValid() ? "\nValid" : "\nInvalid: ");
          return result.isValid();
        });
  }

  @Test
  void theRomSurvivesADamagedMedium() throws IOException {
    byte[] image = Files.readAllBytes(STORED.resolve("non-secure.img"));
    Path file = folder.resolve("mutant");
    for (int round = 0; round < Mutator.rounds(4); round++) {
      Files.write(file, mutator.mutate(image));
      if (Files.size(file) > 0) {
        Sec2410Builder builder = Sec2410.builder().engine(Engine.JVM);
        try (Sec2410 chip =
            (round % 2 == 0 ? builder.spi(file) : builder.sd1(SdCard.image(file))).build()) {
          chip.run(Duration.ofMillis(200));
          assertThat(chip.console()).isIn("", "version 1 runs\n");
        }
      }
    }
  }

  @Test
  void anOtpImageOrAKeysFileGivesKeysOrAnError() throws IOException {
    tryMutants(STORED.resolve("otp.bin"), 200, file -> BootKeys.readOtp(file).otp().length > 0);
    tryMutants(
        STORED.resolve("aes.key"),
        200,
        file -> BootKeys.read(file, STORED.resolve("mac.key")).otp().length > 0);
  }

  @Test
  void firmwareIsPackedValidlyOrRefused() throws IOException {
    tryMutants(
        Checkout.image("hello-ram.elf"),
        100,
        file -> {
          assertThat(BootImage.pack(file).inspect().problems()).isEmpty();
          return true;
        });
  }

  @Test
  void aCrashIsReportedWhateverTheSymbolsAndCallFramesSay() throws IOException {
    tryMutants(
        Checkout.image("crash.elf"),
        25,
        file -> runs(Sec2410.builder().firmware(file), Duration.ofNanos(100_000)));
  }
}
