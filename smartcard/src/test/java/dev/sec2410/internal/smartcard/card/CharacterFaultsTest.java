package dev.sec2410.internal.smartcard.card;

import static dev.sec2410.internal.smartcard.card.Rig.CYCLE;
import static dev.sec2410.internal.smartcard.card.Rig.ETU;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.fault.Injection;
import dev.sec2410.internal.smartcard.transcript.Happening;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The faults of single characters, as a reader sees them on I/O. */
class CharacterFaultsTest {
  private static final String T1 = "3B 80 81 31 20 13 TCK"; // BWI = 1 and CWI = 3.
  private static final String READ = "00 B0 00 02 02";

  @RegisterExtension final Rig rig = new Rig();

  private List<String> characters(int from) {
    List<String> all = rig.transcript(Happening.Layer.CHARACTER);
    return all.subList(from, all.size());
  }

  /** The edges of I/O from now on, in etu from the first. */
  private List<Double> edges() {
    List<Double> edges = new ArrayList<>();
    rig.io.onChange(high -> edges.add((double) (rig.time.now() - rig.lastStart) / ETU));
    return edges;
  }

  @ParameterizedTest
  @CsvSource({
    "3B, parity character=2, 3B 01? 14",
    "3B, parity character=2 bit=8, 3B 01? 14",
    "3B, parity character=3 bit=0, 3B 01 15?",
    "3F, parity character=3 bit=0, 3F 01 15?",
    "3F, parity character=3 bit=7, 3F 01 94?",
    "3B, parity times=2, 3B? 01? 14",
    "3B, parity from=reader, 3B 01 14",
    "3B, corrupt character=3, 3B 01 15",
    "3F, corrupt sent=3 mask=0xF0, 3F 01 E4",
    "3B, drop character=2, 3B 14",
    "3B, extra character=2, 3B 01 01 14",
    "3B, extra character=3 value=0xAB, 3B 01 14 AB",
    "3B, extra times=9, 3B 3B 01 01 14 14",
    "3B, babble times=3, 3B 01 14 55 55 55",
    "3B, mute character=2, 3B",
    "3B, mute, ''"
  })
  void whatTheReaderGetsOfAnAtr(String ts, String fault, String heard) {
    rig.inject(fault);
    assertThat(rig.start(ts + " 01 14")).isEqualTo(heard);
  }

  @Test
  void aDroppedCharacterKeepsItsPlaceAndExtraOnesTakeTheirs() {
    rig.inject("drop character=2");
    rig.inject("extra character=3");
    rig.start("3B 01 14");
    assertThat(rig.gaps).endsWith(24.0, 12.0);
    assertThat(characters(1))
        .containsExactly("LOST_CHARACTER_OUT 01", "CHARACTER_OUT 14", "EXTRA_CHARACTER_OUT 14");
  }

  @Test
  void theRepetitionOfACardsCharacterIsSoundAndCountsToo() {
    rig.start("3B 00");
    rig.inject("parity character=6");
    rig.inject("corrupt character=8 mask=0x80");
    rig.send(READ);
    assertThat(rig.get()).isEqualTo(Rig.BAD | 0xB0);
    rig.reject();
    assertThat(rig.receive()).isEqualTo("B0 80 01 90 00");
    assertThat(rig.gaps).startsWith(13.0);
    assertThat(characters(7))
        .startsWith(
            "REJECTED_BAD_CHARACTER_OUT B0", "CHARACTER_OUT B0", "CORRUPT_CHARACTER_OUT 80");
  }

  /** 03 is low, high, high, and then low up to the guard time. */
  @Test
  void aReadersFirstLowBitRisesAndTheCardGivesTheErrorSignal() {
    rig.start("3B 00");
    rig.inject("parity");
    List<Double> edges = edges();
    assertThat(rig.put(0x03, 22)).isTrue();
    rig.until(13);
    assertThat(edges).containsExactly(0.0, 1.0, 3.0, 3.25, 3.75, 10.0, 10.5, 12.0);
    assertThat(rig.put(0x03, 13)).isFalse();
    assertThat(characters(2)).containsExactly("BAD_CHARACTER_IN 07", "CHARACTER_IN 03");
    rig.expectOne("notice card-parity-error");
  }

