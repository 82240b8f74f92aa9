package dev.sec2410.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sec2410.SdCard;
import dev.sec2410.SdSlot;
import dev.sec2410.internal.setup.SdCards;
import dev.sec2410.internal.smartcard.iso.Hex;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The SD cards of a scenario, and the steps and the expectation for their slots. */
final class SdSteps {
  private static final int BLOCK = 512;

  private static final Key<SdCard> IMAGE =
      new Key<>("image", Form.FILE.map(SdCard::image), "A raw image");
  private static final Key<SdCard> BLANK =
      new Key<>(
          "blank",
          Form.TEXT.map(size -> SdCard.blank(SdCards.size(size))),
          "The size of a card that holds zeros, such as 64MiB");
  private static final Key<String> TYPE =
      new Key<>("type", Form.word(SdCards.TYPES), "By default the SD card of its size");
  private static final Key<Boolean> WRITE_THROUGH =
      new Key<>("write-through", Form.SWITCH, "Whether writes change the image");
  private static final Key<Boolean> WRITE_PROTECTED =
      new Key<>("write-protected", Form.SWITCH, "Whether its switch sets SDn_WP");
  private static final List<Key<Duration>> LATENCIES =
      SdCards.LATENCIES.stream()
          .map(name -> new Key<>(name, Form.TIME, "This latency, in place of its type's"))
          .toList();

  static final Form<SdCard> CARD =
      Form.NODE
          .map(node -> SdCards.parse(node.text(), node::resolve))
          .orMapping(
              Fields.form(
                  Stream.<Key<?>>concat(
                          Stream.of(IMAGE, BLANK, TYPE, WRITE_THROUGH, WRITE_PROTECTED),
                          LATENCIES.stream())
                      .toList(),
                  List.of(),
                  SdSteps::card))
          .named("sd-card");

  private static final Form<Integer> NUMBER =
      new Form<>(
          Schema.among(List.of(1, 2)), node -> Integer.valueOf(node.word(List.of("1", "2"))));
  private static final Key<Integer> SLOT = new Key<>("slot", NUMBER, "The slot; 1 by default");
  static final Key<String> TEXT = new Key<>("text", Form.TEXT, "Text in UTF-8");
  static final Key<byte[]> BYTES = new Key<>("bytes", BytePattern.BYTES, "Hexadecimal bytes");
  static final Key<BytePattern> PATTERN =
      new Key<>("bytes", BytePattern.FORM, "Hexadecimal bytes; x is any digit, and * any bytes");

  static final Phrase<Action> INSERT =
      Phrase.of(
          "insert-sd",
          CARD,
          "Insert a new SD card, in place of one that is in",
          (card, fields) -> change(fields, slotOf(fields), slot -> slot.insert(card)),
          SLOT);
  static final Phrase<Action> REMOVE =
      move("remove-sd", "Take the card out of this SD slot", SdSlot::remove);
  static final Phrase<Action> PUT_BACK =
      move("put-back-sd", "Insert the card that this SD slot had last", SdSlot::putBack);
  static final Phrase<Action> INTERRUPT =
      move("sdio-interrupt", "Make the SDIO card in this slot interrupt", SdSlot::raiseInterrupt);
  static final Phrase<Action> WRITE =
      Phrase.of(
          "write-sd",
          Form.COUNT,
          "Change an SD card from the start of this block on",
          SdSteps::write,
          SLOT,
          BYTES,
          TEXT);
  static final Phrase<Expectation> CONTENTS =
      Phrase.of(
          "sd-block",
          Form.COUNT,
          "This block of an SD card begins with these bytes, or ends with those after a *",
          SdSteps::contents,
          SLOT,
          PATTERN,
          TEXT,
          Key.WITHIN);

  private SdSteps() {}

  private static SdCard card(Fields fields) {
    if (fields.has(IMAGE) == fields.has(BLANK)) {
      throw fields.node().error("an SD card needs either 'image' or 'blank'");
    }
    SdCard card = fields.require(fields.has(IMAGE) ? IMAGE : BLANK);
    card = fields.has(TYPE) ? SdCards.withType(card, fields.require(TYPE)) : card;
    card = fields.get(WRITE_THROUGH).orElse(false) ? card.withWriteThrough() : card;
    card = fields.get(WRITE_PROTECTED).orElse(false) ? card.withWriteProtection() : card;
    for (Key<Duration> key : LATENCIES) {
      card = fields.has(key) ? SdCards.withLatency(card, key.name(), fields.require(key)) : card;
    }
    return card;
  }

  private static int slotOf(Fields fields) {
    return fields.get(SLOT).orElse(1);
  }

  private static Phrase<Action> move(String name, String description, Consumer<SdSlot> move) {
    return Phrase.optional(
        name, NUMBER, description, (slot, fields) -> change(fields, slot.orElse(1), move));
  }

  private static Action change(Fields fields, int slot, Consumer<SdSlot> change) {
    return Action.instant(fields.node(), run -> change.accept(run.chip.sdSlot(slot)));
  }

  static Optional<byte[]> text(Fields fields) {
    if (fields.has(TEXT) == fields.has(BYTES)) {
      throw fields.node().error("it needs either 'bytes' or 'text'");
    }
    return fields.get(TEXT).map(text -> text.getBytes(UTF_8));
  }

  private static int blocksFor(int bytes) {
    return Math.max((bytes + BLOCK - 1) / BLOCK, 1);
  }

  /** Its rehearsal only reads, since the card may write through. */
  private static Action write(long block, Fields fields) {
    byte[] bytes = text(fields).orElseGet(() -> fields.require(BYTES));
    int slot = slotOf(fields);
    return Action.of(
        run ->
            Action.check(
                fields.node(), () -> run.chip.sdSlot(slot).read(block, blocksFor(bytes.length))),
        run -> run.chip.sdSlot(slot).write(block, bytes));
  }

  private static Expectation contents(long block, Fields fields) {
    BytePattern pattern =
        text(fields)
            .map(bytes -> BytePattern.parse(Hex.format(bytes)))
            .orElseGet(() -> fields.require(PATTERN));
    int slot = slotOf(fields);
    int blocks = blocksFor(pattern.length());
    int length = pattern.open() ? blocks * BLOCK : pattern.length();
    boolean isText = fields.has(TEXT);
    Function<byte[], String> show = isText ? Printable::quote : Hex::format;
    String place = "block " + block + " of SD" + slot;
    Look.Item item =
        new Look.Item(
            fields.node(),
            place + " to hold " + fields.get(TEXT).map(Printable::quote).orElse(pattern.text()),
            run -> {
              SdSlot card = run.chip.sdSlot(slot);
              card.read(block, blocks); // So that a rehearsal finds a block that the card lacks.
              Supplier<byte[]> bytes = () -> Arrays.copyOf(card.read(block, blocks), length);
              return new Look.Gauge(
                  () -> pattern.matches(bytes.get()),
                  () -> "It holds " + show.apply(bytes.get()) + ".");
            });
    return Look.at(List.of(item), fields);
  }
}
