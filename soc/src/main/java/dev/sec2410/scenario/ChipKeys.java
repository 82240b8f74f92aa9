package dev.sec2410.scenario;

import dev.sec2410.Board;
import dev.sec2410.Engine;
import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.VirtualCard;
import dev.sec2410.internal.setup.Parts;
import dev.sec2410.internal.soc.Parameter;
import dev.sec2410.internal.soc.text.CardKeys;
import dev.sec2410.internal.soc.text.YamlNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The keys that say which chip to build. They are named as the options of {@code run} are. */
final class ChipKeys {
  private static final int MOST_IMAGES = 100;

  static final Form<Supplier<VirtualCard>> CARD_FORM =
      new Form<>(
              Form.TEXT.schema().with("examples", Parts.CARDS),
              node -> Parts.card(Form.TEXT.read(node), node::include))
          .orMapping(new Form<>(inlineCardSchema(), ChipKeys::inlineCard))
          .named("card");

  private static final Key<Board> BOARD =
      new Key<>("board", Form.constant(List.of(Board.values())), "The board; sec2410 by default");

  /** Each gives its part to a builder. */
  private static final List<Key<Consumer<Sec2410Builder>>> PARTS =
      List.of(
          new Key<>(
              "firmware",
              images(
                  part(
                      Form.NODE,
                      (builder, image) -> Parts.addImage(builder, image.text(), image::resolve))),
              "ELF, Intel HEX or S-record files, or raw ones as FILE@ADDRESS"),
          new Key<>(
              "rom",
              images(part(Form.FILE, Sec2410Builder::rom)),
              "The ROM: any image format, raw from offset 0"),
          new Key<>(
              "spi",
              images(part(Form.FILE, Sec2410Builder::spi)),
              "The SPI flash, likewise; erased by default"),
          new Key<>(
              "otp", part(Form.FILE, Sec2410Builder::otp), "The OTP, likewise; blank by default"),
          new Key<>(
              "symbols",
              images(part(Form.FILE, Sec2410Builder::symbols)),
              "ELF files that give only their symbols and lines, as for a packed image"),
          new Key<>(
              "card",
              part(CARD_FORM, (builder, card) -> builder.card(card)),
              "The card at power-on: a built-in one, a card file, or what such a file holds"),
          new Key<>("sd1", part(SdSteps.CARD, Sec2410Builder::sd1), "The card in SD1 at power-on"),
          new Key<>("sd2", part(SdSteps.CARD, Sec2410Builder::sd2), "The card in SD2, likewise"),
          new Key<>(
              "engine",
              part(Form.constant(List.of(Engine.values())), Sec2410Builder::engine),
              "What executes instructions; unicorn by default"),
          new Key<>(
              "set",
              all(Form.NODE.byName("{ pll.lock-us: 200 }", ChipKeys::parameter)),
              "Chip parameters, by name"),
          new Key<>("seed", part(Form.INTEGER, Sec2410Builder::seed), "The seed of all randomness"),
          new Key<>(
              "strict",
              part(Form.SWITCH, ChipKeys::setStrict),
              "Whether the first diagnostic about misuse of the chip ends the run"),
          new Key<>(
              "allow",
              all(part(Form.TEXT, (builder, name) -> builder.allow(name)).oneOrMore()),
              "The diagnostics that pass in a strict run"),
          new Key<>(
              "on-lockup",
              part(Form.word(List.of("stop", "reset")), ChipKeys::setOnLockup),
              "Whether a lockup is a crash, or resets the chip as on silicon"),
          new Key<>(
              "terminal",
              part(Form.TEXT, Sec2410Builder::terminal),
              "The host's line settings, such as 9600,7E2; by default the UART's"),
          new Key<>(
              "semihosting-dir",
              part(Form.FILE, Sec2410Builder::semihostingDir),
              "The folder whose files the firmware may use"),
          new Key<>(
              "semihosting-args",
              part(Form.TEXT, Sec2410Builder::semihostingArgs),
              "The firmware's command line"));

  static final List<Key<?>> ALL = Stream.<Key<?>>concat(PARTS.stream(), Stream.of(BOARD)).toList();

  private ChipKeys() {}

  static Board board(Fields fields) {
    return fields.get(BOARD).orElse(Board.SEC2410);
  }

  static Sec2410Builder builder(Fields fields) {
    Sec2410Builder builder = Sec2410.builder(board(fields));
    PARTS.forEach(key -> fields.give(key, part -> part.accept(builder)));
    return builder;
  }

  private static <T> Form<Consumer<Sec2410Builder>> part(
      Form<T> form, BiConsumer<Sec2410Builder, T> setter) {
    return form.withNode(
        (value, node) -> builder -> Action.check(node, () -> setter.accept(builder, value)));
  }

  private static Form<Consumer<Sec2410Builder>> all(Form<List<Consumer<Sec2410Builder>>> form) {
    return form.map(parts -> builder -> parts.forEach(part -> part.accept(builder)));
  }

  private static Form<Consumer<Sec2410Builder>> images(Form<Consumer<Sec2410Builder>> image) {
    return all(
        image
            .oneOrMore()
            .map(
                parts -> {
                  if (parts.size() > MOST_IMAGES) {
                    throw new IllegalArgumentException("a list can have at most 100 images");
                  }
                  return parts;
                }));
  }

  private static void setStrict(Sec2410Builder builder, boolean strict) {
    if (strict) {
      builder.strict();
    }
  }

  private static void setOnLockup(Sec2410Builder builder, String choice) {
    if (choice.equals("reset")) {
      builder.resetOnLockup();
    }
  }

  private static Consumer<Sec2410Builder> parameter(YamlNode name, YamlNode value) {
    YamlNode blamed = Parameter.isKey(name.text()) ? value : name;
    return builder -> Action.check(blamed, () -> builder.set(name.text(), value.text()));
  }

  private static Supplier<VirtualCard> inlineCard(YamlNode node) {
    VirtualCard card = node.asDocument(VirtualCard::parse);
    return () -> card;
  }

  private static Schema inlineCardSchema() {
    Map<String, Schema> keys = new LinkedHashMap<>();
    CardKeys.ALL.forEach(key -> keys.put(key, Schema.ANY));
    return Schema.object(keys, List.of());
  }
}