  @ParameterizedTest
  @CsvSource({"3B, 0xFF", "3B, 0x00", "3F, 0xFF", "3F, 0x00"})
  void everyCharacterOfAReadersCanBeSpoilt(String ts, String value) {
    rig.start(ts + " 00");
    rig.inject("parity");
    assertThat(rig.put(Integer.decode(value), 22)).isTrue();
    rig.expectOne("notice card-parity-error");
  }

  @Test
  void aCorruptedCharacterOfTheReadersIsTakenAndADroppedOneIsNot() {
    rig.start("3F 00");
    rig.inject("corrupt received=1 mask=0x81");
    rig.inject("drop received=3 from=reader");
    rig.play("00 B0 EE 00 01 01 > B0 00 90 00");
    assertThat(rig.application.commands).containsExactly("81 B0 00 01 01");
    assertThat(characters(2))
        .startsWith("CORRUPT_CHARACTER_IN 81", "CHARACTER_IN B0", "LOST_CHARACTER_IN EE");
  }

  @Test
  void aFaultForTheCardsCharactersWaitsForOne() {
    rig.start("3B 00");
    rig.inject("corrupt from=card character=2");
    rig.play(READ + " > B1 00 01 90 00");
  }

  @Test
  void aCharacterThatIsDroppedUsesUpNoOtherFault() {
    rig.inject("drop");
    rig.inject("parity");
    assertThat(rig.start("3B 00")).isEqualTo("00?");
  }

  @Test
  void aMuteCardStillListensAndCanBeAskedAgain() {
    rig.start(T1);
    Injection mute = rig.inject("mute times=2");
    rig.playBlocks("00 00 B0 00 00 >", "!80 >", "80 > 00 90 00");
    assertThat(mute.firings()).isEqualTo(2);
    assertThat(rig.application.commands).hasSize(1);
    rig.expectOne("notice card-protocol-error");
  }

  @ParameterizedTest
  @CsvSource({"mute, ''", "mute cure=reset, 3B 00"})
  void aResetCuresAFaultOnlyIfItIsToldTo(String fault, String secondAtr) {
    rig.inject(fault);
    assertThat(rig.start("3B 00")).isEmpty();
    rig.warmReset();
    assertThat(rig.receive()).isEqualTo(secondAtr);
  }

  /** The limits are 40,000 clock cycles, 9,600 etu, and WT of 960 WI etu. */
  @Test
  void aLateCharacterOverstepsItsWaitingTimeByHalf() {
    rig.inject("late times=2");
    rig.insert("3B 80 40 02");
    rig.activate();
    long reset = rig.time.now();
    rig.get();
    assertThat(rig.lastStart - reset).isEqualTo((4000 + 60_000) * CYCLE);
    rig.receive();
    assertThat(rig.gaps).containsExactly(12.0 + 14_400, 12.0, 12.0);

    rig.inject("late sent=2");
    rig.inject("late sent=4 by=" + 100 * ETU);
    rig.play(READ + " > B0 00 01 90 00");
    assertThat(rig.gaps).containsExactly(16.0, 12.0 + 2880, 12.0, 112.0, 12.0);
  }

  /** BWT is 11 + 1,920 etu, and CWT 11 + 8. */
  @Test
  void inT1TheWaitingTimeIsBwtWithItsExtensionOrCwt() {
    rig.start(T1);
    rig.inject("late times=2");
    rig.playBlocks("00 00 B0 00 00 > 00 90 00");
    assertThat(rig.gaps).startsWith(22 + 1.5 * 1920, 12 + 1.5 * 19, 12.0);

    rig.application.delay = 3000 * ETU;
    rig.inject("late block=4");
    rig.playBlocks("40 00 B0 00 00 > C3 02", "E3 02 > 40 90 00");
    assertThat(rig.gaps.get(0)).isBetween(3.0 * 1920, 3.0 * 1920 + 3000);
  }

