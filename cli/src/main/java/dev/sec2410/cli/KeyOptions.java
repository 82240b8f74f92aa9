package dev.sec2410.cli;

import dev.sec2410.BootKeys;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The key files of a secure image. */
final class KeyOptions {
  @Option(
      names = "--aes-key",
      paramLabel = "FILE",
      description = "The key that encrypts: 16, 24 or 32 bytes as hexadecimal text.")
  private @Nullable Path aes;

  @Option(
      names = "--mac-key",
      paramLabel = "FILE",
      description = "The key that authenticates, likewise.")
  private @Nullable Path mac;

  boolean areGiven() {
    return aes != null || mac != null;
  }

  /**
   * Returns null if neither is given.
   *
   * @param surplus arguments that the parser would quote, though they may be a key's bytes
   */
  @Nullable BootKeys read(HostFiles files, List<String> surplus) {
    if (!surplus.isEmpty()) {
      throw new IllegalArgumentException(
          "there are too many arguments: name one image, and each key by its file");
    }
    if (aes != null && mac != null) {
      return BootKeys.read(files.input(aes), files.input(mac));
    }
    if (areGiven()) {
      throw new IllegalArgumentException(
          (aes == null ? "--mac-key needs --aes-key" : "--aes-key needs --mac-key")
              + ": a secure image has both keys");
    }
    return null;
  }
}
