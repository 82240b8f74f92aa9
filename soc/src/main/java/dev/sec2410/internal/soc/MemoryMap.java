package dev.sec2410.internal.soc;

import dev.sec2410.internal.core.image.Area;
import dev.sec2410.internal.peripherals.otp.Otp;
import java.util.List;

/** Where the SEC2410's memories are (datasheet table 7.1). */
public final class MemoryMap {
  public static final Area ROM = new Area("ROM", 0x0000_0000, 64 * 1024);
  public static final Area CODE_RAM = new Area("code RAM", 0x0002_0000, 96 * 1024);
  public static final Area DATA_RAM = new Area("data RAM", 0x0006_0000, 32 * 1024);
  public static final Area BUFFER_RAM = new Area("buffer RAM", 0x2000_4000, 10 * 1024);

  /** The larger of the two flash parts, the SST25VF032B. */
  public static final Area SPI_FLASH = new Area("SPI flash", 0x6000_0000, 4 * 1024 * 1024);

  /** The SST25VF080B, which is fitted unless an image needs more. */
  static final int SMALL_FLASH_SIZE = 1024 * 1024;

  /** The array and its boot rows, as an image file holds them. They are not on the bus. */
  static final Area OTP = new Area("OTP", 0, Otp.IMAGE_SIZE);

  static final int SPI_WINDOW_SIZE = 16 * 1024 * 1024;
  static final List<Area> MEMORIES = List.of(ROM, CODE_RAM, DATA_RAM, BUFFER_RAM, SPI_FLASH);

  /** Where the bus reads 0 and ignores writes, in place of a bus error. */
  static final Area UNUSED = new Area("unused code space", 0x0008_0000, 0x1FF8_0000);

  private MemoryMap() {}

  public static boolean isUnused(int address) {
    return UNUSED.contains(address);
  }
}
