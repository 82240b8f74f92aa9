package dev.sec2410.scenario;

import dev.sec2410.Atr;
import dev.sec2410.ReaderAttribute;
import dev.sec2410.ReaderException.Reason;
import dev.sec2410.ReaderHost;
import dev.sec2410.ReaderHost.CardAction;
import dev.sec2410.ReaderHost.Protocol;
import dev.sec2410.Sec2410;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** The steps in which a scenario is the host of CCID firmware. */
final class HostSteps {
  private static final Form<Protocol> PROTOCOLS = named(Protocol.values());

  private static final Key<Long> FEATURES =
      new Key<>("features", Form.COUNT, "The dwFeatures that the firmware's descriptor would have");
  static final Key<Function<Sec2410, ReaderHost>> READER =
      new Key<>(
          "reader",
          Form.word(List.of("uart", "usb"))
              .<Function<Sec2410, ReaderHost>>map(
                  line -> line.equals("usb") ? ReaderHost::overUsb : ReaderHost::overUart)
              .orMapping(Fields.form(List.of(FEATURES), List.of(FEATURES), HostSteps::reader)),
          "Where the host's steps find the CCID firmware, or what that on the UART does by itself");

  private static final Key<CardAction> ACTION =
      new Key<>(
          "action",
          named(CardAction.NO_RESET, CardAction.COLD_RESET, CardAction.WARM_RESET),
          "What is done to the card first");
  private static final Key<Protocol> PROTOCOL =
      new Key<>("protocol", PROTOCOLS, "The protocol that must be selected");
  private static final Key<BytePattern> ATR =
      new Key<>("atr", BytePattern.FORM, "The ATR that the firmware must pass on");
  private static final Key<Reason> ERROR =
      new Key<>("error", named(Reason.values()), "How it must fail");

  static final Phrase<Action> CONNECT =
      Phrase.optional(
          "connect",
          PROTOCOLS.oneOrMore(),
          "Connect to the card through CCID firmware, in one of these protocols or else T=1 or T=0",
          HostSteps::connect,
          ACTION,
          PROTOCOL,
          ATR,
          ERROR,
          Key.WITHIN);
  static final Phrase<Action> TRANSMIT =
      Phrase.of(
          "transmit",
          BytePattern.BYTES,
          "Send this APDU to the card through CCID firmware",
          HostSteps::transmit,
          Apdus.RESPONSE,
          Apdus.STATUS,
          ERROR,
          Key.WITHIN);
  static final Phrase<Action> ESCAPE =
      Phrase.of(
          "escape",
          BytePattern.BYTES,
          "Give CCID firmware this command of its own",
          HostSteps::escape,
          Apdus.RESPONSE,
          ERROR,
          Key.WITHIN);
  static final Phrase<Action> AWAIT_CARD =
      Phrase.of(
          "await-card",
          Form.word(List.of("present", "absent")),
          "Wait until CCID firmware says so of the card",
          HostSteps::awaitCard,
          Key.WITHIN);
  static final Phrase<Action> DISCONNECT =
      Phrase.optional(
          "disconnect",
          named(CardAction.values()),
          "End the connection, and do this to the card",
          HostSteps::disconnect,
          ERROR,
          Key.WITHIN);

  private HostSteps() {}

  @SafeVarargs
  @SuppressWarnings("varargs")
  static <E extends Enum<E>> Form<E> named(E... constants) {
    List<E> all = List.of(constants);
    List<String> names = Stream.of(constants).map(HostSteps::word).toList();
    return Form.word(names).map(name -> all.get(names.indexOf(name)));
  }

  static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static Function<Sec2410, ReaderHost> reader(Fields fields) {
    fields.give(FEATURES, bits -> Range.requireFits(bits, Integer.BYTES));
    int features = fields.require(FEATURES).intValue();
    return chip -> ReaderHost.overUart(chip, features);
  }

  private static Action connect(Optional<List<Protocol>> given, Fields fields) {
    Set<Protocol> acceptable = Set.copyOf(given.orElse(List.of(Protocol.T0, Protocol.T1)));
    if (acceptable.isEmpty()) {
      throw fields.node().error("the list of protocols is empty");
    }
    CardAction action = fields.get(ACTION).orElse(CardAction.NO_RESET);
    Optional<Protocol> protocol = fields.get(PROTOCOL);
    Optional<BytePattern> atr = fields.get(ATR);
    return call(
        "a connection"
            + protocol.map(it -> " in " + word(it)).orElse("")
            + atr.map(it -> " with the ATR " + it.text()).orElse(""),
        fields,
        List.of(PROTOCOL, ATR),
        reader -> {
          reader.get().disconnect();
          Protocol selected = reader.get().connect(action, acceptable);
          if (protocol.isPresent() && protocol.get() != selected) {
            return Optional.of("The protocol is " + word(selected) + ".");
          } else if (atr.isEmpty()) {
            return Optional.empty();
          }
          Atr answer = reader.get().attribute(ReaderAttribute.ATR_STRING);
          return unlessAllMatch(List.of(atr.get()), "ATR", answer.bytes());
        });
  }

  private static Action transmit(byte[] command, Fields fields) {
    Optional<BytePattern> response = fields.get(Apdus.RESPONSE);
    Optional<BytePattern> status = fields.get(Apdus.STATUS);
    List<BytePattern> patterns = Stream.concat(response.stream(), status.stream()).toList();
    return call(
            "the APDU " + Printable.hex(command) + Apdus.wanted(response, status),
            fields,
            List.of(Apdus.RESPONSE, Apdus.STATUS),
            reader -> unlessAllMatch(patterns, "response", reader.get().transmit(command).bytes()))
        .connected();
  }

  private static Action escape(byte[] command, Fields fields) {
    Optional<BytePattern> response = fields.get(Apdus.RESPONSE);
    return call(
        "the escape " + Printable.hex(command) + Apdus.wanted(response, Optional.empty()),
        fields,
        List.of(Apdus.RESPONSE),
        reader ->
            unlessAllMatch(
                response.stream().toList(),
                "response",
                reader.get().control(ReaderHost.ESCAPE, command)));
  }

  private static Action awaitCard(String state, Fields fields) {
    return call(
        "the card to be " + state,
        fields,
        List.of(),
        reader ->
            reader.get().awaitCard(state.equals("present"))
                ? Optional.empty()
                : Optional.of("The firmware did not say so in time."));
  }

  private static Action disconnect(Optional<CardAction> action, Fields fields) {
    return call(
        "the connection's end",
        fields,
        List.of(),
        reader -> {
          reader.get().disconnect(action.orElse(CardAction.NO_RESET));
          return Optional.empty();
        });
  }

  static Optional<String> unlessAllMatch(List<BytePattern> patterns, String noun, byte[] bytes) {
    return patterns.stream().allMatch(pattern -> pattern.matches(bytes))
        ? Optional.empty()
        : Optional.of(
            "The " + noun + " was " + (bytes.length == 0 ? "empty" : Printable.hex(bytes)) + ".");
  }

  /** The results are the keys that only a success can satisfy. */
  private static HostCall call(
      String wanted, Fields fields, List<Key<?>> results, HostCall.Body body) {
    for (Key<?> result : results) {
      if (fields.has(ERROR) && fields.has(result)) {
        throw fields.node(result).error("a step that must fail has no '" + result.name() + "'");
      }
    }
    return new HostCall(
        fields.node(), wanted, fields.get(ERROR), fields.get(Key.WITHIN), false, body);
  }
}
