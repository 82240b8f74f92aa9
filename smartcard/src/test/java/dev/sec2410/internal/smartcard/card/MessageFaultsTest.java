package dev.sec2410.internal.smartcard.card;

import static dev.sec2410.internal.smartcard.card.Rig.CYCLE;
import static dev.sec2410.internal.smartcard.card.Rig.ETU;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.fault.Injection;
import dev.sec2410.internal.smartcard.iso.Edc;
import dev.sec2410.internal.smartcard.iso.Hex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The faults that change what a card says or when, and the occasions that trigger them. */
class MessageFaultsTest {
  private static final String T1 = "3B 80 81 31 20 13 TCK"; // BWT is 1,931 etu.
  private static final String READ = "00 B0 00 02 02";
  private static final String COMMAND = "00 00 B0 00 00";

  @RegisterExtension final Rig rig = new Rig();

  @ParameterizedTest
  @CsvSource({
    "3B 00, bad-ts, 3A 00, 1",
    "3F 00, bad-ts value=0x3B, 3B 00, 1",
    "3B 00, bad-ts value=0x3B, 3B 00, 0",
    "3B 80 01 81, bad-tck, 3B 80 01 80, 1",
    "3B 80 01 81 77, bad-tck mask=0xFF, 3B 80 01 7E 77, 1",
    "3B 01 14, bad-tck, 3B 01 14, 0"
  })
  void anAtrIsWrongOnce(String atr, String fault, String sent, int firings) {
    Injection injection = rig.inject(fault);
    assertThat(rig.start(atr)).isEqualTo(sent);
    assertThat(injection.firings()).isEqualTo(firings);
    rig.warmReset();
    assertThat(rig.receive()).isEqualTo(atr);
  }

  @Test
  void anEarlyAtrComesBeforeTheStandards400ClockCycles() {
    rig.inject("early");
    rig.insert("3B 00");
    rig.activate();
    long reset = rig.time.now();
    assertThat(rig.get()).isEqualTo(0x3B);
    assertThat(rig.lastStart - reset).isEqualTo(200 * CYCLE);
  }

  @Test
  void anEarlyAnswerInT0ComesBefore16Etu() {
    rig.start("3B 00");
    Injection tooLate = rig.inject("early etus=16");
    rig.inject("early times=2");
    rig.play("00 D6 00 00 01 > D6");
    assertThat(rig.gaps).containsExactly(12.0);
    rig.play("AA > 90 00");
    assertThat(rig.gaps).containsExactly(12.0, 12.0);
    assertThat(tooLate.firings()).isZero();
  }

  @Test
  void anEarlyBlockComesBeforeBgtUnlessTheCardIsStillAtWork() {
    rig.start(T1);
    Injection early = rig.inject("early apdu=1 etus=11");
    rig.application.delay = 100 * ETU;
    rig.playBlocks(COMMAND + " > 00 90 00");
    assertThat(early.firings()).isZero();
    rig.playBlocks("80 > 00 90 00");
    assertThat(rig.gaps).startsWith(11.0);
  }

  @ParameterizedTest
  @CsvSource({"stall times=3, 4800", "stall times=3 interval=" + 100 * ETU + ", 100"})
  void aStalledCardSendsNullsWithinTheWaitingTime(String fault, double gap) {
    rig.start("3B 00");
    rig.inject(fault);
    rig.play(READ + " > 60 60 60 B0 00 01 90 00");
    assertThat(rig.gaps.subList(2, 4)).containsOnly(gap);
  }

  @Test
  void aStalledCardAsksForMoreTimeUntilAResetCuresIt() {
    rig.start(T1);
    rig.inject("stall cure=reset");
    rig.playBlocks(COMMAND + " > C3 01", "E3 01 > C3 01", "E3 01 > C3 01");
    assertThat(rig.gaps.get(0)).isBetween(480.0, 960.0);
    rig.warmReset();
    rig.receive();
    rig.playBlocks(COMMAND + " > 00 90 00");
  }

