package dev.sec2410.internal.soc.boot;

import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.soc.InputFiles;
import dev.sec2410.internal.soc.text.Texts;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a key in hexadecimal. No error quotes any of the file. */
public final class KeyFile {
  private static final String SEPARATORS = "\\h\\v:,\\-";
  private static final Pattern WORD = Pattern.compile("(?:0[xX])?([^" + SEPARATORS + "]+)");
  private static final Pattern KEY = Pattern.compile("[\\p{XDigit}xX" + SEPARATORS + "]{32,}");
  private static final String HINT = "; 'openssl rand -hex 16' makes one";

  private KeyFile() {}

  /** Reads the key that messages call by this name. */
  public static byte[] read(Path file, String name) {
    if (!Files.exists(file) && KEY.matcher(file.toString()).matches()) {
      throw new IllegalArgumentException(
          "there is no file for the "
              + name
              + ", and its name looks like a key; save the key in a file, and name that");
    }
    String text = Texts.decode(InputFiles.read(file, 1));
    String subject = file + ": ";
    StringBuilder digits = new StringBuilder();
    List<String> lines = text.lines().toList();
    String oddGroup = "";
    for (int line = 0; line < lines.size(); line++) {
      Matcher word = WORD.matcher(lines.get(line));
      while (word.find()) {
        for (int i = word.start(1); i < word.end(); i++) {
          if (!HexFormat.isHexDigit(lines.get(line).charAt(i))) {
            throw new IllegalArgumentException(
                subject
                    + place(line, i)
                    + "this is no hexadecimal digit, and the file must hold only the "
                    + name
                    + " as hexadecimal text"
                    + HINT);
          }
        }
        if (oddGroup.isEmpty() && word.group(1).length() % 2 != 0) {
          oddGroup = place(line, word.start());
        }
        digits.append(word.group(1));
      }
    }
    if (digits.length() % 2 != 0 || !Keys.isSize(digits.length() / 2)) {
      throw new IllegalArgumentException(
          subject
              + "it has "
              + Words.amount(digits.length(), "hexadecimal digit")
              + ", and the "
              + name
              + " needs 32, 48 or 64"
              + HINT);
    }
    if (!oddGroup.isEmpty()) {
      throw new IllegalArgumentException(
          subject + oddGroup + "this group has an odd number of digits; write each byte as two");
    }
    return HexFormat.of().parseHex(digits);
  }

  private static String place(int line, int column) {
    return "line " + (line + 1) + ", column " + (column + 1) + ": ";
  }
}
