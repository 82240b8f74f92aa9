package dev.sec2410.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sec2410.Diagnostic;
import dev.sec2410.RunResult;
import dev.sec2410.Sec2410;
import java.util.HexFormat;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.StringJoiner;

/** The file of {@code --report}. */
final class JsonReport {
  private JsonReport() {}

  static byte[] of(Verdict verdict, Sec2410 chip) {
    StringJoiner diagnostics = new StringJoiner(",\n    ", "[\n    ", "\n  ]").setEmptyValue("[]");
    for (Diagnostic each : chip.diagnostics()) {
      diagnostics.add(
          "{\"name\": "
              + quote(each.name())
              + ", \"cycle\": "
              + each.cycle()
              + ", \"count\": "
              + each.count()
              + ", \"message\": "
              + quote(each.message())
              + "}");
    }
    OptionalInt own = chip.result().map(RunResult::exitStatus).orElse(OptionalInt.empty());
    return new StringJoiner(",\n  ", "{\n  ", "\n}\n")
        .add("\"outcome\": " + quote(verdict.outcome().name().toLowerCase(Locale.ROOT)))
        .add("\"exitCode\": " + verdict.exitCode())
        .add("\"firmwareStatus\": " + (own.isPresent() ? String.valueOf(own.getAsInt()) : "null"))
        .add("\"cycles\": " + chip.cycles())
        .add("\"instructions\": " + chip.instructions())
        .add("\"message\": " + quote(verdict.message()))
        .add("\"diagnostics\": " + diagnostics)
        .toString()
        .getBytes(UTF_8);
  }

  static String quote(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '"' || c == '\\') {
        quoted.append('\\').append(c);
      } else if (c == '\n') {
        quoted.append("\\n");
      } else if (c < ' ' || c > '~') {
        quoted.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        quoted.append(c);
      }
    }
    return quoted.append('"').toString();
  }
}
