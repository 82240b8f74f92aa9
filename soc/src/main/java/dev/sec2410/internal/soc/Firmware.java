package dev.sec2410.internal.soc;

import static dev.sec2410.internal.soc.MemoryMap.CODE_RAM;
import static dev.sec2410.internal.soc.MemoryMap.ROM;
import static dev.sec2410.internal.soc.MemoryMap.SPI_FLASH;

import dev.sec2410.internal.core.bus.Memory;
import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.image.Area;
import dev.sec2410.internal.core.image.Image;
import dev.sec2410.internal.core.image.ImageException;
import dev.sec2410.internal.core.image.Images;
import dev.sec2410.internal.core.image.Placement;
import dev.sec2410.internal.core.image.Segment;
import dev.sec2410.internal.core.image.Symbols;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A set of images that fit the chip together, and where the core starts with them. */
public final class Firmware {
  private final List<Image> given;
  private final List<Image> images;
  private final Symbols symbols;
  private final int vectorTable;
  private final boolean usesBootRom;

  /** Checks the images. The start is chosen by the addresses that they supply, never guessed. */
  public Firmware(List<Image> given) {
    this.given = List.copyOf(given);
    Placement.check(given, MemoryMap.MEMORIES);
    boolean ownRom = given.stream().anyMatch(image -> image.supplies(ROM.base()));
    boolean fromRam = !ownRom && given.stream().anyMatch(image -> image.supplies(CODE_RAM.base()));
    vectorTable = fromRam ? CODE_RAM.base() : ROM.base();
    usesBootRom = !ownRom && !fromRam;
    images = new ArrayList<>(given);
    Optional<Image> inRom = given.stream().filter(image -> touches(image, ROM)).findFirst();
    if (inRom.isEmpty()) {
      images.add(BootRom.IMAGE);
    } else if (usesBootRom) {
      Image stray = inRom.get();
      throw new ImageException(
          stray.name()
              + ": it starts at "
              + Words.hex(stray.segments().get(0).address())
              + " in the ROM, but nothing supplies the vector table at address 0; link it for "
              + "ROM (0x00000000), code RAM (0x00020000) or SPI flash (0x60000000)");
    }
    if (!usesBootRom) {
      requireVectors(given, vectorTable);
    }
    symbols = Symbols.merge(given.stream().map(Image::symbols).toList());
  }

  /** Reads an image that must lie wholly in one memory. A raw file starts at its base. */
  public static Image readInto(Area memory, Path file) {
    Image image = Images.readOrRaw(file, memory.base());
    Placement.check(List.of(image), List.of(memory));
    return image;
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

  int vectorTable() {
    return vectorTable;
  }

  /** Whether the built-in boot ROM is what runs after a reset. */
  boolean usesBootRom() {
    return usesBootRom;
  }

  public Symbols symbols() {
    return symbols;
  }

  /** The symbols that name an address: the boot ROM's own inside it. */
  Symbols symbolsAt(int address) {
    return usesBootRom && ROM.contains(address) ? BootRom.IMAGE.symbols() : symbols;
  }

  /** A remark for a run that goes wrong, if the reset vector suggests a misplaced image. */
  String doubt() {
    int table = usesBootRom ? SPI_FLASH.base() : vectorTable;
    for (Image image : given) {
      for (Segment segment : image.segments()) {
        if (segment.address() == table && segment.bytes().length >= 8) {
          int entry = ByteBuffer.wrap(segment.bytes()).order(ByteOrder.LITTLE_ENDIAN).getInt(4);
          if (given.stream().noneMatch(each -> each.supplies(entry & ~1))) {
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

  /** Equal for equal contents, whatever the files are called. */
  Object identity() {
    return given.stream().map(Image::segments).toList();
  }

  int flashSize() {
    boolean large =
        segmentsIn(SPI_FLASH)
            .anyMatch(
                segment ->
                    segment.address() + segment.bytes().length
                        > SPI_FLASH.base() + MemoryMap.SMALL_FLASH_SIZE);
    return large ? SPI_FLASH.size() : MemoryMap.SMALL_FLASH_SIZE;
  }

  void load(Area area, Memory memory) {
    segmentsIn(area)
        .forEach(segment -> memory.load(segment.address() - area.base(), segment.bytes()));
  }

  private Stream<Segment> segmentsIn(Area area) {
    return images.stream()
        .flatMap(image -> image.segments().stream())
        .filter(segment -> area.contains(segment.address()));
  }
}
