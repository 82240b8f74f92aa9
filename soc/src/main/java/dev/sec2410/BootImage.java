package dev.sec2410;

import dev.sec2410.internal.core.image.Allowance;
import dev.sec2410.internal.core.image.ImageException;
import dev.sec2410.internal.core.image.Images;
import dev.sec2410.internal.soc.OutputFiles;
import dev.sec2410.internal.soc.boot.Findings;
import dev.sec2410.internal.soc.boot.Inspector;
import dev.sec2410.internal.soc.boot.Medium;
import dev.sec2410.internal.soc.boot.Packer;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;

/**
 * What the boot ROM starts from the SPI flash or an SD card. It is immutable.
 *
 * <pre>{@code
 * BootKeys keys = BootKeys.read(Path.of("aes.key"), Path.of("mac.key"));
 * BootImage.pack(Path.of("app.elf"), keys).save(Path.of("app.img"));
 * }</pre>
 */
public final class BootImage {
  private final Medium medium;

  private BootImage(Medium medium) {
    this.medium = medium;
  }

  /**
   * Packs an ELF, Intel HEX or S-record file as a non-secure image. Its bytes for code RAM and data
   * RAM are copied there, and those for the flash from {@code 0x60000400} on execute in place.
   * Firmware that starts at {@code 0x60000000} gives a {@linkplain #isPlain plain} image.
   *
   * @throws BadImageException as every {@code pack} does, if the boot ROM could not start it
   */
  public static BootImage pack(Path firmware) {
    return from(() -> Medium.of(Packer.pack(firmware, null)));
  }

  /** Packs a secure image, all of which must be for RAM. Equal inputs give equal bytes. */
  public static BootImage pack(Path firmware, BootKeys keys) {
    return from(() -> Medium.of(Packer.pack(firmware, keys.keys())));
  }

  /** Packs a raw binary file that is linked for an address, as a non-secure image. */
  public static BootImage pack(Path firmware, int address) {
    return from(
        () -> Medium.of(Packer.pack(Images.readRaw(firmware, address, new Allowance()), null)));
  }

  /** Packs a raw binary file that is linked for an address, as a secure image. */
  public static BootImage pack(Path firmware, int address, BootKeys keys) {
    return from(
        () ->
            Medium.of(
                Packer.pack(Images.readRaw(firmware, address, new Allowance()), keys.keys())));
  }

  /**
   * Reads an image, a saved flash, or an SD card's image of any size. Whether it is valid is for
   * {@link #inspect} to say.
   *
   * @throws BadImageException if the file cannot be read
   */
  public static BootImage read(Path file) {
    return from(() -> Medium.read(file));
  }

  /** Takes a copy of any bytes, valid or not. */
  public static BootImage of(byte[] bytes) {
    return new BootImage(Medium.of(bytes.clone()));
  }

  private static BootImage from(Supplier<Medium> source) {
    try {
      return new BootImage(source.get());
    } catch (ImageException error) {
      throw new BadImageException(error);
    }
  }

  /**
   * Returns a copy of its bytes. Of a file that was read, these are at most the first 4 MiB, which
   * hold any image that {@code pack} makes.
   *
   * @throws IllegalStateException if such a file has its firmware further on
   */
  public byte[] bytes() {
    return medium.bytes();
  }

  /**
   * Writes its {@link #bytes}. The file is replaced whole or not at all.
   *
   * @throws java.io.UncheckedIOException if it cannot be written
   */
  public void save(Path file) {
    OutputFiles.write(file, bytes());
  }

  /** Whether its header says that it is secure. */
  public boolean isSecure() {
    return medium.isSecure();
  }

  /**
   * Whether it starts with a vector table, and has no descriptor. Such an image boots only from the
   * SPI flash, and not in secure mode.
   */
  public boolean isPlain() {
    return medium.isPlain();
  }

  /** Checks it by the boot ROM's rules. The MACs and sections of a secure one stay unverified. */
  public Inspection inspect() {
    return new Inspection(Inspector.inspect(medium, null));
  }

  /** Checks it as a chip in secure mode with these keys does, which refuses a non-secure image. */
  public Inspection inspect(BootKeys keys) {
    return new Inspection(Inspector.inspect(medium, keys.keys()));
  }

  /** What an inspection has found. */
  public static final class Inspection {
    private final Findings findings;

    private Inspection(Findings findings) {
      this.findings = findings;
    }

    /** Whether no check has failed. Without its keys, that does not make a secure image genuine. */
    public boolean isValid() {
      return problems().isEmpty();
    }

    /** Returns a line for each check that has failed. */
    public List<String> problems() {
      return findings.problems();
    }

    /** Explains the image and each check, as {@code sec2410 image inspect} does. */
    @Override
    public String toString() {
      return findings.toString();
    }
  }
}