  @Test
  void aBlockWithAWrongEdcIsRepeatedSound() {
    rig.start(T1);
    rig.inject("bad-edc block=2");
    rig.play("00 00 04 00 B0 00 00 B4 > 00 00 02 90 00 93", "00 81 00 81 > 00 00 02 90 00 92");
  }

  @Test
  void aWrongSequenceNumberHasARightCrc() {
    rig.start("3B 80 81 41 01 TCK");
    rig.inject("bad-sequence");
    String ready = "00 80 00 " + Hex.format(Edc.CRC.of(Hex.parse("00 80 00")));
    byte[] answer = Hex.parse(rig.answerTo(ready));
    assertThat(answer).startsWith(0x00, 0x90, 0x00);
    assertThat(Edc.CRC.verifies(answer)).isTrue();
  }

  @Test
  void aWrongSequenceNumberPassesOverSBlocks() {
    rig.start(T1);
    rig.inject("bad-sequence");
    rig.playBlocks("C1 FE > E1 FE", COMMAND + " > 40 90 00", "80 > 00 90 00");
  }

  @ParameterizedTest
  @CsvSource({
    "B0, bad-procedure, 55 00 01 90 00",
    "B0, bad-procedure apdu=1 times=2, 55 00 01 55 00",
    "B0, bad-procedure value=0xB0, B0 00 01 B0 00",
    "AA, bad-procedure, 33"
  })
  void aProcedureByteIsReplaced(String ins, String fault, String answer) {
    rig.start("3B 00");
    rig.inject(fault);
    rig.play("00 " + ins + " 00 02 02 > " + answer);
  }

  @ParameterizedTest
  @CsvSource({
    "silent, FF 10 12 FD, '', 0",
    "default-rate, FF 10 12 FD, FF 00 FF, 372",
    "wrong-rate, FF 10 12 FD, FF 10 11 FE, 372",
    "wrong-rate, FF 00 FF, FF 10 12 FD, 186",
    "wrong-pck, FF 10 12 FD, FF 10 12 FC, 186"
  })
  void aRefusedPpsLeavesTheCardAtTheRateThatItNamed(
      String answer, String request, String response, int clocks) {
    rig.start("3B 10 12");
    rig.inject("pps-refused answer=" + answer);
    rig.play(request + " > " + response);
    rig.etu = clocks == 0 ? ETU : clocks * CYCLE;
    rig.play(READ + (clocks == 0 ? " >" : " > B0 00 01 90 00"));
  }

  @Test
  void aPpsWithoutARateCannotBeRefusedOne() {
    rig.start("3B 00");
    Injection refusal = rig.inject("pps-refused answer=default-rate");
    rig.play("FF 00 FF > FF 00 FF");
    assertThat(refusal.firings()).isZero();
  }

  @Test
  void theOccasionsCountWhatTheTranscriptShows() {
    rig.start(T1);
    rig.play("FF 01 FE > FF 01 FE", "00 00 > 00 82 00 82");
    rig.playBlocks("20 00 B0 > 90", "40 00 00 > 00 90 00");
    assertThat(rig.faults.count("card.block")).isEqualTo(6);
    assertThat(rig.faults.count("card.apdu")).isOne();
    assertThat(rig.faults.count("card.received")).isEqualTo(3 + 2 + 6 + 6);
    assertThat(rig.faults.count("card.sent")).isEqualTo(7 + 3 + 4 + 4 + 6);
    assertThat(rig.faults.count("card.character")).isEqualTo(17 + 24);
    rig.expectOne("notice card-protocol-error");
  }

  @Test
  void aBlockThatLosesItsFirstCharacterCountsOnce() {
    rig.start(T1);
    rig.playBlocks("C1 FE > E1 FE");
    rig.inject("drop block=1");
    rig.playBlocks(COMMAND + " > 81");
    assertThat(rig.faults.count("card.block")).isEqualTo(4);
    rig.expectOne("notice card-protocol-error");
  }
}
