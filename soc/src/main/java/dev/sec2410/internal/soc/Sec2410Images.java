package dev.sec2410.internal.soc;

import static dev.sec2410.internal.soc.MemoryMap.CODE_RAM;
import static dev.sec2410.internal.soc.MemoryMap.ROM;
import static dev.sec2410.internal.soc.MemoryMap.SPI_FLASH;
import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.image.Area;
import dev.sec2410.internal.core.image.Image;
import dev.sec2410.internal.core.image.ImageException;
import dev.sec2410.internal.core.image.Placement;
import dev.sec2410.internal.core.image.Segment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** What images mean to an SEC2410: where it starts, and which flash part it needs. */
final class Sec2410Images {
  /** What a packed image starts with, in place of a vector table. */
  private static final byte[] STRING_ID = "SEC2410 BOOT MLD".getBytes(US_ASCII);

  private Sec2410Images() {}

  /** Checks the images. The start is chosen by the addresses that they supply, never guessed. */
  static Firmware load(List<Image> given) {
    Placement.check(given, MemoryMap.MEMORIES);
    boolean ownRom = given.stream().anyMatch(image -> image.supplies(ROM.base()));
    boolean fromRam = !ownRom && given.stream().anyMatch(image -> image.supplies(CODE_RAM.base()));
    int vectorTable = fromRam ? CODE_RAM.base() : ROM.base();
    Optional<Image> inRom = given.stream().filter(image -> touches(image, ROM)).findFirst();
    if (ownRom || fromRam) {
      requireVectors(given, vectorTable);
    } else if (inRom.isPresent()) {
      Image stray = inRom.get();
      throw new ImageException(
          stray.name()
              + ": it starts at "
              + Words.hex(stray.segments().get(0).address())
              + " in the ROM, but nothing supplies the vector table at address 0; link it for "
              + "ROM (0x00000000), code RAM (0x00020000) or SPI flash (0x60000000)");
    }
    boolean usesBootRom = ownRom ? given.stream().anyMatch(BootRom::isBuildOfIt) : !fromRam;
    List<Image> builtIn = inRom.isEmpty() ? List.of(BootRom.IMAGE) : List.of();
    return new Firmware(given, builtIn, vectorTable, usesBootRom);
  }

  private static void requireVectors(List<Image> given, int table) {
    for (int offset = 1; offset < 8; offset++) {
      int address = table + offset;
      if (given.stream().noneMatch(image -> image.supplies(address))) {
        Image first =
            given.stream().filter(image -> image.supplies(table)).findFirst().orElseThrow();
        throw new ImageException(
            first.name()
                + ": truncated at "
                + Words.hex(address)
                + ", before the end of the reset vector");
      }
    }
  }

  private static boolean touches(Image image, Area area) {
    return image.segments().stream().anyMatch(segment -> area.contains(segment.address()));
  }

  /** A remark for a run that goes wrong, if the reset vector suggests a misplaced image. */
  static String doubt(Firmware firmware) {
    int table = firmware.usesBootRom() ? SPI_FLASH.base() : firmware.vectorTable();
    for (Image image : firmware.given()) {
      for (Segment segment : image.segments()) {
        if (segment.address() == table && segment.bytes().length >= 8 && !isPacked(segment)) {
          int entry = ByteBuffer.wrap(segment.bytes()).order(ByteOrder.LITTLE_ENDIAN).getInt(4);
          if (!firmware.supplies(entry & ~1)) {
            return "\n"
                + image.name()
                + ": its reset vector, "
                + Words.hex(entry)
                + ", points at nothing that an image supplies. Is it whole, linked for "
                + Words.hex(table)
                + ", and does it start with its vector table?";
          }
        }
      }
    }
    return "";
  }

  private static boolean isPacked(Segment segment) {
    return segment.address() == SPI_FLASH.base()
        && Arrays.equals(Arrays.copyOf(segment.bytes(), STRING_ID.length), STRING_ID);
  }

  static int flashSize(Firmware firmware) {
    boolean large =
        firmware
            .segmentsIn(SPI_FLASH)
            .anyMatch(
                segment ->
                    segment.address() + segment.bytes().length
                        > SPI_FLASH.base() + MemoryMap.SMALL_FLASH_SIZE);
    return large ? SPI_FLASH.size() : MemoryMap.SMALL_FLASH_SIZE;
  }
}
