package dev.sec2410.system;

import static dev.sec2410.system.Hosted.HELLO;
import static dev.sec2410.system.Hosted.READ;
import static dev.sec2410.system.Hosted.SELECT;
import static dev.sec2410.system.Hosted.builtIn;
import static dev.sec2410.system.Hosted.failure;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.Campaign;
import dev.sec2410.CampaignResult;
import dev.sec2410.Fault;
import dev.sec2410.ReaderAttribute;
import dev.sec2410.ReaderException;
import dev.sec2410.ReaderException.Reason;
import dev.sec2410.ReaderHost;
import dev.sec2410.ReaderHost.CardAction;
import dev.sec2410.ReaderHost.Protocol;
import dev.sec2410.RunException;
import dev.sec2410.Sec2410;
import dev.sec2410.Sweep;
import dev.sec2410.Transcript.Kind;
import dev.sec2410.VirtualCard;
import dev.sec2410.VirtualCard.PpsAnswer;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the host makes of cards, lines and firmware that fail. */
class ReaderTroubleTest {
  private static Hosted selected(int protocol) {
    Hosted host = Hosted.of(Hosted.builder().card(builtIn(protocol))).connected();
    host.transmit(SELECT);
    return host;
  }

  @ParameterizedTest
  @CsvSource({
    "0, card.parity character=3 times=2",
    "0, card.stall times=5",
    "0, uart.framing character=4",
    "1, card.parity card.sent=4",
    "1, card.corrupt card.received=5",
    "1, card.drop card.sent=6",
    "1, card.bad-edc times=2",
    "1, card.bad-sequence",
    "1, card.mute times=1",
    "1, card.stall times=3"
  })
  void aPassingFaultIsSurvivedAndTheCommandIsExecutedOnce(int protocol, String fault) {
    try (Hosted host = selected(protocol)) {
      host.chip().inject(Fault.parse(fault));

      assertThat(host.transmit(READ)).isEqualTo(HELLO);
      assertThat(host.seen(Kind.COMMAND)).containsExactly(SELECT, READ);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0, card.mute cure=reset, CARD_MUTE",
    "0, card.bad-procedure, PROTOCOL_ERROR",
    "0, card.parity card.sent=2 times=5, PROTOCOL_ERROR",
    "0, card.stall cure=reset, TIMEOUT",
    "0, card.removal card.sent=3 out=200ms, NO_CARD",
    "1, card.mute cure=reset, PROTOCOL_ERROR",
    "1, card.bad-edc times=6, PROTOCOL_ERROR",
    "1, card.stall cure=reset, TIMEOUT",
    "1, card.removal card.sent=3 out=200ms, NO_CARD",
    "1, chip.reset card.sent=3, TIMEOUT"
  })
  void aLastingOneHasItsReasonAndANewConnectionWorks(int protocol, String fault, Reason reason) {
    try (Hosted host = selected(protocol)) {
      ReaderHost reader = host.reader().within(ofSeconds(20));
      host.chip().inject(Fault.parse(fault));

      assertThat(failure(() -> reader.transmit(READ)).reason()).isEqualTo(reason);
      reader.awaitCard(true);
      assertThat(failure(() -> reader.transmit(READ)).reason()).isEqualTo(Reason.NOT_READY);
      reader.disconnect();
      assertThat(host.connected().greeting()).isEqualTo(HELLO);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void aSlowCardGetsItsTime(int protocol) {
    try (Hosted host = Hosted.strict(() -> builtIn(protocol).get().withDelay(ofSeconds(30)))) {
      host.connected();

      assertThat(host.reader().within(ofSeconds(31)).transmit(SELECT).status()).isEqualTo(0x9000);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"silent", "default-rate", "wrong-rate", "wrong-pck"})
  void aRefusedPpsLeavesTheDefaultRate(String answer) {
    try (Hosted host = Hosted.of(Hosted.builder().card(VirtualCard::t0))) {
      host.chip().inject(Fault.parse("card.pps-refused answer=" + answer));

      assertThat(host.connected().greeting()).isEqualTo(HELLO);
      assertThat(host.reader().attribute(ReaderAttribute.CURRENT_D)).isOne();
    }
  }

  @Test
  void firmwareThatMakesThePpsIsAskedForLessToo() {
    try (Sec2410 chip =
        Hosted.builder()
            .card(() -> VirtualCard.t0().withAtr("3B 90 96 80 01 87").withPps(PpsAnswer.SILENT))
            .build()) {
      Hosted host = new Hosted(chip, ReaderHost.overUart(chip, 0x0001_00B2));

      assertThat(host.reader().connect()).isEqualTo(Protocol.T0);
      assertThat(host.frames("pps")).hasSize(2).startsWith("FF 11 96 78");
      assertThat(host.greeting()).isEqualTo(HELLO);
    }
  }

  @Test
  void aCardWithoutAnAtrIsNotReady() {
    try (Hosted host = Hosted.strict(VirtualCard::mute)) {
      ReaderException failure =
          failure(() -> host.reader().connect(CardAction.COLD_RESET, Set.of(Protocol.T0)));

      assertThat(failure.reason()).isEqualTo(Reason.NOT_READY);
      assertThat(failure.slotError()).hasValue(0xFE);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "button.elf, TIMEOUT, did not answer PC_to_RDR_GetSlotStatus",
    "hello.elf, DEVICE_ERROR, ended its test",
    "crash.elf, DEVICE_ERROR, BusFault"
  })
  void firmwareThatIsNoReaderIsToldOf(String image, Reason reason, String told) {
    try (Hosted host = Hosted.of(Checkout.builder(image).card(VirtualCard::t0))) {
      ReaderException failure = failure(host.reader()::connect);

      assertThat(failure.reason()).isEqualTo(reason);
      assertThat(failure).hasMessageContaining(told).hasCauseInstanceOf(RunException.class);
    }
  }

  @Test
  void t1TellsWhatTheReaderSaidOfItsLastBlock() {
    try (Hosted host = selected(1)) {
      host.chip().inject(Fault.parse("card.mute"));

      assertThat(failure(() -> host.reader().within(ofSeconds(20)).transmit(READ)).slotError())
          .hasValue(0xFE);
    }
  }

  @Test
  void theHostHasNoWayButTheWire() {
    try (Hosted host = selected(0)) {
      host.chip().pin("UART_RX").drive(true);

      assertThat(failure(() -> host.reader().within(ofMillis(500)).transmit(READ)).reason())
          .isEqualTo(Reason.TIMEOUT);
      assertThat(host.seen(Kind.COMMAND)).containsExactly(SELECT);
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"card.parity", "card.corrupt", "card.drop"})
  void t1SurvivesAFaultAtAnyCharacterOfAChain(String fault) {
    String card =
        "{ atr: 3B 90 96 81 11 04 92, apdus: [{ command: 00 2A *, responses: [01 90 00, 6F 00] }]"
            + " }";
    CampaignResult result =
        Campaign.of(Hosted.builder().card(() -> VirtualCard.parse(card)))
            .setUp(chip -> ReaderHost.overUart(chip).connect())
            .steps(
                chip ->
                    assertThat(ReaderHost.overUart(chip).transmit("00 2A 00 00 04 01 02 03 04 01"))
                        .hasToString("01 90 00"))
            .sweep(Fault.parse(fault), Sweep.characters())
            .ignoreConsole()
            .limit(ofSeconds(10))
            .run();

    result.requirePassed();
    assertThat(result.runs()).hasSize(8 + 4 + 8 + 4 + 6 + 7);
  }
}
