package dev.sec2410.system;

import static dev.sec2410.Transcript.Kind.ATR;
import static dev.sec2410.Transcript.Kind.FRAME;
import static dev.sec2410.system.CardReader.hex;
import static dev.sec2410.system.DriverCards.SELECT_DATA;
import static dev.sec2410.system.DriverCards.checked;
import static dev.sec2410.system.DriverCards.data;
import static dev.sec2410.system.DriverCards.files;
import static dev.sec2410.system.DriverCards.gaps;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofNanos;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.Sec2410;
import dev.sec2410.Snapshot;
import dev.sec2410.Transcript;
import dev.sec2410.VirtualCard;
import dev.sec2410.system.CardReader.Setting;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The SDK's card driver, from the slot to a protocol and back. */
class DriverActivationTest {
  private static final long MS = 60_000;

  private static VirtualCard builtIn(int protocol) {
    return protocol == 0 ? VirtualCard.t0() : VirtualCard.t1();
  }

  private static long cycleOf(CardReader reader, String contact) {
    int index = reader.contacts().indexOf(contact);
    return reader.transcript().entries(Transcript.Kind.CONTACT).get(index).cycle();
  }

  @Test
  void theContactsRiseAndFallInOrderAndOnTime() {
    try (CardReader reader = CardReader.active(VirtualCard::t0)) {
      reader.deactivate();
      assertThat(reader.contacts())
          .endsWith(
              "vcc 1.8 V",
              "clk 4 MHz",
              "rst high",
              "clk 5 MHz",
              "rst low",
              "clk stopped",
              "vcc off");
      long clock = cycleOf(reader, "clk 4 MHz");
      assertThat(clock - cycleOf(reader, "vcc 1.8 V")).isBetween(100 * MS, 102 * MS);
      assertThat((cycleOf(reader, "rst high") - clock) / (372 * 15)).isBetween(108L, 120L);
      assertThat(Stream.of("SC_RST", "SC_CLK", "SC_IO"))
          .noneMatch(pin -> reader.chip().pin(pin).isHigh());
      assertThat(reader.diagnostics()).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "07, 0, OK, vcc 1.8 V",
    "03, 0, OK, vcc 1.8 V; vcc off; vcc 3 V",
    "01, 0, MUTE, vcc 1.8 V; vcc off; vcc 3 V; vcc off",
    "06, 2, OK, vcc 3 V",
    "03, 4, MUTE, vcc 1.8 V; vcc off",
    "07, 1, UNSUPPORTED_CLASS, ''"
  })
  void theClassIsFoundOrFixed(String classes, int setting, String outcome, String supplies) {
    try (CardReader reader = new CardReader(() -> files(checked("3B 80 80 1F " + classes)))) {
      assertThat(reader.with(Setting.VOLTAGE, setting).activate()).isEqualTo(outcome);
      List<String> vcc = reader.contacts().stream().filter(c -> c.startsWith("vcc")).toList();
      assertThat(String.join("; ", vcc)).isEqualTo(supplies);
      assertThat(reader.diagnostics()).isSubsetOf("card-voltage-class");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "3B 02 14 50 AA 55, OK, 1",
    "3B 04 14 50, OK, 2",
    "3B 80 01, OK, 2",
    "3B 80 01 80, OK, 2",
    "3B F0 11, BAD_ATR, 2",
    "3B, BAD_ATR, 2",
    "3A 00, BAD_TS, 2",
    "3B 80 0E 8E, UNSUPPORTED_PROTOCOL, 1",
    "3B 90 11 10 10, UNSUPPORTED_RATE, 2"
  })
  void anOddAtrIsTakenConfirmedOrRefused(String atr, String outcome, int resets) {
    try (CardReader reader = new CardReader(() -> files(atr))) {
      assertThat(reader.activate()).isEqualTo(outcome);
      assertThat(hex(reader.response())).isEqualTo(outcome.equals("BAD_TS") ? "3A" : atr);
      assertThat(reader.contacts()).filteredOn("rst high"::equals).hasSize(resets);
      assertThat(reader.transmit(SELECT_DATA))
          .isEqualTo(outcome.equals("OK") ? "90 00" : "NOT_ACTIVE");
    }
  }

