package dev.sec2410.internal.core.image;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Reads firmware images, telling the format from the content. Any input gives an {@link Image} or
 * an {@link ImageException}.
 */
public final class Images {
  private Images() {}

  /** Reads an ELF, Intel HEX or S-record file. */
  public static Image read(Path file) {
    return parse(file.toString(), ImageFile.read(file));
  }

  /** Reads a raw binary, and refuses a file that has addresses of its own. */
  public static Image readRaw(Path file, int address) {
    String name = file.toString();
    byte[] content = ImageFile.read(file);
    Optional<Format> format = Format.of(content);
    if (format.isPresent()) {
      throw new ImageException(
          name,
          "is " + format.get().description() + ", which has its own addresses; drop the address");
    }
    return raw(name, address, content);
  }

  /**
   * Reads any format; the file is raw only if it does not even look like one of the others.
   *
   * @param wholeSizes a file of such a size is a saved memory, and raw whatever firmware has stored
   *     at its start, unless all of it is text
   */
  public static Image readOrRaw(Path file, int rawAddress, int... wholeSizes) {
    String name = file.toString();
    byte[] content = ImageFile.read(file);
    boolean whole = Arrays.stream(wholeSizes).anyMatch(size -> size == content.length);
    return Format.of(content)
        .filter(format -> !whole || format.isWhollyText(content))
        .map(format -> format.read(name, content))
        .orElseGet(() -> raw(name, rawAddress, content));
  }

  /** Reads an ELF file that is wanted for its symbols, and so must have some. */
  public static Image readSymbols(Path file) {
    String name = file.toString();
    byte[] content = ImageFile.read(file);
    if (Format.of(content).filter(format -> format.kind() == Format.Kind.ELF).isEmpty()) {
      throw new ImageException(
          name, "is not an ELF file, so it has no symbols; give the one that the linker wrote");
    }
    Image image = ElfReader.read(name, content);
    if (image.symbols().isEmpty()) {
      throw new ImageException(name, "is stripped, so it has no symbols; give one that is not");
    }
    return image;
  }

  /** As {@link #read}, from memory. */
  public static Image parse(String name, byte[] content) {
    ImageFile.checkSize(name, content.length);
    return Format.of(content)
        .orElseThrow(
            () ->
                new ImageException(
                    name,
                    "is not an ELF, Intel HEX or S-record file; give a raw binary as FILE@ADDRESS"))
        .read(name, content);
  }

  /** A copy of these bytes at this address, whatever they look like. */
  public static Image raw(String name, int address, byte[] content) {
    ImageFile.checkSize(name, content.length);
    long start = Integer.toUnsignedLong(address);
    if (start + content.length > Pieces.ADDRESS_SPACE) {
      throw new ImageException(name, Pieces.wrapProblem(start, content.length));
    }
    return new Image(name, List.of(new Segment(address, content.clone())), Symbols.NONE);
  }
}
