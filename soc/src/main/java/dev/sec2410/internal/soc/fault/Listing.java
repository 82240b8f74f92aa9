package dev.sec2410.internal.soc.fault;

import dev.sec2410.internal.core.fault.FaultParameter;
import dev.sec2410.internal.core.fault.FaultType;
import dev.sec2410.internal.core.fault.OccasionType;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The catalogue as {@code sec2410 faults} prints it. */
public final class Listing {
  private Listing() {}

  /** The faults whose name or family is given, or all for an empty text, and then the settings. */
  public static String of(String filter) {
    List<FaultType> types =
        Catalogue.FAULTS.stream()
            .filter(type -> filter.isEmpty() || type.family().equals(filter))
            .toList();
    StringBuilder text = new StringBuilder();
    (types.isEmpty() ? List.of(Catalogue.fault(filter)) : types).forEach(type -> add(text, type));
    text.append(
        "Triggers, of which a fault takes one; without any, it begins when it is injected:\n");
    addSettings(text, true);
    for (OccasionType occasion : Catalogue.OCCASIONS) {
      row(text, occasion.name() + "=N", "At the Nth " + occasion.description());
    }
    text.append(
        "  'character', 'block' and 'apdu' alone are those of the fault's own family, or else the"
            + " card's.\n\nOther settings of any fault:\n");
    addSettings(text, false);
    return text.toString();
  }

  private static void add(StringBuilder text, FaultType type) {
    text.append(type.name() + "\n  " + type.summary() + "\n  " + habit(type) + "\n");
    for (FaultParameter parameter : type.parameters()) {
      String need = parameter.isRequired() ? " (required)" : "";
      String fallback =
          parameter.fallback().isEmpty() ? need : " (" + parameter.fallback() + " by default)";
      row(text, parameter.name() + "=" + form(parameter), parameter.description() + fallback);
    }
    text.append('\n');
  }

  private static String habit(FaultType type) {
    return switch (type.shape()) {
      case CHANCE ->
          "Once triggered, it strikes "
              + (type.lasting() ? "each " : "the next ")
              + type.subject()
              + ".";
      case ACTION -> "It happens at its trigger.";
      case HOLD -> "It is held from its trigger on.";
    };
  }

  private static String form(FaultParameter parameter) {
    return switch (parameter.kind()) {
      case NUMBER -> parameter.most() > 0xFFFF ? "N" : parameter.least() + ".." + parameter.most();
      case CHOICE -> String.join("|", parameter.choices());
      case TIME, ADDRESS -> parameter.kind().name();
      case INTERRUPT, NAME -> "NAME";
    };
  }

  private static void addSettings(StringBuilder text, boolean triggers) {
    Stream.of(Setting.values())
        .filter(setting -> setting.isTrigger() == triggers)
        .forEach(setting -> row(text, setting.key() + "=" + setting.form(), setting.description()));
  }

  private static void row(StringBuilder text, String setting, String description) {
    text.append(String.format(Locale.ROOT, "    %-25s  %s\n", setting, description));
  }
}