  @Test
  void aWrongTckThatDoesNotRepeatIsRefused() {
    try (CardReader reader =
        new CardReader(() -> files("3B 80 01 80").withWarmAtr("3B 80 01 82"))) {
      assertThat(reader.activate()).isEqualTo("BAD_ATR");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "3B 90 96 80 01, 0, 0, T=0 96, FF 10 96 79",
    "3B 90 96 80 01, 1, 0, T=1 96, FF 11 96 78",
    "3B 90 96 80 01, 1, 1, T=0 11, ''",
    "3B 80 80 01, 1, 0, T=1 11, FF 01 FE",
    "3B 80 8E 01, 0, 0, T=1 11, FF 01 FE",
    "3B 90 1F 80 01, 0, 0, T=0 11, ''"
  })
  void ppsChoosesTheProtocol(String atr, int preferT1, int noPps, String agreed, String pps) {
    try (CardReader reader = new CardReader(() -> files(checked(atr)))) {
      reader.with(Setting.PREFER_T1, preferT1).with(Setting.NO_PPS, noPps);
      assertThat(reader.activate()).isEqualTo("OK");
      assertThat(reader.agreed()).startsWith(agreed);
      assertThat(reader.seen(FRAME).stream().filter(frame -> frame.startsWith("> FF")))
          .isEqualTo(pps.isEmpty() ? List.of() : List.of("> " + pps));
      assertThat(reader.transmit(SELECT_DATA)).isEqualTo("90 00");
      assertThat(reader.diagnostics()).isEmpty();
    }
  }

