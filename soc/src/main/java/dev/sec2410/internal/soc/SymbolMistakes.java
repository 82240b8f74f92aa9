package dev.sec2410.internal.soc;

import dev.sec2410.internal.core.image.Symbols;
import dev.sec2410.internal.soc.text.Texts;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Says why a name is no symbol, where it is one that C or a debugger would have understood. */
final class SymbolMistakes {
  private static final Pattern SOURCE_LINE = Pattern.compile(".+\\.\\w+:[0-9]+");
  private static final Pattern REGISTER = Pattern.compile("([A-Z][A-Z0-9_]*)->([A-Z][A-Z0-9_]*)");
  private static final Pattern PART = Pattern.compile("([A-Za-z_]\\w*)(\\.[A-Za-z_]|\\[|->).*");
  private static final Pattern EXPRESSION = Pattern.compile("[&*].+|\\w+ *[-+(].*");

  private SymbolMistakes() {}

  /** A better refusal, or else the one that the symbols gave. */
  static IllegalArgumentException explain(
      String name, Firmware firmware, IllegalArgumentException refusal) {
    if (!String.valueOf(refusal.getMessage()).startsWith("no symbol")) {
      return refusal;
    }
    return cause(name, firmware)
        .map(cause -> Texts.brief("no symbol '" + name + "': " + cause))
        .map(message -> new IllegalArgumentException(message, refusal))
        .orElse(refusal);
  }

  private static Optional<String> cause(String name, Firmware firmware) {
    Matcher register = REGISTER.matcher(name);
    Matcher part = PART.matcher(name);
    if (register.matches()) {
      return Optional.of("name a register as " + register.group(1) + "." + register.group(2));
    } else if (firmware.described().isEmpty()) {
      return Optional.of("the chip was given no firmware");
    } else if (firmware.symbols().isEmpty()) {
      return Optional.empty();
    } else if (SOURCE_LINE.matcher(name).matches()) {
      return Optional.of(
          "a source line has none; give a function and an offset, such as main+0x12, which GDB's"
              + " 'info line' tells");
    } else if (part.matches()) {
      return ofPart(part.group(1), part.group(2).equals("->"), firmware.symbols());
    }
    return Optional.of("a place is a name, or a name and a number of bytes such as buffer+4")
        .filter(advice -> EXPRESSION.matcher(name).matches());
  }

  /** A function's name with a suffix is a compiler's copy of it, such as {@code crc.part.0}. */
  private static Optional<String> ofPart(String whole, boolean throughPointer, Symbols symbols) {
    try {
      if (symbols.require(whole).function()) {
        return Optional.empty();
      }
    } catch (IllegalArgumentException unknown) {
      return Optional.of("there is " + unknown.getMessage())
          .filter(cause -> cause.startsWith("there is no"));
    }
    return Optional.of(
        throughPointer
            ? "a pointer is not followed; read " + whole + ", and add the member's offset to that"
            : "a member or an element has none; write " + whole + "+N, with its offset in bytes");
  }
}
