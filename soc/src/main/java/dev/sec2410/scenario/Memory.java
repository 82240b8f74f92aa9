package dev.sec2410.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sec2410.Sec2410;
import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.smartcard.iso.Hex;
import dev.sec2410.internal.soc.text.YamlNode;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** The values of the step {@code write} and of the expectation {@code memory}. */
final class Memory {
  private static final Key<Integer> SIZE =
      new Key<>(
          "size",
          new Form<>(
              Schema.among(List.of(1, 2, 4)),
              node -> Integer.valueOf(node.word(List.of("1", "2", "4")))),
          "The number's width in bytes; by default the variable's own, or 4");
  private static final Key<String> TEXT =
      new Key<>("text", Form.TEXT, "Text in UTF-8, without a final NUL");
  private static final Key<byte[]> BYTES =
      new Key<>("bytes", BytePattern.BYTES, "Hexadecimal bytes");
  private static final Key<Operand> VALUE =
      new Key<>("value", Operand.FORM, "A number, or a symbol for its address");
  private static final Key<BytePattern> PATTERN =
      new Key<>("bytes", BytePattern.FORM, "Hexadecimal bytes, in which x is any digit");
  private static final Key<Long> MASK = new Key<>("mask", Form.COUNT, "The bits that count");
  private static final Range.Keys RANGE = Range.Keys.of(Form.INTEGER);

  static final Form<Action> WRITES =
      Operand.FORM
          .map(value -> writeNumber(value, Optional.empty()))
          .orMapping(Fields.form(List.of(BYTES, TEXT, VALUE, SIZE), List.of(), Memory::write))
          .byName("{ ticks: 0 }", (name, write) -> write.apply(name))
          .map(Action::inOrder);

  static final Form<List<Look.Item>> CONTENTS =
      Form.INTEGER
          .withNode(
              (value, node) ->
                  number(Range.exactly(value, node.text()), Optional.empty(), Optional.empty()))
          .orMapping(
              Fields.form(
                  List.of(RANGE.equal(), RANGE.min(), RANGE.max(), MASK, SIZE, PATTERN, TEXT),
                  List.of(),
                  Memory::contents))
          .byName("{ ticks: 3 }", (name, item) -> item.apply(name));

  private Memory() {}

  private static Function<YamlNode, Action> write(Fields fields) {
    if (!isBytes(fields)) {
      return writeNumber(fields.require(VALUE), fields.get(SIZE));
    }
    byte[] bytes = fields.get(BYTES).orElseGet(() -> fields.require(TEXT).getBytes(UTF_8));
    return name -> {
      Place place = new Place(name);
      return Action.of(
          run -> name.blaming(() -> place.address(run, bytes.length)),
          run -> run.chip.writeBytes(place.address(run, bytes.length), bytes));
    };
  }

  private static boolean isBytes(Fields fields) {
    boolean bytes = fields.has(BYTES) || fields.has(TEXT);
    if (bytes && fields.size() > 1) {
      throw fields.node().error("'bytes' and 'text' each stand alone");
    }
    return bytes;
  }

  private static Function<YamlNode, Action> writeNumber(Operand value, Optional<Integer> given) {
    return name -> {
      Place place = new Place(name);
      return Action.of(
          run -> name.blaming(() -> value.value(run.chip, place.size(run, given))),
          run -> {
            int size = place.size(run, given);
            place.write(run.chip, size, value.value(run.chip, size));
          });
    };
  }

  private static Function<YamlNode, Look.Item> contents(Fields fields) {
    if (!isBytes(fields)) {
      return number(RANGE.read(fields), fields.get(MASK), fields.get(SIZE));
    }
    Optional<String> text = fields.get(TEXT);
    BytePattern pattern =
        text.map(it -> BytePattern.parse(Hex.format(it.getBytes(UTF_8))))
            .orElseGet(() -> fields.require(PATTERN));
    if (pattern.open()) {
      throw fields
          .node(PATTERN)
          .error("memory has no end for a * to reach; xx stands for one byte");
    }
    Function<byte[], String> show = text.isPresent() ? Printable::quote : Hex::format;
    return name -> {
      Place place = new Place(name);
      return new Look.Item(
          name,
          place + " to hold " + text.map(Printable::quote).orElse(pattern.text()),
          run -> {
            int address = place.address(run, pattern.length());
            Supplier<byte[]> bytes = () -> run.chip.readBytes(address, pattern.length());
            return new Look.Gauge(
                () -> pattern.matches(bytes.get()),
                () -> place + " holds " + show.apply(bytes.get()) + ".");
          });
    };
  }

  private static Function<YamlNode, Look.Item> number(
      Range range, Optional<Long> mask, Optional<Integer> size) {
    return name -> {
      Place place = new Place(name);
      String subject = place + mask.map(bits -> " & " + Words.hex(bits.intValue())).orElse("");
      return new Look.Item(
          name,
          subject + " to be " + range.text(),
          run -> {
            LongSupplier value = reader(run.chip, place, range, mask, place.size(run, size));
            return new Look.Gauge(
                () -> range.contains(value.getAsLong()),
                () -> subject + " is " + Printable.number(value.getAsLong()) + ".");
          });
    };
  }

  private static LongSupplier reader(
      Sec2410 chip, Place place, Range range, Optional<Long> mask, int size) {
    range.requireFits(size);
    mask.ifPresent(bits -> Range.requireFits(bits, size));
    int bits = mask.orElse(-1L).intValue();
    IntSupplier word = place.reader(chip, size);
    return () -> range.interpret(word.getAsInt() & bits, size);
  }
}
