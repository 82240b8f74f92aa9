package dev.sec2410.internal.setup;

import dev.sec2410.BootImage;
import dev.sec2410.BootKeys;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.VirtualCard;
import dev.sec2410.internal.soc.boot.Medium;
import dev.sec2410.internal.soc.text.Numbers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The parts of a chip as users name them. Each method takes the way from a name to its file. */
public final class Parts {
  public static final List<String> CARDS = List.of("t0", "t1", "sle4442", "mute");

  private Parts() {}

  /** A built-in card, or that of a file. */
  public static Supplier<VirtualCard> card(String name, Function<String, Path> paths) {
    return switch (name) {
      case "t0" -> VirtualCard::t0;
      case "t1" -> VirtualCard::t1;
      case "sle4442" -> VirtualCard::sle4442;
      case "mute" -> VirtualCard::mute;
      default -> {
        Path file = paths.apply(name);
        if (Files.notExists(file)) {
          throw new IllegalArgumentException(
              file + ": there is no such file; the built-in cards are t0, t1, sle4442 and mute");
        }
        VirtualCard card = VirtualCard.read(file);
        yield () -> card;
      }
    };
  }

  /** Adds FILE or FILE@ADDRESS. */
  public static Sec2410Builder addImage(
      Sec2410Builder builder, String image, Function<String, Path> paths) {
    return withImage(image, paths, file -> builder.firmware(unpacked(file)), builder::firmware);
  }

  private static Path unpacked(Path file) {
    if (Medium.isPacked(file)) {
      throw new IllegalArgumentException(
          file
              + ": it is a packed boot image, which the boot ROM reads from a medium; give it as"
              + " --spi or --sd1, or in a scenario as spi or sd1");
    }
    return file;
  }

  /** Packs FILE or FILE@ADDRESS, as a secure image if there are keys. */
  public static BootImage pack(
      String image, @Nullable BootKeys keys, Function<String, Path> paths) {
    if (keys == null) {
      return withImage(image, paths, BootImage::pack, BootImage::pack);
    }
    return withImage(
        image,
        paths,
        file -> BootImage.pack(file, keys),
        (file, address) -> BootImage.pack(file, address, keys));
  }

  /** A file whose own name has an @ in it is taken as it is. */
  private static <T> T withImage(
      String image,
      Function<String, Path> paths,
      Function<Path, T> withAddresses,
      BiFunction<Path, Integer, T> raw) {
    int at = image.lastIndexOf('@');
    Path whole = paths.apply(image);
    if (at <= 0 || Files.exists(whole)) {
      return withAddresses.apply(whole);
    }
    Path file = paths.apply(image.substring(0, at));
    String address = image.substring(at + 1);
    return Numbers.isNumber(address) || Files.isRegularFile(file)
        ? raw.apply(file, address(address, image))
        : withAddresses.apply(whole);
  }

  private static int address(String text, String image) {
    try {
      return (int) Numbers.ofBits(text, 32);
    } catch (IllegalArgumentException refusal) {
      throw new IllegalArgumentException(image + ": " + refusal.getMessage(), refusal);
    }
  }
}
