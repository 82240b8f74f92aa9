package dev.sec2410.system;

import static dev.sec2410.system.DriverCards.SELECT_DATA;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.CardFaults;
import dev.sec2410.CoreRegister;
import dev.sec2410.Fault;
import dev.sec2410.InjectedFault;
import dev.sec2410.Sec2410;
import dev.sec2410.Snapshot;
import dev.sec2410.Transcript;
import dev.sec2410.VirtualCard;
import dev.sec2410.system.CardReader.Setting;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the SDK's driver makes of each fault of the card. Every run is strict. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class CardFaultsTest {
  private static final String READ = "00 B0 00 00 04";
  private static final String DATA = "00 01 02 03 90 00";

  /** A reader, and its states before an activation and with a file selected. */
  private static final class Bench {
    final CardReader reader;
    final Sec2410 chip;
    final Snapshot idle;
    final Snapshot active;

    Bench(Supplier<VirtualCard> card) {
      reader = new CardReader(CardReader.builder().card(card).strict());
      reader.with(Setting.VOLTAGE, 2).with(Setting.MAX_COMMAND_MS, 10_000);
      chip = reader.chip();
      idle = chip.snapshot();
      assertThat(reader.activate()).isEqualTo("OK");
      assertThat(reader.transmit(SELECT_DATA)).isEqualTo("90 00");
      active = chip.snapshot();
    }

    InjectedFault inject(Snapshot from, Fault fault) {
      chip.restore(from);
      return chip.inject(fault);
    }

    List<Transcript.Entry> characters() {
      return reader.transcript().entries(Transcript.Kind.CHARACTER);
    }
  }

  private final List<Bench> benches =
      List.of(new Bench(VirtualCard::t0), new Bench(VirtualCard::t1));

  @AfterAll
  void close() {
    benches.forEach(bench -> bench.reader.close());
  }

  @Test
  void theFactoriesAndTheManualCoverTheCatalogue() throws IOException {
    List<String> names =
        Pattern.compile("(?m)^card\\..*")
            .matcher(Command.sec2410("faults", "card").out())
            .results()
            .map(MatchResult::group)
            .toList();
    assertThat(
            Stream.of(
                    CardFaults.parityError(),
                    CardFaults.corruptCharacter(),
                    CardFaults.droppedCharacter(),
                    CardFaults.extraCharacter(),
                    CardFaults.mute(),
                    CardFaults.late(),
                    CardFaults.early(),
                    CardFaults.stall(),
                    CardFaults.babble(),
                    CardFaults.badTs(),
                    CardFaults.badTck(),
                    CardFaults.badEdc(),
                    CardFaults.badSequence(),
                    CardFaults.badProcedureByte(),
                    CardFaults.ppsRefused(),
                    CardFaults.clockDrift(),
                    CardFaults.removal(),
                    CardFaults.contactBounce(),
                    CardFaults.shortCircuit())
                .map(Fault::toString))
        .containsExactlyElementsOf(names);
    assertThat(Files.readString(Checkout.ROOT.resolve("docs/cards.md"))).contains(names);
  }

  /** A SELECT and a READ BINARY are 10 and 12 characters in T=0, and 17 and 19 in T=1. */
  @ParameterizedTest
  @CsvSource({"0, 22", "1, 36"})
  void theDriverRecoversFromAParityErrorInEachCharacter(int protocol, int characters) {
    Bench bench = benches.get(protocol);
    for (int n = 1; n <= characters; n++) {
      bench.inject(bench.active, CardFaults.parityError().onCharacter(n));
      int before = bench.characters().size();
      assertThat(bench.reader.transmit(SELECT_DATA)).as("character %d", n).isEqualTo("90 00");
      assertThat(bench.reader.transmit(READ)).as("character %d", n).isEqualTo(DATA);
      List<Transcript.Entry> line = bench.characters();
      assertThat(line)
          .filteredOn(entry -> entry.toString().contains("parity error"))
          .containsExactly(line.get(before + n - 1));
      if (protocol == 0) {
        assertThat(line).hasSize(before + characters + 1);
        assertThat(bench.chip.read("SC.IMR") & 1).as("CRPT").isOne();
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0, card.parity times=4, " + DATA,
    "0, card.parity times=5, PARITY",
    "0, card.parity from=card times=5, PARITY",
    "0, card.parity character=2 bit=7, " + DATA,
    "0, card.corrupt character=4 mask=0x10, 10 11 12 13 90 00",
    "0, card.corrupt card.sent=2, 01 01 02 03 90 00",
    "1, card.corrupt character=4, " + DATA,
    "1, card.corrupt card.sent=4, " + DATA,
    "0, card.drop character=2, TIMEOUT",
    "0, card.drop card.sent=7, TIMEOUT",
    "1, card.drop character=2, " + DATA,
    "1, card.drop card.sent=4, " + DATA,
    "0, card.extra card.sent=2, BAD_PROCEDURE_BYTE",
    "0, card.extra card.sent=6, 00 01 02 03 90 90",
    "1, card.extra card.sent=5, " + DATA,
    "0, card.mute, TIMEOUT",
    "1, card.mute, TIMEOUT",
    "1, card.mute times=1, " + DATA,
    "0, card.late, TIMEOUT",
    "0, card.late by=900ms, " + DATA,
    "1, card.late, " + DATA,
    "1, card.late card.sent=4, " + DATA,
    "0, card.early, " + DATA,
    "1, card.early, " + DATA,
    "0, card.stall, TIMEOUT",
    "1, card.stall, TIMEOUT",
    "0, card.stall for=3s, " + DATA,
    "1, card.stall times=3, " + DATA,
    "0, card.bad-procedure, BAD_PROCEDURE_BYTE",
    "1, card.bad-edc apdu=1, " + DATA,
    "1, card.bad-edc times=3, RESYNCHRONIZED",
    "1, card.bad-edc times=always, PARITY",
    "1, card.bad-sequence block=2, " + DATA,
    "1, card.bad-sequence times=always, RESYNCHRONIZED",
    "0, card.drift percent=3, " + DATA,
    "1, card.drift percent=3 pace=fast, " + DATA,
    "1, card.drift, TIMEOUT",
    "0, card.removal character=3, REMOVED",
    "1, card.removal apdu=1 out=1ms, REMOVED",
    "0, card.bounce character=7, REMOVED",
    "1, card.bounce block=2 contacts=all, REMOVED",
    "0, card.short character=3, SHORT_CIRCUIT",
    "1, card.short card.sent=2 for=1us, SHORT_CIRCUIT"
  })
  void aCommand(int protocol, String fault, String outcome) {
    Bench bench = benches.get(protocol);
    InjectedFault injected = bench.inject(bench.active, Fault.parse(fault));
    assertThat(bench.reader.transmit(READ)).isEqualTo(outcome);
    bench.chip.requireFaultsFired();

    injected.cancel();
    bench.chip.cardSlot().putBack();
    bench.chip.runFor(Duration.ofMillis(200));
    assertThat(bench.reader.activate()).isEqualTo("OK");
  }

  @ParameterizedTest
  @CsvSource({
    "0, card.mute, MUTE",
    "0, card.late, MUTE",
    "0, card.early, OK T=0 96",
    "0, card.bad-ts, BAD_TS",
    "1, card.bad-tck, OK T=1 96",
    "0, card.parity character=3, OK T=0 96",
    "0, card.corrupt character=3 mask=0x50, OK T=0 11",
    "0, card.babble, BAD_ATR",
    "0, card.pps-refused, OK T=0 11",
    "0, card.pps-refused answer=default-rate, OK T=0 11",
    "1, card.pps-refused answer=wrong-rate, OK T=1 11",
    "1, card.pps-refused answer=wrong-pck, OK T=1 11",
    "0, card.drift, BAD_TS",
    "0, card.drift pace=fast times=30, BAD_TS",
    "0, card.short, SHORT_CIRCUIT"
  })
  void anActivation(int protocol, String fault, String outcome) {
    Bench bench = benches.get(protocol);
    bench.inject(bench.idle, Fault.parse(fault));
    assertThat(bench.reader.activate() + " " + bench.reader.agreed()).startsWith(outcome);
    bench.chip.requireFaultsFired();
  }

  @ParameterizedTest
  @CsvSource({"0", "1"})
  void aCardThatNeverStopsHoldsUpTheNextCommand(int protocol) {
    Bench bench = benches.get(protocol);
    bench.inject(bench.active, CardFaults.babble().with("cure", "reset"));
    assertThat(bench.reader.transmit(READ)).isEqualTo(DATA);
    assertThat(bench.reader.transmit(READ)).isEqualTo("OVERRUN");
    assertThat(bench.reader.activate()).isEqualTo("OK");
  }

  /** Characters 18 etu apart restart the turnaround, and are too slow to count as one message. */
  @Test
  void aCardThatDawdlesWithoutEndDoesNotHangTheDriver() {
    try (CardReader reader =
        new CardReader(
            CardReader.builder().card(VirtualCard::t0).strict().limit(Duration.ofSeconds(20)))) {
      assertThat(reader.with(Setting.NO_PPS, 1).activate()).isEqualTo("OK");
      assertThat(reader.transmit(SELECT_DATA)).isEqualTo("90 00");
      reader.chip().inject(CardFaults.babble().with("value", 0));
      reader.chip().inject(Fault.parse("card.late by=500us times=always"));
      reader.chip().runFor(Duration.ofMillis(5));
      assertThat(reader.transmit(READ)).isEqualTo("OVERRUN");
    }
  }

  /** Each side takes the other's error signal for a bad character, and signals in turn. */
  @Test
  void errorSignalsThatEchoWithoutEndDoNotHangAnActivation() {
    try (CardReader reader =
        new CardReader(
            CardReader.builder()
                .card(() -> VirtualCard.t0().withAtr("3B 11 96 41"))
                .strict()
                .limit(Duration.ofSeconds(20)))) {
      reader.chip().inject(Fault.parse("card.drift percent=50 character=4 times=1"));
      assertThat(reader.with(Setting.VOLTAGE, 2).activate()).isEqualTo("OK");
      assertThat(reader.agreed()).startsWith("T=0 11");
    }
  }

  @ParameterizedTest
  @CsvSource({"0", "1"})
  void theDriversLimitEndsAStalledCommandOnTime(int protocol) {
    Bench bench = benches.get(protocol);
    bench.inject(bench.active, CardFaults.stall());
    Duration start = bench.chip.time();
    assertThat(bench.reader.transmit(READ)).isEqualTo("TIMEOUT");
    assertThat(bench.chip.time().minus(start).toMillis()).isBetween(10_000L, 10_020L);
    assertThat(bench.reader.transmit(READ)).isEqualTo("NOT_ACTIVE");
    assertThat(bench.reader.contacts()).endsWith("rst low", "clk stopped", "vcc off");
  }

  /** The snapshot is taken some cycles after the strike, in a command or a warm reset. */
  @ParameterizedTest
  @CsvSource({
    "0, reader_transmit, card.parity character=2, 200",
    "0, reader_transmit, card.corrupt character=7, 500",
    "1, reader_transmit, card.drop character=6, 500",
    "1, reader_transmit, card.extra, 500",
    "0, reader_transmit, card.mute, 500",
    "1, reader_transmit, card.late block=2 by=1ms, 500",
    "1, reader_transmit, card.early, 100",
    "0, reader_transmit, card.stall interval=1ms, 5000",
    "1, reader_transmit, card.babble times=20, 3000",
    "0, reader_warm_reset, card.bad-ts, 500",
    "1, reader_warm_reset, card.bad-tck, 500",
    "1, reader_transmit, card.bad-edc, 500",
    "1, reader_transmit, card.bad-sequence, 500",
    "0, reader_transmit, card.bad-procedure, 500",
    "0, reader_warm_reset, card.pps-refused answer=wrong-pck, 500",
    "0, reader_transmit, card.drift apdu=1, 500",
    "0, reader_transmit, card.removal apdu=1 out=1ms, 500",
    "1, reader_transmit, card.bounce apdu=1, 500",
    "0, reader_transmit, card.short apdu=1 for=1ms, 500"
  })
  void aSnapshotInMidFaultGoesOnAlike(int protocol, String function, String fault, long cycles) {
    Bench bench = benches.get(protocol);
    Sec2410 chip = bench.chip;
    InjectedFault injected = bench.inject(bench.active, Fault.parse(fault));
    chip.writeBytes("command", CardReader.bytes(READ));
    chip.setRegister(CoreRegister.R0, 5);
    chip.setRegister(CoreRegister.R1, CardReader.BUFFER);
    chip.setRegister(CoreRegister.LR, chip.addressOf("ready") | 1);
    chip.setRegister(CoreRegister.PC, chip.addressOf(function));
    Snapshot start = chip.snapshot();
    chip.runFor(Duration.ofMillis(60));
    Snapshot end = chip.snapshot();
    long endCycle = chip.cycles();
    long strike = injected.firstCycle().orElseThrow();

    chip.restore(start);
    chip.runCycles(strike + cycles - chip.cycles());
    Snapshot middle = chip.snapshot();
    chip.runCycles(endCycle - chip.cycles());
    chip.restore(middle);
    chip.runCycles(endCycle - chip.cycles());
    assertThat(chip.snapshot().differences(end)).isEmpty();
  }
}
