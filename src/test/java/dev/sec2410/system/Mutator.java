package dev.sec2410.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Damages a parser's input, the same way in every run with the same {@code -Dmutants.seed}. */
final class Mutator {
  private static final int[] EDGE_WORDS = {
    0, 1, 2, 0x7F, 0x80, 0xFF, 0x7FFF, 0xFFFF, 0x1_0000, 0x0300_0000, 0x7FFF_FFFF, 0x8000_0000, -1
  };
  private static final String[] EDGE_TOKENS =
      ("|0|-1|0x|1e9|2147483648|4294967296|9223372036854775807|99999999999999999999|NaN|null|~|true"
              + "|[|]|{|}|[]|{}|:|,|-|\"|'|\\|#|&a|*a|!!x|..|%s|(|\t|\n|\0|\u00E9|\uD83D\uDE00")
          .split("\\|");
  private static final Pattern TOKEN = Pattern.compile("\\w+|\\S");

  private final Random random = new Random(Long.getLong("mutants.seed", 2410));

  /** How many mutants a test tries: its usual number, times {@code -Dmutants.scale}. */
  static int rounds(int usual) {
    return usual * Integer.getInteger("mutants.scale", 1);
  }

  int below(int bound) {
    return random.nextInt(bound);
  }

  /** A few bits, bytes or words changed, or a stretch cut out, repeated or cut off. */
  byte[] mutate(byte[] original) {
    byte[] bytes = original.clone();
    for (int edits = 1 + below(3); edits > 0 && bytes.length > 0; edits--) {
      int at = below(bytes.length);
      int end = Math.min(bytes.length, at + 1 + below(16));
      switch (below(12)) {
        case 0 -> bytes = Arrays.copyOf(bytes, at);
        case 1 -> bytes = join(bytes, at, end);
        case 2 -> bytes = join(bytes, end, at);
        case 3, 4, 5 -> bytes[at] ^= (byte) (1 << below(8));
        case 6, 7, 8 -> bytes[at] = (byte) below(256);
        default -> putEdgeWord(bytes, at);
      }
    }
    return bytes;
  }

  /** Mostly whole words and marks are replaced, so that a mutant gets past the syntax. */
  String mutate(String original) {
    if (below(8) == 0) {
      return new String(mutate(original.getBytes(UTF_8)), UTF_8);
    }
    String text = original;
    for (int edits = 1 + below(2); edits > 0; edits--) {
      List<MatchResult> tokens = TOKEN.matcher(text).results().toList();
      if (!tokens.isEmpty()) {
        MatchResult victim = tokens.get(below(tokens.size()));
        String other =
            random.nextBoolean()
                ? EDGE_TOKENS[below(EDGE_TOKENS.length)]
                : tokens.get(below(tokens.size())).group();
        text = text.substring(0, victim.start()) + other + text.substring(victim.end());
      }
    }
    return text;
  }

  private void putEdgeWord(byte[] bytes, int at) {
    ByteOrder order = random.nextBoolean() ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    int word = EDGE_WORDS[below(EDGE_WORDS.length)];
    byte[] edge = ByteBuffer.allocate(4).order(order).putInt(word).array();
    int aligned = random.nextBoolean() ? at & ~3 : at;
    System.arraycopy(edge, 0, bytes, aligned, Math.min(4, bytes.length - aligned));
  }

  /** What comes before one place, and then what comes from another. */
  private static byte[] join(byte[] bytes, int before, int from) {
    byte[] joined = Arrays.copyOf(bytes, before + bytes.length - from);
    System.arraycopy(bytes, from, joined, before, bytes.length - from);
    return joined;
  }
}
