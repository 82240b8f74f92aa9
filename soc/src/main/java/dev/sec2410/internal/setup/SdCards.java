package dev.sec2410.internal.setup;

import dev.sec2410.SdCard;
import dev.sec2410.internal.soc.text.Durations;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** SD cards as users name them, such as {@code disk.img,type=emmc} or {@code blank:64MiB}. */
public final class SdCards {
  public static final List<String> TYPES = words(SdCard.Type.values());
  public static final List<String> LATENCIES = words(SdCard.Latency.values());

  private static final int LONGEST_TEXT = 4096;
  private static final String BLANK = "blank:";
  private static final Pattern OPTION = Pattern.compile("[\\w-]*(=.*)?");
  private static final Pattern SIZE = Pattern.compile("([0-9]{1,15}) ?(?:([KMGT])(?:iB)?)?");

  private SdCards() {}

  private static List<String> words(Enum<?>[] constants) {
    return Stream.of(constants)
        .map(constant -> constant.name().toLowerCase(Locale.ROOT).replace('_', '-'))
        .toList();
  }

  private static String constant(String word) {
    return word.toUpperCase(Locale.ROOT).replace('-', '_');
  }

  /** A card and its options. A file whose own name has a comma in it is taken as it is. */
  public static SdCard parse(String text, Function<String, Path> paths) {
    if (text.length() > LONGEST_TEXT) {
      throw new IllegalArgumentException("a card and its options have at most 4,096 characters");
    }
    int comma = text.lastIndexOf(',');
    boolean endsInOption = comma > 0 && OPTION.matcher(text.substring(comma + 1).strip()).matches();
    if (endsInOption && (text.startsWith(BLANK) || !Files.exists(paths.apply(text)))) {
      return with(parse(text.substring(0, comma), paths), text.substring(comma + 1).strip());
    } else if (text.startsWith(BLANK)) {
      return SdCard.blank(size(text.substring(BLANK.length())));
    }
    return text.equals("sdio") ? SdCard.sdio() : SdCard.image(paths.apply(text));
  }

  private static SdCard with(SdCard card, String option) {
    String[] sides = option.split("=", 2);
    if (option.equals("write-through")) {
      return card.withWriteThrough();
    } else if (option.equals("write-protected")) {
      return card.withWriteProtection();
    } else if (sides.length == 2 && sides[0].equals("type")) {
      return withType(card, sides[1]);
    } else if (sides.length == 2 && LATENCIES.contains(sides[0])) {
      return withLatency(card, sides[0], Durations.parse(sides[1]));
    }
    throw new IllegalArgumentException(
        "'"
            + option
            + "' is no option of an SD card; they are write-through, write-protected, type=TYPE, "
            + String.join("=TIME, ", LATENCIES)
            + "=TIME");
  }

  public static SdCard withType(SdCard card, String type) {
    if (!TYPES.contains(type)) {
      throw new IllegalArgumentException(
          "there is no card type '" + type + "'; they are " + String.join(", ", TYPES));
    }
    return card.withType(SdCard.Type.valueOf(constant(type)));
  }

  public static SdCard withLatency(SdCard card, String latency, Duration time) {
    return card.withLatency(SdCard.Latency.valueOf(constant(latency)), time);
  }

  /** Bytes, or such as {@code 64MiB} or {@code 64M}. */
  public static long size(String text) {
    Matcher size = SIZE.matcher(text);
    if (size.matches()) {
      int shift = size.group(2) == null ? 0 : 10 * (1 + "KMGT".indexOf(size.group(2)));
      long count = Long.parseLong(size.group(1));
      if (count <= Long.MAX_VALUE >> shift) {
        return count << shift;
      }
    }
    throw new IllegalArgumentException("'" + text + "' is not a size such as 64MiB or 8GiB");
  }
}
