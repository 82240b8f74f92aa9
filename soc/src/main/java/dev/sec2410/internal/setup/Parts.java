package dev.sec2410.internal.setup;

import dev.sec2410.Sec2410Builder;
import dev.sec2410.VirtualCard;
import dev.sec2410.internal.soc.text.Numbers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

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

  /** Adds FILE or FILE@ADDRESS. A file whose own name has an @ in it is taken as it is. */
  public static Sec2410Builder addImage(
      Sec2410Builder builder, String image, Function<String, Path> paths) {
    int at = image.lastIndexOf('@');
    Path whole = paths.apply(image);
    if (at <= 0 || Files.exists(whole)) {
      return builder.firmware(whole);
    }
    Path file = paths.apply(image.substring(0, at));
    String address = image.substring(at + 1);
    return Numbers.isNumber(address) || Files.isRegularFile(file)
        ? builder.firmware(file, address(address, image))
        : builder.firmware(whole);
  }

  private static int address(String text, String image) {
    try {
      return (int) Numbers.ofBits(text, 32);
    } catch (IllegalArgumentException refusal) {
      throw new IllegalArgumentException(image + ": " + refusal.getMessage(), refusal);
    }
  }
}
