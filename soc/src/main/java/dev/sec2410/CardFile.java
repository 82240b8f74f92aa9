package dev.sec2410;

import dev.sec2410.internal.core.time.Ticks;
import dev.sec2410.internal.smartcard.application.Application;
import dev.sec2410.internal.smartcard.application.CommandPattern;
import dev.sec2410.internal.smartcard.application.Script;
import dev.sec2410.internal.smartcard.iso.Hex;
import dev.sec2410.internal.smartcard.iso.Status;
import dev.sec2410.internal.soc.InputFiles;
import dev.sec2410.internal.soc.text.CardKeys;
import dev.sec2410.internal.soc.text.Durations;
import dev.sec2410.internal.soc.text.Yaml;
import dev.sec2410.internal.soc.text.YamlNode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;

/** Reads a card file, as docs/cards.md specifies it. */
final class CardFile {
  private static final List<String> RULE_KEYS =
      List.of("command", "response", "responses", "delay");
  private static final List<String> PPS_ANSWERS = List.of("accept", "default-rate", "silent");

  private CardFile() {}

  static VirtualCard read(Path file) {
    return InputFiles.withinHeap(file, () -> parse(file, InputFiles.readYaml(file)));
  }

  static VirtualCard parse(Path origin, String text) {
    YamlNode root = Yaml.parse(origin, text);
    YamlNode type = root.mapping(CardKeys.ALL).get("type");
    return switch (type == null
        ? "processor"
        : type.word(List.of("processor", "sle4442", "mute"))) {
      case "sle4442" -> memoryCard(root.mapping(CardKeys.MEMORY));
      case "mute" -> {
        root.mapping(List.of("type"));
        yield VirtualCard.mute();
      }
      default -> processorCard(root);
    };
  }

  private static VirtualCard memoryCard(Map<String, YamlNode> keys) {
    YamlNode memory = keys.get("memory");
    YamlNode psc = keys.get("psc");
    VirtualCard card =
        memory == null
            ? VirtualCard.sle4442()
            : memory.as(text -> VirtualCard.sle4442(text, VirtualCard.SLE4442_PSC));
    String contents = memory == null ? VirtualCard.SLE4442_HEADER : memory.text();
    return psc == null ? card : psc.as(text -> VirtualCard.sle4442(contents, text));
  }

  private static VirtualCard processorCard(YamlNode root) {
    Map<String, YamlNode> keys = root.mapping(CardKeys.PROCESSOR);
    if (!keys.containsKey("atr")) {
      throw root.error("a card needs an 'atr'");
    }
    YamlNode apdus = keys.get("apdus");
    YamlNode otherwise = keys.get("default");
    List<Script.Rule> rules =
        apdus == null ? List.of() : apdus.list().stream().map(CardFile::rule).toList();
    byte[] fallback =
        otherwise == null ? Status.bytes(Status.UNKNOWN_INSTRUCTION) : response(otherwise);
    VirtualCard card = VirtualCard.running(() -> new Script(rules, fallback));
    for (Map.Entry<String, YamlNode> entry : keys.entrySet()) {
      card = apply(card, entry.getKey(), entry.getValue());
    }
    return card;
  }

  private static VirtualCard apply(VirtualCard card, String key, YamlNode value) {
    return switch (key) {
      case "atr" -> value.as(card::withAtr);
      case "warm-atr" -> value.as(card::withWarmAtr);
      case "delay" -> card.withDelay(value.as(Durations::parse));
      case "keep-alive" ->
          card.withKeepAlive(
              value.text().equals("never")
                  ? Duration.ofSeconds(Long.MAX_VALUE)
                  : value.as(Durations::parse));
      case "pps" ->
          card.withPps(
              VirtualCard.PpsAnswer.valueOf(
                  value.word(PPS_ANSWERS).toUpperCase(Locale.ROOT).replace('-', '_')));
      case "acknowledge" ->
          value.word(List.of("ins", "single-byte")).equals("ins") ? card : card.withSingleByteAck();
      case "outgoing-instructions" -> value.as(card::withOutgoingInstructions);
      case "null-bytes" -> withNumber(value, card::withNullBytes);
      case "ifs-request" -> withNumber(value, card::withIfsRequest);
      case "command-limit" -> withNumber(value, card::withCommandLimit);
      default -> card;
    };
  }

  private static VirtualCard withNumber(YamlNode value, IntFunction<VirtualCard> setting) {
    int number = value.number();
    return value.as(text -> setting.apply(number));
  }

  private static Script.Rule rule(YamlNode node) {
    Map<String, YamlNode> keys = node.mapping(RULE_KEYS);
    YamlNode command = keys.get("command");
    YamlNode one = keys.get("response");
    YamlNode several = keys.get("responses");
    YamlNode delay = keys.get("delay");
    if (command == null || (one == null) == (several == null)) {
      throw node.error("an entry needs a 'command', and either a 'response' or 'responses'");
    }
    List<YamlNode> responses = one != null ? List.of(one) : Objects.requireNonNull(several).list();
    if (responses.isEmpty()) {
      throw node.error("'responses' is empty");
    }
    return new Script.Rule(
        command.as(CommandPattern::new),
        responses.stream().map(CardFile::response).toList(),
        delay == null ? Application.USUAL_DELAY : Ticks.of(delay.as(Durations::parse)));
  }

  private static byte[] response(YamlNode node) {
    return node.as(text -> Status.requireResponse(Hex.parse(text)));
  }
}
