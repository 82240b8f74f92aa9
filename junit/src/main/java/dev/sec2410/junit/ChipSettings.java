package dev.sec2410.junit;

import dev.sec2410.Engine;
import dev.sec2410.SdCard;
import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.VirtualCard;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.extension.ExtensionConfigurationException;

/** Turns a {@link WithChip} into a builder. An error names the element that is to blame. */
final class ChipSettings {
  private static final Pattern RAW_IMAGE =
      Pattern.compile("(.+)@(?:0[xX](\\p{XDigit}{1,8})|(\\d{1,10}))");

  private final Sec2410Builder builder;
  private final Inputs inputs;

  private ChipSettings(Sec2410Builder builder, Inputs inputs) {
    this.builder = builder;
    this.inputs = inputs;
  }

  static Sec2410Builder builder(WithChip chip, Inputs inputs) {
    Sec2410Builder builder = Sec2410.builder(chip.board()).seed(chip.seed()).allow(chip.allow());
    ChipSettings settings = new ChipSettings(builder, inputs);
    apply("firmware", settings::addImage, chip.firmware());
    apply("rom", name -> inputs.read(name, builder::rom), chip.rom());
    apply("spi", name -> inputs.read(name, builder::spi), chip.spi());
    apply("otp", name -> inputs.read(name, builder::otp), chip.otp());
    apply("symbols", name -> inputs.read(name, builder::symbols), chip.symbols());
    apply("card", settings::insertCard, chip.card());
    apply("sd1", name -> inputs.read(name, file -> builder.sd1(SdCard.image(file))), chip.sd1());
    apply("sd2", name -> inputs.read(name, file -> builder.sd2(SdCard.image(file))), chip.sd2());
    apply("set", settings::setParameter, chip.set());
    apply("terminal", builder::terminal, chip.terminal());
    apply("semihostingArgs", builder::semihostingArgs, chip.semihostingArgs());
    blame("limitMillis = " + chip.limitMillis(), () -> settings.setLimit(chip.limitMillis()));
    blame("engine = " + List.of(chip.engine()), () -> settings.setEngine(chip.engine()));
    if (chip.strict()) {
      builder.strict();
    }
    if (chip.resetOnLockup()) {
      builder.resetOnLockup();
    }
    return builder;
  }

  private static void apply(String element, Consumer<String> setter, String... values) {
    for (String value : values) {
      if (!value.isEmpty()) {
        blame(element + " = \"" + value + "\"", () -> setter.accept(value));
      }
    }
  }

  private static void blame(String setting, Runnable action) {
    try {
      action.run();
    } catch (RuntimeException error) {
      throw new ExtensionConfigurationException(
          "@WithChip(" + setting + "): " + error.getMessage(), error);
    }
  }

  private void addImage(String image) {
    Matcher raw = RAW_IMAGE.matcher(image);
    if (raw.matches() && !inputs.has(image)) {
      int address =
          raw.group(2) != null
              ? Integer.parseUnsignedInt(raw.group(2), 16)
              : Integer.parseUnsignedInt(raw.group(3));
      inputs.read(raw.group(1), file -> builder.firmware(file, address));
    } else {
      inputs.read(image, builder::firmware);
    }
  }

  private void insertCard(String name) {
    switch (name) {
      case "t0" -> builder.card(VirtualCard::t0);
      case "t1" -> builder.card(VirtualCard::t1);
      case "sle4442" -> builder.card(VirtualCard::sle4442);
      case "mute" -> builder.card(VirtualCard::mute);
      default -> readCard(name);
    }
  }

  private void readCard(String name) {
    try {
      inputs.read(name, builder::card);
    } catch (Inputs.Missing missing) {
      throw new IllegalArgumentException(
          missing.getMessage() + "; the built-in cards are t0, t1, sle4442 and mute", missing);
    }
  }

  private void setParameter(String assignment) {
    int equals = assignment.indexOf('=');
    if (equals < 0) {
      throw new IllegalArgumentException("write it as NAME=VALUE");
    }
    builder.set(assignment.substring(0, equals).strip(), assignment.substring(equals + 1).strip());
  }

  private void setEngine(Engine[] engines) {
    if (engines.length > 1) {
      throw new IllegalArgumentException("a chip has one engine");
    }
    List.of(engines).forEach(builder::engine);
  }

  private void setLimit(long millis) {
    builder.limit(Duration.ofMillis(millis));
  }
}
