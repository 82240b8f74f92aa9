package dev.sec2410.internal.smartcard.host;

import dev.sec2410.internal.smartcard.host.HostFailure.Kind;
import dev.sec2410.internal.smartcard.host.Message.Command;
import dev.sec2410.internal.smartcard.iso.AnswerToReset;
import dev.sec2410.internal.smartcard.iso.Block;
import dev.sec2410.internal.smartcard.iso.Bytes;
import dev.sec2410.internal.smartcard.iso.Edc;
import dev.sec2410.internal.smartcard.iso.Hex;
import dev.sec2410.internal.smartcard.iso.Pps;
import dev.sec2410.internal.smartcard.iso.Rate;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Powers and resets a card, and agrees on its protocol and rate. */
final class Activation {
  /** The values of bPowerSelect: the reader's choice, and then 1.8 V, 3 V and 5 V. */
  private static final int AUTOMATIC = 0;

  private static final List<Integer> CLASSES = List.of(3, 2, 1);

  /** A minute at the slowest clock, as libccid allows. */
  private static final long ATR_CLOCKS = 60_000_000;

  private static final long PPS_CLOCKS = 9600L * Rate.DEFAULT.f();

  /** The bErrors with which a reader turns down terms. */
  private static final Set<Integer> REFUSALS =
      Set.of(SlotErrors.BAD_RATE, SlotErrors.ICC_PROTOCOL_NOT_SUPPORTED);

  private record Terms(int protocol, Rate rate) {}

  private final CcidLink link;
  private final HostState state;
  private final Features features;
  private final Transfers transfers;

  Activation(CcidLink link, HostState state, Features features, Transfers transfers) {
    this.link = link;
    this.state = state;
    this.features = features;
    this.transfers = transfers;
  }

  void coldReset() {
    transfers.powerOff();
    powerOn();
  }

  /** For a card that is active, this is a warm reset (6.1.1). */
  void powerOn() {
    state.forgetCard();
    Message answer = link.ask(Command.POWER_ON, AUTOMATIC, CcidLink.NO_DATA, ATR_CLOCKS);
    if (answer.hasFailed() && answer.error() == SlotErrors.BAD_POWER_SELECT) {
      for (int i = 0; i < CLASSES.size() && answer.hasFailed(); i++) {
        Message next = link.ask(Command.POWER_ON, CLASSES.get(i), CcidLink.NO_DATA, ATR_CLOCKS);
        boolean lacksClass = next.hasFailed() && next.error() == SlotErrors.BAD_POWER_SELECT;
        answer = lacksClass ? answer : next;
      }
    }
    if (answer.hasFailed()) {
      HostFailure failure = SlotErrors.of(Command.POWER_ON, answer);
      throw failure.blamesCard() ? failure.as(Kind.NOT_READY) : failure;
    } else if (answer.data().length < 2) {
      throw new HostFailure(Kind.NOT_READY, "The reader has powered the card, but gave no ATR.");
    }
    state.atr = answer.data();
  }

  /** Selects one of some protocols for an active card: T=1 before T=0 before raw. */
  void select(Set<Integer> wanted) {
    if (state.protocol == HostState.UNSELECTED && features.choosesProtocol()) {
      Parameters chosen = transfers.parameters();
      begin(chosen, wanted.contains(chosen.protocol) || !wanted.contains(HostState.RAW));
    } else if (state.protocol == HostState.UNSELECTED) {
      negotiate(wanted);
    }
    if (!wanted.contains(state.protocol)) {
      throw new HostFailure(
          Kind.UNSUPPORTED,
          "The card is in " + name(state.protocol) + ", and only a reset can change that.");
    }
  }

  /** Any answer of the reader may say that the card is no longer active. */
  private AnswerToReset atr() {
    if (state.atr.length == 0) {
      throw new HostFailure(Kind.NOT_READY, "The card lost its power straight after its ATR.");
    }
    return new AnswerToReset(state.atr);
  }

  private void negotiate(Set<Integer> wanted) {
    if (atr().canChangeMode() && (choices(wanted).isEmpty() || !hasUsableRate(atr()))) {
      powerOn();
    }
    List<Terms> choices = choices(wanted);
    if (!choices.isEmpty()) {
      agreeOnOneOf(choices);
    } else if (!wanted.contains(HostState.RAW)) {
      throw new HostFailure(
          Kind.UNSUPPORTED,
          "The card's ATR, "
              + Hex.format(state.atr)
              + ", offers only "
              + offered(atr()).stream().map(Activation::name).collect(Collectors.joining(" and "))
              + ".");
    } else if (atr().initialProtocol() <= 1) {
      begin(setParameters(new Terms(atr().initialProtocol(), atr().initialRate())), false);
    } else {
      state.protocol = HostState.RAW;
    }
  }

