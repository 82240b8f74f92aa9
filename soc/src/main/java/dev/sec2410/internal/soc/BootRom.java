package dev.sec2410.internal.soc;

import dev.sec2410.internal.core.bus.Memory;
import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.image.Image;
import dev.sec2410.internal.core.image.Images;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;

/** The built-in boot ROM, firmware/bootrom, and the meaning of its failure codes. */
final class BootRom {
  static final Image IMAGE = read();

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

  /** Explains the code that the ROM leaves in SIMULATION_CTL.USER_DEF when it gives up. */
  static String explain(int code, Memory flash) {
    String reason =
        switch (code) {
          case 1 -> "the SPI flash is erased where its vector table should be.";
          case 2 ->
              "the SPI flash's first word, "
                  + Words.hex(flash.peek(0, 4))
                  + ", is no stack pointer into RAM.";
          case 3 ->
              "the SPI flash's reset vector, "
                  + Words.hex(flash.peek(4, 4))
                  + ", is no Thumb address in the flash or in code RAM.";
          default -> "the boot ROM gave code " + code + ".";
        };
    return "The boot failed: "
        + reason
        + "\n"
        + "  An image needs its vector table at 0x00000000 (ROM), 0x00020000 (code RAM) or"
        + " 0x60000000 (SPI flash).";
  }
}
