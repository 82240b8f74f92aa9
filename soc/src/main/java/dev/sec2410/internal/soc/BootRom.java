package dev.sec2410.internal.soc;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.sec2410.internal.core.image.Image;
import dev.sec2410.internal.core.image.Images;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Objects;

/** The built-in boot ROM, firmware/bootrom. */
final class BootRom {
  static final Image IMAGE = read();

  private static final int MARK_OFFSET = 0x20;
  private static final byte[] MARK = "OUR BOOT".getBytes(US_ASCII);

  private BootRom() {}

  private static Image read() {
    try (InputStream file =
        BootRom.class.getResourceAsStream("/dev/sec2410/internal/firmware/bootrom.elf")) {
      return Images.parse(
          "the boot ROM",
          Objects.requireNonNull(file, "sec2410-firmware is missing").readAllBytes());
    } catch (IOException error) {
      throw new UncheckedIOException(error);
    }
  }

  /** Whether it is a build of that ROM, which marks two reserved slots of its vector table. */
  static boolean isBuildOfIt(Image image) {
    int end = MARK_OFFSET + MARK.length;
    return image.segments().stream()
        .filter(segment -> segment.address() == 0 && segment.bytes().length >= end)
        .anyMatch(first -> Arrays.equals(first.bytes(), MARK_OFFSET, end, MARK, 0, MARK.length));
  }
}