  /** TS is low, two high, low, three high, two low, and high. */
  @ParameterizedTest
  @CsvSource({"drift, 1.1", "drift percent=25 pace=fast, 0.75"})
  void aDriftingCardStretchesItsBits(String fault, double scale) {
    rig.inject(fault);
    rig.insert("3B 00");
    rig.activate();
    rig.awaitStartBit();
    List<Double> edges = edges();
    rig.until(12 * scale);
    assertThat(edges.stream().map(etus -> Math.round(100 * etus / scale)))
        .containsExactly(100L, 300L, 400L, 700L, 900L, 1200L);
  }

  /** The parity bit is sampled at 9.5 etu, so half an etu is 5.3%. 03 has a low one. */
  @ParameterizedTest
  @CsvSource({"5, CHARACTER_IN 03", "6, BAD_CHARACTER_IN 03"})
  void aDriftingCardSamplesAtTheWrongMoments(int percent, String taken) {
    rig.start("3B 00");
    rig.inject("drift percent=" + percent);
    rig.put(0x03, 22);
    rig.until(14);
    assertThat(characters(2)).containsExactly(taken);
    assertThat(rig.told()).doesNotContain("misuse");
  }

  @Test
  void aBabblingCardGoesOnUntilItsFaultEnds() {
    rig.start("3B 00");
    rig.inject("babble value=0x42 for=" + 12_000 * ETU);
    assertThat(rig.answerTo(READ)).startsWith("B0 00 01 90 00 42 42").hasSizeBetween(2950, 3000);
    assertThat(rig.gaps.subList(1, rig.gaps.size())).containsOnly(12.0);
    rig.play(READ + " > B0 00 01 90 00");
  }

  @ParameterizedTest
  @CsvSource({"late by=" + 20 * ETU, "extra sent=2", "drop sent=2", "babble times=1"})
  void aReaderThatTheCardTalksOverIsNotBlamed(String fault) {
    rig.start("3B 00");
    rig.inject(fault);
    rig.send("00 B0 00 00 00");
    rig.turnEtus = fault.startsWith("late") ? 32 : fault.startsWith("drop") ? 30 : 44;
    rig.send("55 55 55 55 55 55 55 55");
    rig.receive();
    assertThat(rig.told()).doesNotContain("misuse");
  }

  /** N is 20, so the late character falls between two of the reader's. */
  @Test
  void norIsOneThatKeepsALongGuardTime() {
    rig.start("3B C0 14 81 31 20 15 TCK");
    rig.guardEtus = 32;
    rig.turnEtus = 32;
    rig.inject("late by=" + 38 * ETU);
    rig.send(Rig.block("00 00 B0 00 00"));
    rig.guardEtus = 33;
    rig.send("55 55 55 55 55 55");
    assertThat(rig.told()).contains("the card ignored").doesNotContain("misuse");
  }

  @ParameterizedTest
  @CsvSource({"parity from=card", "corrupt from=card", "late", "extra", "early", "bad-edc"})
  void aReaderThatRetriesTooSoonIsStillBlamed(String fault) {
    rig.start(T1);
    rig.inject(fault);
    rig.answerTo(Rig.block("00 00 B0 00 00"));
    rig.playBlocks("80 > 00 90 00");
    rig.put(0, 15);
    rig.expectOne("misuse card-guard-time: the reader began a character 15 etu after the card's");
  }

  /** TC1 asks for 17 etu, and the reader hears 12. */
  @Test
  void aReaderIsNotHeldToAnAtrThatItHeardWrong() {
    rig.inject("corrupt character=3 mask=5");
    assertThat(rig.start("3B 40 05")).isEqualTo("3B 40 00");
    rig.play(READ + " > B0 00 01 90 00");
    assertThat(rig.told()).isEmpty();

    rig.warmReset();
    rig.receive();
    rig.send("00 B0");
    rig.expectOne("misuse card-guard-time");
  }

  @Test
  void aReaderIsNotBlamedForAPpsThatWasCorrupted() {
    rig.start("3B 10 12");
    rig.inject("corrupt character=3");
    rig.play("FF 10 12 FD >");
    assertThat(rig.told()).isEmpty();

    rig.warmReset();
    rig.receive();
    rig.play("FF 10 13 FD >");
    rig.expectOne("misuse card-bad-pps");
  }
}