  /** Beyond what EGT and BGT hold, the driver times the gaps itself, in steps of 100 µs. */
  @ParameterizedTest
  @CsvSource({
    "3B 50 96 00, 12, 12, 16",
    "3B 50 96 FF, 12, 12, 16",
    "3B 50 96 14, 32, 32, 32",
    "3B 50 96 FE, 266, 266, 266",
    "3B D0 96 00 01 47, 12, 12, 22",
    "3B D0 96 FD 01 BA, 265, 265, 22",
    "3B D0 96 FE 01 B9, 266, 500, 22"
  })
  void theGuardTimeIsKept(String atr, long least, long most, long turnaround) {
    try (CardReader reader = CardReader.active(() -> files(atr))) {
      long start = reader.chip().cycles();
      assertThat(reader.transmit(SELECT_DATA)).isEqualTo("90 00");
      assertThat(reader.transmit("00 B0 00 00 02")).isEqualTo("00 01 90 00");
      assertThat(gaps(reader, start, false))
          .isNotEmpty()
          .allSatisfy(gap -> assertThat(gap / DriverCards.ETU).isBetween(least, most));
      assertThat(gaps(reader, start, true))
          .isNotEmpty()
          .allMatch(gap -> gap >= turnaround * DriverCards.ETU);
      assertThat(reader.diagnostics()).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void aWarmResetStartsAfreshWithoutACutInPower(int protocol) {
    try (CardReader reader = CardReader.active(() -> builtIn(protocol))) {
      assertThat(reader.transmit(SELECT_DATA)).isEqualTo("90 00");
      assertThat(reader.warmReset()).isEqualTo("OK");
      assertThat(reader.seen(ATR)).hasSize(2);
      assertThat(reader.contacts()).doesNotContain("vcc off");
      assertThat(reader.transmit(SELECT_DATA)).isEqualTo("90 00");
      assertThat(reader.diagnostics()).isEmpty();
    }
  }

  @Test
  void anEmptySlotGetsNoPower() {
    try (CardReader reader = new CardReader(CardReader.builder())) {
      assertThat(reader.activate()).isEqualTo("NO_CARD");
      assertThat(reader.warmReset()).isEqualTo("NOT_ACTIVE");
      assertThat(reader.chip().pin("VAR_CRD_PWR").isHigh()).isFalse();
      assertThat(reader.diagnostics()).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void aCardCanLeaveAtAnyMomentAndComeBack(int protocol) {
    try (CardReader reader = new CardReader(() -> builtIn(protocol))) {
      Sec2410 chip = reader.chip();
      Snapshot idle = chip.snapshot();
      long before = chip.cycles();
      assertThat(session(reader)).isEqualTo(data(200) + " 90 00");
      long nanos = (chip.cycles() - before) * 1000 / 60 - 200_000;
      // Nothing changes in the 100 ms after the power comes on.
      for (long at = 500_000; at < nanos; at += at < 100_000_000 ? 50_000_000 : 2_837_000) {
        chip.restore(idle);
        chip.cardSlot().after(ofNanos(at)).remove();
        assertThat(session(reader)).as("at %d ns", at).isEqualTo("REMOVED");
        assertThat(chip.pin("VAR_CRD_PWR").isHigh()).isFalse();
        assertThat(reader.transmit(SELECT_DATA)).isEqualTo("REMOVED");
        chip.cardSlot().after(ofMillis(30)).putBack();
        chip.call("smartcard_wait_for_card");
        assertThat(session(reader)).as("after %d ns", at).isEqualTo(data(200) + " 90 00");
        assertThat(chip.diagnostics()).as("at %d ns", at).isEmpty();
      }
    }
  }

  /** The steps are no multiple of the etu, and cover a command and its response. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void aCardCanLeaveInAnyPartOfAnExchange(int protocol) {
    try (CardReader reader = CardReader.active(() -> builtIn(protocol))) {
      Sec2410 chip = reader.chip();
      assertThat(reader.transmit(SELECT_DATA)).isEqualTo("90 00");
      Snapshot active = chip.snapshot();
      for (long at = 20_000; at < 450_000; at += 13_700) {
        chip.restore(active);
        chip.cardSlot().after(ofNanos(at)).remove();
        assertThat(reader.transmit("00 D6 00 00 04 01 02 03 04")).isEqualTo("REMOVED");
        assertThat(chip.pin("VAR_CRD_PWR").isHigh()).isFalse();
        assertThat(chip.diagnostics()).as("at %d ns", at).isEmpty();
      }
    }
  }

  private static String session(CardReader reader) {
    String outcome = reader.activate();
    outcome = outcome.equals("OK") ? reader.transmit(SELECT_DATA) : outcome;
    return outcome.equals("90 00") ? reader.transmit("00 B0 00 00 C8") : outcome;
  }

  @Test
  void aShortCutsThePower() {
    try (CardReader reader = CardReader.active(() -> VirtualCard.t0().withDelay(ofSeconds(1)))) {
      reader.chip().pin("VAR_CRD_PWR").after(ofMillis(5)).drive(false);
      assertThat(reader.transmit(SELECT_DATA)).isEqualTo("SHORT_CIRCUIT");
      assertThat(reader.chip().read("GPIO.VREG_CTL") & 0x10).isZero();
      assertThat(reader.activate()).isEqualTo("SHORT_CIRCUIT");
      reader.chip().pin("VAR_CRD_PWR").release();
      assertThat(reader.activate()).isEqualTo("OK");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void theCoreSleepsWhileItWaits(int protocol) {
    try (CardReader reader = new CardReader(() -> builtIn(protocol).withDelay(ofSeconds(10)))) {
      Sec2410 chip = reader.chip();
      assertThat(reader.activate()).isEqualTo("OK");
      // The regulator's millisecond is a loop of 40,000 instructions.
      assertThat(chip.instructions()).isLessThan(70_000);
      long before = chip.instructions();
      assertThat(reader.transmit(SELECT_DATA)).isEqualTo("90 00");
      assertThat(chip.time()).isGreaterThan(ofSeconds(10));
      assertThat(chip.instructions() - before).isLessThan(5_000);
      assertThat(reader.diagnostics()).isEmpty();
    }
  }
}
