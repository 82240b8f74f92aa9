package dev.sec2410.internal.core.image;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Recognises the files that people give in place of an image or a snapshot. */
public final class Foreign {
  private record Kind(Pattern start, String explanation) {
    Kind(String start, String explanation) {
      this(Pattern.compile(start), explanation);
    }
  }

  /** As many of a file's first bytes as tell its kind. */
  public static final int HEAD_BYTES = 64;

  private static final String UNPACK = "; unpack it first";
  private static final Kind POINTER =
      new Kind(
          "version https://git-lfs\\.",
          "is a Git LFS pointer, not the file itself; fetch that with 'git lfs pull'");

  /** No vector table starts like any of these. */
  private static final List<Kind> KINDS =
      List.of(
          POINTER,
          new Kind("\\x1F\\x8B\\x08", "is compressed with gzip" + UNPACK),
          new Kind("BZh[1-9]1AY&SY", "is compressed with bzip2" + UNPACK),
          new Kind("\\xFD7zXZ\\x00", "is compressed with xz" + UNPACK),
          new Kind("\\x28\\xB5\\x2F\\xFD", "is compressed with zstd" + UNPACK),
          new Kind("PK\\x03\\x04", "is a zip archive" + UNPACK),
          new Kind("7z\\xBC\\xAF\\x27\\x1C", "is a 7z archive" + UNPACK),
          new Kind("!<(arch|thin)>\\n", "is a library of object files; link it first"),
          new Kind("BC\\xC0\\xDE", "is an object file of LLVM bitcode; link it first"),
          new Kind("UF2\\nWQ\\]\\x9E", "is a UF2 file; give the file that it was made from"),
          new Kind("MZ[\\x78\\x90]\\x00[\\x01\\x03]\\x00", "is a Windows program"),
          new Kind("\\xCF\\xFA\\xED\\xFE[\\x07\\x0C]\\x00\\x00\\x01", "is a macOS program"),
          new Kind(
              "\\xFF\\xFE\\x7F\\x00E\\x00L\\x00F\\x00",
              "is an ELF file that was saved as text, as PowerShell's > does; copy it again"),
          new Kind("(?i)\\s*<(!doctype )?html", "is a web page; download the file itself"));

  private Foreign() {}

  /** Such as "is a zip archive; unpack it first". */
  public static Optional<String> explain(byte[] content) {
    return explain(content, KINDS);
  }

  /** As {@link #explain(byte[])}. A file that cannot be read is left for its reader to refuse. */
  public static Optional<String> explain(Path regularFile) {
    try (InputStream in = Files.newInputStream(regularFile)) {
      return explain(in.readNBytes(HEAD_BYTES));
    } catch (IOException unreadable) {
      return Optional.empty();
    }
  }

  private static Optional<String> explain(byte[] content, List<Kind> kinds) {
    String head = new String(content, 0, Math.min(content.length, HEAD_BYTES), ISO_8859_1);
    return kinds.stream()
        .filter(kind -> kind.start().matcher(head).lookingAt())
        .map(Kind::explanation)
        .findFirst();
  }

  /** The one kind that nobody means as data. */
  static Optional<String> explainPointer(byte[] content) {
    return explain(content, List.of(POINTER));
  }
}
