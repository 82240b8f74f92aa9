package dev.sec2410.internal.soc.report;

import dev.sec2410.internal.soc.text.Texts;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;

/** JSON without a {@code <}, so that no text in it can end a script element or open a comment. */
record Json(String text) {
  /** Names and values in turn. A value is a text, number, truth value, list or {@code Json}. */
  static Json object(Object... members) {
    StringJoiner text = new StringJoiner(",", "{", "}");
    for (int i = 0; i < members.length; i += 2) {
      text.add(write(members[i]) + ":" + write(members[i + 1]));
    }
    return new Json(text.toString());
  }

  static Json array(Object... values) {
    return new Json(write(Arrays.asList(values)));
  }

  private static String write(Object value) {
    if (value instanceof String text) {
      return Texts.quoteAsJson(Printable.of(text)).replace("<", "\\u003c");
    } else if (value instanceof List<?> list) {
      StringJoiner text = new StringJoiner(",", "[", "]");
      list.forEach(each -> text.add(write(each)));
      return text.toString();
    } else if (value instanceof Json json) {
      return json.text;
    } else if (value instanceof Number || value instanceof Boolean) {
      return value.toString();
    }
    throw new IllegalArgumentException("JSON has no " + value.getClass());
  }
}
