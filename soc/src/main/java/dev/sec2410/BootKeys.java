package dev.sec2410;

import dev.sec2410.internal.core.image.ImageException;
import dev.sec2410.internal.soc.boot.KeyFile;
import dev.sec2410.internal.soc.boot.Keys;
import dev.sec2410.internal.soc.boot.SecurityConfiguration;
import java.nio.file.Path;

/**
 * The two keys of a secure {@link BootImage}: one encrypts it, and the other authenticates it. Each
 * has 16, 24 or 32 bytes. It is immutable, and no message shows a key.
 */
public final class BootKeys {
  private final Keys keys;

  private BootKeys(Keys keys) {
    this.keys = keys;
  }

  /**
   * Takes copies of two keys.
   *
   * @throws IllegalArgumentException if one has another size
   */
  public static BootKeys of(byte[] aesKey, byte[] macKey) {
    return new BootKeys(new Keys(aesKey, macKey));
  }

  /**
   * Reads two files of hexadecimal text. Bytes may be set apart by blanks, line ends, colons,
   * commas or hyphens, and may follow {@code 0x}.
   *
   * @throws IllegalArgumentException if one holds anything but a key
   * @throws java.io.UncheckedIOException if one cannot be read
   */
  public static BootKeys read(Path aesKeyFile, Path macKeyFile) {
    return of(KeyFile.read(aesKeyFile, "AES key"), KeyFile.read(macKeyFile, "MAC key"));
  }

  /**
   * Reads the keys in an OTP image.
   *
   * @throws BadImageException if it cannot be read, or does not select secure mode with valid keys
   */
  public static BootKeys readOtp(Path otpImage) {
    try {
      return new BootKeys(SecurityConfiguration.read(otpImage));
    } catch (ImageException error) {
      throw new BadImageException(error);
    }
  }

  /**
   * Returns a whole OTP image that puts a chip in secure mode with these keys, and is otherwise
   * blank. It holds the keys in the clear.
   */
  public byte[] otp() {
    return SecurityConfiguration.write(keys, false);
  }

  /** As {@link #otp}, and locked: nothing more can be programmed, and a debugger reads none. */
  public byte[] lockedOtp() {
    return SecurityConfiguration.write(keys, true);
  }

  Keys keys() {
    return keys;
  }

  /** Gives the keys' sizes, and nothing else. */
  @Override
  public String toString() {
    return keys.toString();
  }
}
