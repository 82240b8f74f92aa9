package dev.sec2410.internal.core.image;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A recognised image format. Damaged files are recognised too, so that none passes for raw. */
record Format(Kind kind, Charset charset) {
  /** The formats that carry their own addresses. */
  enum Kind {
    ELF,
    INTEL_HEX,
    S_RECORD
  }

  private static final byte[] ELF_MAGIC = {0x7F, 'E', 'L', 'F'};
  private static final int HEAD_BYTES = 8192;
  private static final List<Charset> CHARSETS =
      List.of(UTF_8, UTF_16LE, UTF_16BE, Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"));
  private static final Pattern RECORD =
      Pattern.compile("(?m)^[\\h\\uFEFF\"]*+(:|[Ss]\\d)\\p{XDigit}{8}");
  private static final Pattern RECORD_START =
      Pattern.compile("[\\s\\uFEFF]*+(:|[Ss]\\d)\\p{XDigit}{2}");

  static Optional<Format> of(byte[] content) {
    int compared = Math.min(content.length, ELF_MAGIC.length);
    if (compared > 1 && Arrays.equals(content, 0, compared, ELF_MAGIC, 0, compared)) {
      return Optional.of(new Format(Kind.ELF, UTF_8));
    }
    for (Charset charset : CHARSETS) {
      String head = new String(content, 0, Math.min(content.length, HEAD_BYTES), charset);
      Optional<String> mark = recordMark(head);
      if (mark.isPresent()) {
        return Optional.of(
            new Format(mark.get().equals(":") ? Kind.INTEL_HEX : Kind.S_RECORD, charset));
      }
    }
    return Optional.empty();
  }

  /** A vector table may begin with ':' or 'S', but does not go on as text. */
  private static Optional<String> recordMark(String head) {
    long binary = countBinary(head);
    Matcher line = RECORD.matcher(head);
    boolean mostlyText = binary * 20 <= head.length();
    if (line.find() && (mostlyText || countBinary(head.substring(0, line.start())) == 0)) {
      return Optional.of(line.group(1));
    }
    Matcher start = RECORD_START.matcher(head);
    return binary == 0 && start.lookingAt() ? Optional.of(start.group(1)) : Optional.empty();
  }

  private static long countBinary(String text) {
    return text.chars().filter(c -> (c < ' ' || c > '~') && !RecordLines.isBlank(c)).count();
  }

  /** Whether the content is a text format from its first byte to its last. */
  boolean isWhollyText(byte[] content) {
    return kind != Kind.ELF && countBinary(new String(content, charset)) == 0;
  }

  String description() {
    return switch (kind) {
      case ELF -> "an ELF file";
      case INTEL_HEX -> "an Intel HEX file";
      case S_RECORD -> "an S-record file";
    };
  }

  Image read(String name, byte[] content, Allowance allowance) {
    return switch (kind) {
      case ELF -> ElfReader.read(name, content, allowance);
      case INTEL_HEX ->
          new IntelHexReader(name, new RecordLines(name, content, charset), allowance).read();
      case S_RECORD ->
          new SRecordReader(name, new RecordLines(name, content, charset), allowance).read();
    };
  }
}
