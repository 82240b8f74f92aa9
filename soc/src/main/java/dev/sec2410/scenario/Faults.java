package dev.sec2410.scenario;

import dev.sec2410.Fault;
import dev.sec2410.internal.core.fault.FaultParameter;
import dev.sec2410.internal.core.fault.FaultType;
import dev.sec2410.internal.soc.fault.Catalogue;
import dev.sec2410.internal.soc.fault.FaultSpec;
import dev.sec2410.internal.soc.fault.Setting;
import dev.sec2410.internal.soc.text.YamlNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A fault of the catalogue in YAML: a mapping, or the text that the command line takes. */
final class Faults {
  private static final String NAME = "fault";

  /** One that may still lack settings. */
  static final Form<FaultSpec> SPEC =
      new Form<>(textSchema(), node -> node.as(FaultSpec::parse))
          .orMapping(new Form<>(mappingSchema(), Faults::read))
          .named(NAME);

  static final Form<Action> INJECTION =
      SPEC.withNode(
          (spec, node) -> injection(Fault.parse(spec.requireComplete().toString()), node));

  private Faults() {}

  private static Action injection(Fault fault, YamlNode node) {
    return Action.of(
        run -> {
          run.tally("faults");
          node.blaming(() -> run.chip.inject(fault)).cancel();
        },
        run -> run.inject(fault));
  }

  private static FaultSpec read(YamlNode node) {
    List<YamlNode.Entry> entries = node.entries("{ fault: NAME }");
    FaultSpec spec =
        entries.stream()
            .filter(entry -> entry.key().text().equals(NAME))
            .findFirst()
            .orElseThrow(
                () -> node.error("'fault' is missing, as in { fault: chip.reset, at: 5ms }"))
            .value()
            .as(FaultSpec::named);
    for (YamlNode.Entry entry : entries) {
      if (!entry.key().text().equals(NAME)) {
        FaultSpec before = spec;
        String key = entry.key().word(spec.keys());
        spec = entry.value().as(value -> before.with(key, value));
      }
    }
    return spec;
  }

  private static List<String> names() {
    return Catalogue.FAULTS.stream().map(FaultType::name).toList();
  }

  private static Schema textSchema() {
    String names =
        names().stream().map(name -> name.replace(".", "\\.")).collect(Collectors.joining("|"));
    return Schema.matching("(" + names + ")(\\s+[^\\s=]+=\\S+)*\\s*");
  }

  private static Schema mappingSchema() {
    return Schema.type("object")
        .with("required", List.of(NAME))
        .with("properties", Map.of(NAME, Schema.among(names())))
        .with("allOf", Catalogue.FAULTS.stream().map(Faults::schemaOf).toList());
  }

  private static Schema schemaOf(FaultType type) {
    Map<String, Schema> properties = new LinkedHashMap<>();
    List<String> required = new ArrayList<>();
    properties.put(NAME, Schema.ANY.described(type.summary()));
    for (FaultParameter parameter : type.parameters()) {
      properties.put(parameter.name(), schemaOf(parameter).described(parameter.description()));
      if (parameter.isRequired()) {
        required.add(parameter.name());
      }
    }
    for (Setting setting : Setting.values()) {
      properties.put(
          setting.key(),
          schemaOf(setting).described(setting.description()).named("fault-" + setting.key()));
    }
    Catalogue.occasionsFor(type)
        .forEach(
            (key, occasion) ->
                properties.putIfAbsent(
                    key,
                    Form.COUNT
                        .schema()
                        .described("At the Nth " + occasion.description())
                        .named("fault-" + occasion.name())));
    Schema isThis =
        Schema.ANY
            .with("required", List.of(NAME))
            .with("properties", Map.of(NAME, Schema.ANY.with("const", type.name())));
    return Schema.ANY.with("if", isThis).with("then", Schema.object(properties, required));
  }

  private static Schema schemaOf(FaultParameter parameter) {
    return switch (parameter.kind()) {
      case NUMBER ->
          Schema.ANY
              .with("allOf", List.of(Form.COUNT.schema()))
              .with("minimum", parameter.least())
              .with("maximum", parameter.most());
      case TIME -> Form.TIME.schema();
      case CHOICE -> choices(parameter.choices());
      case ADDRESS, INTERRUPT, NAME -> Form.TEXT.schema();
    };
  }

  /** An editor reads a choice such as {@code 0} or {@code true} as no string. */
  private static Schema choices(List<String> words) {
    List<Object> values = new ArrayList<>(words);
    for (String word : words) {
      if (word.matches("[0-9]{1,9}")) {
        values.add(Integer.valueOf(word));
      } else if (word.matches("true|false")) {
        values.add(Boolean.valueOf(word));
      }
    }
    return Schema.among(values);
  }

  private static Schema schemaOf(Setting setting) {
    return switch (setting.form()) {
      case "TIME" -> Form.TIME.schema();
      case "N" -> Form.COUNT.schema();
      case "N|always" -> Schema.anyOf(Form.COUNT.schema(), Schema.among(List.of("always")));
      case "0..1" -> Schema.type("number", "string").with("exclusiveMinimum", 0).with("maximum", 1);
      case "true|false" -> Form.SWITCH.schema();
      default -> Form.TEXT.schema();
    };
  }
}
