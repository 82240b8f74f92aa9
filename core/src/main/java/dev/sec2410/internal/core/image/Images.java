package dev.sec2410.internal.core.image;

import dev.sec2410.internal.core.image.Allowance.Limit;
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

  /** Reads an ELF, Intel HEX or S-record file by itself. */
  public static Image read(Path file) {
    return read(file, new Allowance());
  }

  /** Reads an ELF, Intel HEX or S-record file. */
  public static Image read(Path file, Allowance allowance) {
    return parse(file.toString(), ImageFile.read(file, allowance), allowance);
  }

  /** Reads a raw binary, and refuses a file that has addresses of its own. */
  public static Image readRaw(Path file, int address, Allowance allowance) {
    String name = file.toString();
    byte[] content = ImageFile.read(file, allowance);
    Optional<Format> format = Format.of(content);
    if (format.isPresent()) {
      throw new ImageException(
          name,
          "is " + format.get().description() + ", which has its own addresses; drop the address");
    }
    refuse(name, Foreign.explainPointer(content));
    return keep(name, address, content, allowance);
  }

  /**
   * Reads any format; the file is raw only if it does not even look like one of the others.
   *
   * @param wholeSizes a file of such a size is a saved memory, and raw whatever firmware has stored
   *     at its start, unless all of it is text
   */
  public static Image readOrRaw(Path file, int rawAddress, Allowance allowance, int... wholeSizes) {
    String name = file.toString();
    byte[] content = ImageFile.read(file, allowance);
    boolean whole = Arrays.stream(wholeSizes).anyMatch(size -> size == content.length);
    if (!whole) {
      refuse(name, Foreign.explain(content));
    }
    return Format.of(content)
        .filter(format -> !whole || format.isWhollyText(content))
        .map(format -> format.read(name, content, allowance))
        .orElseGet(() -> keep(name, rawAddress, content, allowance));
  }

  /** Reads an ELF file that is wanted for its symbols, and so must have some. */
  public static Image readSymbols(Path file, Allowance allowance) {
    String name = file.toString();
    byte[] content = ImageFile.read(file, allowance);
    refuse(name, Foreign.explain(content));
    if (Format.of(content).filter(format -> format.kind() == Format.Kind.ELF).isEmpty()) {
      throw new ImageException(
          name, "is not an ELF file, so it has no symbols; give the one that the linker wrote");
    }
    Image image = ElfReader.read(name, content, allowance);
    if (image.symbols().isEmpty()) {
      throw new ImageException(name, "is stripped, so it has no symbols; give one that is not");
    }
    return image;
  }

  /** Such as "an Intel HEX file", for the start of a file that has addresses of its own. */
  public static Optional<String> formatOf(byte[] start) {
    return Format.of(start).map(Format::description);
  }

  /** As {@link #read}, from memory. */
  public static Image parse(String name, byte[] content) {
    Allowance allowance = new Allowance();
    ImageFile.checkSize(name, content.length, allowance);
    return parse(name, content, allowance);
  }

  private static Image parse(String name, byte[] content, Allowance allowance) {
    refuse(name, Foreign.explain(content));
    return Format.of(content)
        .orElseThrow(
            () ->
                new ImageException(
                    name,
                    "is not an ELF, Intel HEX or S-record file; give a raw binary as FILE@ADDRESS"))
        .read(name, content, allowance);
  }

  /** A copy of these bytes at this address, whatever they look like. */
  public static Image raw(String name, int address, byte[] content) {
    Allowance allowance = new Allowance();
    ImageFile.checkSize(name, content.length, allowance);
    return keep(name, address, content.clone(), allowance);
  }

  private static Image keep(String name, int address, byte[] content, Allowance allowance) {
    allowance.spend(
        Limit.LOADED_BYTES, content.length, name, () -> "loads " + Phrases.bytes(content.length));
    long start = Integer.toUnsignedLong(address);
    if (start + content.length > Pieces.ADDRESS_SPACE) {
      throw new ImageException(name, Pieces.wrapProblem(start, content.length));
    }
    return new Image(name, List.of(new Segment(address, content)), Symbols.NONE);
  }

  private static void refuse(String name, Optional<String> problem) {
    if (problem.isPresent()) {
      throw new ImageException(name, problem.get());
    }
  }
}
