package dev.sec2410.scenario;

import dev.sec2410.Sec2410;
import dev.sec2410.internal.soc.text.YamlNode;

/** A number, or a name that stands for its address. */
record Operand(YamlNode node) {
  static final Form<Operand> FORM =
      new Form<>(
          Schema.type("integer", "string").with("pattern", "^\\S+$"),
          node -> {
            if (!Form.TEXT.read(node).matches("\\S+")) {
              throw node.error(
                  "a number or a symbol belongs here; bytes are { bytes: 01 02 }, and text is {"
                      + " text: abc }");
            }
            return new Operand(node);
          });

  int value(Sec2410 chip, int size) {
    return node.as(
        text -> {
          long value = Form.isInteger(text) ? Form.integer(text) : chip.addressOf(text);
          Range.requireFits(value, size);
          return (int) value;
        });
  }
}
