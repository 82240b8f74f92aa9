package dev.sec2410.scenario;

import dev.sec2410.internal.soc.text.YamlNode;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** A user's regular expression, whose searches end even if it backtracks without bound. */
record LinePattern(Pattern pattern, YamlNode node) {
  static final Form<LinePattern> FORM =
      Form.TEXT.withNode((text, node) -> new LinePattern(compile(text), node));

  private static final int LONGEST = 10_000;

  /** 200 looks at each character of the longest console. It is a count, so every host agrees. */
  private static final long MOST_LOOKS = 200_000_000;

  private static Pattern compile(String text) {
    if (text.length() > LONGEST) {
      throw new IllegalArgumentException("a regular expression has at most 10,000 characters");
    }
    try {
      return Pattern.compile(text);
    } catch (PatternSyntaxException error) {
      throw new IllegalArgumentException(
          "this is no regular expression: " + error.getDescription(), error);
    }
  }

  /** Says whether it is found in a line. All the lines of one search share its limit. */
  Predicate<String> newSearch() {
    return new Search()::isFoundIn;
  }

  private final class Search implements CharSequence {
    private String line = "";
    private long looks;

    boolean isFoundIn(String next) {
      line = next;
      try {
        return pattern.matcher(this).find();
      } catch (StackOverflowError tooDeep) {
        throw node.error(
            "the regular expression repeats a group too often for Java's stack; write such as"
                + " [ab]* in place of (a|b)*");
      }
    }

    @Override
    public char charAt(int index) {
      if (++looks > MOST_LOOKS) {
        throw node.error(
            "the regular expression backtracks past the limit of 200,000,000 steps; begin it with"
                + " ^ or plain text, and repeat no group that itself repeats");
      }
      return line.charAt(index);
    }

    @Override
    public int length() {
      return line.length();
    }

    @Override
    public CharSequence subSequence(int start, int end) {
      return line.subSequence(start, end);
    }

    @Override
    public String toString() {
      return line;
    }
  }
}
