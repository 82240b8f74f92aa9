package dev.sec2410.internal.soc.boot;

import static dev.sec2410.internal.core.diagnostic.Words.hex;
import static dev.sec2410.internal.soc.MemoryMap.BUFFER_RAM;
import static dev.sec2410.internal.soc.MemoryMap.CODE_RAM;
import static dev.sec2410.internal.soc.MemoryMap.DATA_RAM;
import static dev.sec2410.internal.soc.MemoryMap.ROM;
import static dev.sec2410.internal.soc.MemoryMap.SPI_FLASH;

import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.image.Image;
import dev.sec2410.internal.core.image.ImageException;
import dev.sec2410.internal.core.image.Images;
import dev.sec2410.internal.core.image.Placement;
import dev.sec2410.internal.core.image.Segment;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Makes a boot image of firmware, or throws an {@link ImageException} that says what to change. */
public final class Packer {
  private static final String FOR_RAM = "for code RAM at 0x00020000 (the SDK's PLACEMENT=ram)";
  private static final String FOR_XIP = "for the flash at 0x60000400 (PLACEMENT=xip)";
  private static final String RELINK = "link it " + FOR_RAM + " or " + FOR_XIP;
  private static final String PACKED =
      "is a packed boot image already; pack the firmware that it was made from";

  private final Image firmware;
  private final List<Segment> segments;
  private final @Nullable Keys keys;

  private Packer(Image firmware, @Nullable Keys keys) {
    this.firmware = firmware;
    this.keys = keys;
    segments = firmware.segments();
  }

  /** Packs a file that has its own addresses. The image is secure if there are keys. */
  public static byte[] pack(Path file, @Nullable Keys keys) {
    if (Medium.isPacked(file)) {
      throw new ImageException(file + ": " + PACKED);
    }
    return pack(Images.read(file), keys);
  }

  public static byte[] pack(Image firmware, @Nullable Keys keys) {
    return new Packer(firmware, keys).bytes();
  }

  private byte[] bytes() {
    segments.forEach(this::requireLoadable);
    Placement.check(List.of(firmware), List.of(CODE_RAM, DATA_RAM, SPI_FLASH));
    if (firmware.supplies(SPI_FLASH.base())) {
      return plain();
    }
    Program program = Arrangement.of(segments, vectorTable());
    requireAccepted(program.vectorTable(), program.vectorProblem());
    int size = 2 * Block.SIZE + program.payload().length;
    if (size > SPI_FLASH.size()) {
      throw refusal(
          "its image would be "
              + Words.amount(size - SPI_FLASH.size(), "byte")
              + " over the limit of 4 MiB; the bytes for RAM follow those in the flash, so leave"
              + " room for them at its end");
    }
    byte[] descriptor = Descriptor.write(new Descriptor.Region(1, size / Block.SIZE - 1));
    return ByteBuffer.allocate(size).put(descriptor).put(Header.seal(program, keys)).array();
  }

  private void requireLoadable(Segment segment) {
    if (segment.address() == segments.get(0).address() && Descriptor.begins(segment.bytes())) {
      throw refusal(PACKED);
    }
    if (ROM.contains(segment.address())) {
      throw refusal(
          "is linked for the ROM, where no boot image can load; "
              + (keys == null ? RELINK : "link it " + FOR_RAM));
    }
    if (BUFFER_RAM.contains(segment.address())) {
      throw refusal(
          "segment "
              + segment
              + " is in buffer RAM, which the boot ROM does not load; have start-up code copy it"
              + " there from code RAM, or mark it NOLOAD");
    }
    if (keys != null && Arrangement.inFlash(segment)) {
      throw refusal(
          "segment "
              + segment
              + " is in the SPI flash, but secure mode has no execute-in-place; link it "
              + FOR_RAM);
    }
  }

  private int vectorTable() {
    Segment lowest = segments.get(0);
    Segment inFlash = segments.stream().filter(Arrangement::inFlash).findFirst().orElse(lowest);
    Segment first = opensWithStack(lowest) && !opensWithStack(inFlash) ? lowest : inFlash;
    if (DATA_RAM.contains(first.address())) {
      throw refusal("has nothing in code RAM or the flash, and so no vector table; " + RELINK);
    }
    if (Arrangement.inFlash(inFlash) && inFlash.address() < Arrangement.PAYLOAD) {
      throw refusal(
          "segment " + inFlash + " is where the image has its descriptor and header; " + RELINK);
    }
    return first.address();
  }

  private static boolean opensWithStack(Segment segment) {
    return !DATA_RAM.contains(segment.address())
        && segment.bytes().length >= Vectors.SIZE
        && Vectors.at(segment.bytes(), 0).hasStack();
  }

  private byte[] plain() {
    Segment first = segments.get(0);
    if (!Arrangement.inFlash(first)) {
      throw refusal(
          "starts at 0x60000000, so it is a plain flash image, which cannot load segment "
              + first
              + " into RAM; "
              + RELINK);
    }
    byte[] flash = Arrangement.plain(segments);
    requireAccepted(
        SPI_FLASH.base(), Vectors.at(flash, 0).problem(firmware::supplies, "none of its code"));
    return flash;
  }

  private void requireAccepted(int table, Optional<String> problem) {
    if (problem.isPresent()) {
      throw refusal(
          "the boot ROM could not start from the vector table at "
              + hex(table)
              + ": "
              + problem.get()
              + "; start the firmware with its vector table, and "
              + (keys == null ? RELINK : "link it " + FOR_RAM));
    }
  }

  private ImageException refusal(String problem) {
    return new ImageException(firmware.name() + ": " + problem);
  }
}