  private static boolean hasUsableRate(AnswerToReset atr) {
    return atr.rate().isDefined() && !atr.hasImplicitRate();
  }

  private static List<Integer> offered(AnswerToReset atr) {
    return atr.isSpecific() ? List.of(atr.initialProtocol()) : atr.protocols();
  }

  /** The best first, and then those that ask less of the card. */
  private List<Terms> choices(Set<Integer> wanted) {
    AnswerToReset atr = atr();
    List<Integer> common =
        Stream.of(1, 0).filter(wanted::contains).filter(offered(atr)::contains).toList();
    if (common.isEmpty()) {
      return List.of();
    } else if (atr.isSpecific()) {
      return List.of(new Terms(common.get(0), atr.initialRate()));
    }
    return Stream.of(
            new Terms(common.get(0), atr.rate().isDefined() ? atr.rate() : Rate.DEFAULT),
            new Terms(common.get(0), Rate.DEFAULT),
            new Terms(atr.initialProtocol(), Rate.DEFAULT))
        .filter(terms -> common.contains(terms.protocol()))
        .distinct()
        .toList();
  }

  /** A failed PPS leaves the card in no known state, so each further try has a reset (9.1). */
  private void agreeOnOneOf(List<Terms> choices) {
    for (int i = 0; ; i++) {
      Parameters agreed;
      try {
        agreed = setParameters(exchangePps(choices.get(i)));
      } catch (HostFailure failure) {
        if (!failure.blamesCard() && !REFUSALS.contains(failure.slotError)) {
          state.forgetCard();
          throw failure;
        }
        transfers.powerOff();
        if (i == choices.size() - 1) {
          throw failure.blamesCard() ? failure : failure.as(Kind.UNSUPPORTED);
        }
        powerOn();
        continue;
      }
      begin(agreed, true);
      return;
    }
  }

  private Terms exchangePps(Terms terms) {
    AnswerToReset atr = atr();
    boolean keepsRate = isDefault(terms.rate());
    if (features.makesPps()
        || atr.isSpecific()
        || (keepsRate && terms.protocol() == atr.initialProtocol())) {
      return keepsRate ? new Terms(terms.protocol(), Rate.DEFAULT) : terms;
    }
    Pps request = new Pps(terms.protocol(), keepsRate ? AnswerToReset.ABSENT : terms.rate().code());
    byte[] response = link.require(Command.XFR_BLOCK, 0, request.bytes(), PPS_CLOCKS).data();
    boolean whole =
        response.length > 2
            && Bytes.at(response, 0) == Pps.PPSS
            && response.length == Pps.length(Bytes.at(response, 1));
    return (whole ? Pps.parse(response) : Optional.<Pps>empty())
        .filter(pps -> pps.protocol() == request.protocol())
        .filter(pps -> pps.pps1() < 0 || pps.pps1() == request.pps1())
        .map(pps -> new Terms(pps.protocol(), pps.rate()))
        .orElseThrow(
            () ->
                new HostFailure(
                    Kind.PROTOCOL_ERROR,
                    "The card answered the PPS "
                        + Hex.format(request.bytes())
                        + " with "
                        + Hex.format(response)
                        + "."));
  }

  /** The code 01 has the default's F and D too. */
  private static boolean isDefault(Rate rate) {
    return rate.f() == Rate.DEFAULT.f() && rate.d() == Rate.DEFAULT.d();
  }

  private Parameters setParameters(Terms terms) {
    Parameters parameters = Parameters.of(atr(), terms.protocol(), terms.rate());
    Message answer =
        link.ask(Command.SET_PARAMETERS, terms.protocol(), parameters.bytes, PPS_CLOCKS);
    // Like libccid, go on if a reader cannot change a field, where the card needs no change.
    boolean harmless =
        answer.error() <= SlotErrors.MOST_OFFSET
            && answer.cardStatus() == Message.ACTIVE
            && isDefault(terms.rate())
            && terms.protocol() == atr().initialProtocol();
    if (answer.hasFailed() && !harmless) {
      throw SlotErrors.of(Command.SET_PARAMETERS, answer);
    }
    return parameters;
  }

  /** Unless the host runs the protocol, it passes raw bytes. */
  private void begin(Parameters parameters, boolean runsProtocol) {
    state.transferClocks = parameters.transferClocks(atr());
    state.protocol = runsProtocol ? parameters.protocol : HostState.RAW;
    state.t1.begin(parameters.usesCrc() ? Edc.CRC : Edc.LRC, atr().usableIfsc());
    if (!features.takesTpdus() || features.sendsIfsd()) {
      state.t1.ifsd = Block.LARGEST_IFS;
    } else if (state.protocol == 1) {
      transfers.announceIfsd();
    }
  }

  private static String name(int protocol) {
    return protocol == HostState.RAW ? "raw mode" : "T=" + protocol;
  }
}
