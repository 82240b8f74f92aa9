package nano102;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.Campaign;
import dev.sec2410.CampaignResult;
import dev.sec2410.CardFaults;
import dev.sec2410.Engine;
import dev.sec2410.Fault;
import dev.sec2410.Outcome;
import dev.sec2410.RunResult;
import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.Sweep;
import dev.sec2410.Transcript;
import dev.sec2410.Transcript.Kind;
import dev.sec2410.Until;
import dev.sec2410.VirtualCard;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** reader.elf with the emulator's own cards, which report whatever breaks ISO/IEC 7816-3. */
class FirmwareTest {
  private static final String T0_ATR = "3B 17 96 53 45 43 32 34 31 30";
  private static final String T1_ATR = "3B 97 96 81 31 FE 45 53 45 43 32 34 31 30 58";
  private static final String ANSWERS = "SELECT: 90 00\nREAD BINARY: 48 65 6C 6C 6F 90 00\n";

  /** The ATR, and the PPS both ways. */
  private static final int BEFORE_SELECT = 10 + 4 + 4;

  private static Sec2410Builder withCard(String atr) {
    return Chips.running("reader").card(() -> VirtualCard.t0().withAtr(atr));
  }

  private static List<Transcript.Entry> entries(Sec2410 chip, Kind kind) {
    return chip.cardSlot().transcript().entries(kind);
  }

  @ParameterizedTest
  @CsvSource({"t0, " + T0_ATR, "t1, " + T1_ATR})
  void itReadsTheBuiltInCardsInTheSameCyclesOnBothEngines(String card, String atr) {
    Sec2410Builder builder =
        Chips.running("reader").card(card.equals("t0") ? VirtualCard::t0 : VirtualCard::t1);
    try (Sec2410 unicorn = builder.engine(Engine.UNICORN).build();
        Sec2410 jvm = builder.engine(Engine.JVM).build()) {
      RunResult result = unicorn.run();

      assertThat(result.outcome()).as(unicorn.report()).isEqualTo(Outcome.PASSED);
      assertThat(unicorn.console()).isEqualTo("ATR: " + atr + "\n" + ANSWERS);
      assertThat(entries(unicorn, Kind.COMMAND))
          .extracting(Transcript.Entry::hex)
          .containsExactly("00 A4 00 0C 02 00 01", "00 B0 00 00 05");
      assertThat(unicorn.diagnostics()).isEmpty();
      assertThat(jvm.run()).isEqualTo(result);
      assertThat(jvm.snapshot().differences(unicorn.snapshot())).isEmpty();
    }
  }

  /** The inverse convention, an extra guard time, and T=1 with characters of 11 etu. */
  @ParameterizedTest
  @CsvSource({"3F 10 96, 12", "3B 50 96 14, 32", "3B D0 96 FF 01 B8, 11"})
  void theCardSeesTheSpacingThatItsAtrAsksFor(String atr, int etus) {
    try (Sec2410 chip = withCard(atr).build()) {
      chip.run();

      assertThat(chip.console()).as(chip.report()).isEqualTo("ATR: " + atr + "\n" + ANSWERS);
      List<Transcript.Entry> sent =
          entries(chip, Kind.CHARACTER).stream().filter(entry -> !entry.isFromCard()).toList();
      assertThat(sent.get(5).cycle() - sent.get(4).cycle()).isEqualTo(etus * 512 / 32 * 15);
      assertThat(chip.diagnostics()).isEmpty();
    }
  }

  /** The second character of SELECT is the reader's INS, and the sixth the card's. */
  @ParameterizedTest
  @CsvSource({"2, " + Bench.TX_REERR, "6, " + Bench.RX_REERR})
  void theHardwareRepeatsACharacterFourTimes(int character, int flag) {
    try (Sec2410 chip = withCard(T0_ATR).build()) {
      chip.inject(CardFaults.parityError().onCharacter(BEFORE_SELECT + character).times(4));
      chip.run();

      assertThat(chip.console()).as(chip.report()).endsWith(ANSWERS);
      assertThat(chip.read32(Bench.TRSR)).isEqualTo(flag | Bench.RX_EMPTY_F | Bench.TX_EMPTY_F);
      assertThat(entries(chip, Kind.CHARACTER)).hasSize(BEFORE_SELECT + 10 + 13 + 4);
    }
  }

  /** SELECT is 5 + 1 + 2 + 2 characters, and READ BINARY 5 + 1 + 5 + 2. */
  @Test
  @Tag("slow")
  void aCampaignFindsNoCharacterOfAnApduThatIsNotRetried() {
    CampaignResult result =
        Campaign.of(withCard(T0_ATR))
            .setUp(chip -> chip.runUntil(Until.console("ATR:")))
            .sweep(CardFaults.parityError(), Sweep.characters())
            .run();

    assertThat(result.counts()).isEqualTo(Map.of("recovered", 10 + 13));
  }

  @ParameterizedTest
  @CsvSource({
    "card.parity character=20 times=5, line error",
    "card.parity character=24 times=5, line error",
    "card.bad-ts, bad TS",
    "card.mute, timeout",
    "card.mute apdu=2, timeout",
    "card.removal character=24, card removed"
  })
  void eachFailureIsToldAndEndsWithTheCardOff(String fault, String error) {
    try (Sec2410 chip = withCard(T0_ATR).build()) {
      chip.inject(Fault.parse(fault));

      assertThat(chip.run().exitStatus()).as(chip.report()).hasValue(1);
      assertThat(chip.console()).endsWith(error + "\n");
      assertThat(chip.read32(Bench.PINCSR) & Bench.CONTACTS).isZero();
    }
  }

  @Test
  void itSleepsUntilACardIsInserted() {
    try (Sec2410 chip = Chips.running("reader").build()) {
      chip.runFor(Duration.ofSeconds(1));
      assertThat(chip.console()).isEmpty();
      chip.cardSlot().insert(VirtualCard::t1);
      chip.run();

      assertThat(chip.console()).endsWith(ANSWERS);
    }
  }

  /** POW_INV is for a switch that is on while its pin is low. */
  @ParameterizedTest
  @ValueSource(longs = {1_000_000, 3_579_545})
  void anotherBoardHasAnotherClockAndSwitch(long hertz) {
    try (Sec2410 chip =
        Sec2410.builder()
            .firmware(Chips.image("idle"))
            .peripheral("SC1", 0x401B_0000, 0x40, mount -> new Nano102(mount, hertz, false))
            .card(VirtualCard::t0)
            .strict()
            .build()) {
      chip.write("SC1.PINCSR", Bench.POW_INV);
      assertThat(chip.pin("VAR_CRD_PWR").isHigh()).isFalse();
      chip.runFor(Duration.ofMillis(20));
      chip.write("SC1.CTL", Bench.SC_CEN);
      chip.write("SC1.ALTCTL", Bench.ACT_EN);
      chip.runFor(Duration.ofMillis(20));

      assertThat(chip.pin("SC1_PWR").isHigh()).isFalse();
      assertThat(chip.cardSlot().clockHertz()).isEqualTo(hertz);
      assertThat(chip.read("SC1.RBR")).isEqualTo(0x3B);
    }
  }
}
