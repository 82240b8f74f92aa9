package dev.sec2410.internal.smartcard.card;

import static dev.sec2410.internal.smartcard.card.Rig.CYCLE;
import static dev.sec2410.internal.smartcard.card.Rig.ETU;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.state.SavedState;
import dev.sec2410.internal.smartcard.iso.AnswerToReset;
import dev.sec2410.internal.smartcard.iso.Hex;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * Each session is played twice: straight through, and moving by a snapshot to a new slot before
 * each of the reader's actions and after each of the card's events.
 */
class RestoreTest {
  private final Rig rig = new Rig();
  private final List<Rig.Action> tape = rig.record();
  private final List<String> told = new ArrayList<>();
  private final List<Long> edges = new ArrayList<>();
  private final List<Long> copysEdges = new ArrayList<>();
  private Rig copy = new Rig();

  RestoreTest() {
    rig.io.onChange(high -> edges.add(rig.time.now()));
  }

  private void moveOn() {
    told.addAll(copy.told().lines().toList());
    Rig next = new Rig();
    SavedState.of(copy).restoreInto(next);
    next.io.onChange(high -> copysEdges.add(next.time.now()));
    copy = next;
  }

  private void advanceCopyTo(long tick) {
    while (copy.time.nextTime() <= tick) {
      moveOn();
      copy.time.advanceTo(copy.time.nextTime());
    }
    copy.time.advanceTo(tick);
    moveOn();
  }

  private void replay(int diagnostics) {
    for (Rig.Action action : tape) {
      advanceCopyTo(action.tick());
      action.what().accept(copy);
    }
    advanceCopyTo(rig.time.now());

    assertThat(copysEdges).isEqualTo(edges);
    assertThat(told).isEqualTo(rig.told().lines().toList()).hasSize(diagnostics);
    assertThat(copy.slot.recorder().lines().toString())
        .isEqualTo(rig.slot.recorder().lines().toString());
  }

  @Test
  void t0WithAPpsErrorsAndEnvelopes() {
    rig.start("3F 50 12 08", card -> card.delay = ETU);
    rig.guardEtus = 20;
    rig.play("FF 10 12 FD > FF 10 12 FD");
    rig.etu = 186 * CYCLE;

    rig.put(Rig.BAD, 17);
    rig.play("00 B0 00 02 00 > 6C 02", "00 B0 00 02 02 > B0 00 01 90 00");
    rig.play("00 C2 00 00 03 > C2", "00 2A 00 > 90 00", "00 C2 00 00 03 > C2", "02 01 AA > 61 02");
    rig.play("00 C2 00 00 00 > 61 02", "00 C0 00 00 01 > C0 00 61 01");
    rig.send("00 C0 00 00 01");
    assertThat(rig.get()).isEqualTo(0xC0);
    for (int i = 0; i < 5; i++) {
      assertThat(rig.get()).isOne();
      rig.reject();
    }
    rig.play("00 >");
    replay(3);
  }

  @Test
  void t1WithChainsRequestsAndErrors() {
    rig.start(
        "3B C0 FF 81 31 03 01 TCK",
        card -> {
          card.ifsRequest = 4;
          card.delay = 1000 * ETU;
        });

    rig.play("12 C1 01 02 D0 > 21 E1 01 02 C3", "12 20 00 00 00 00 00 > 21 81 00 A0");
    rig.put(Rig.BAD, 22);
    rig.play("80 00 80 > 21 81 00 A0");
    rig.playBlocks("!80 >", "20 00 > C1 04", "E1 04 > 90", "40 B0 00 01 01 > C3 01");
    rig.playBlocks("E3 01 > 20 00 90", "80 > 20 00 90", "90 > 40 00");
    rig.warmReset();
    rig.receive();
    rig.playBlocks("00 00 > C1 04", "E1 04 > 00 67 00", "60 00 > 80");
    replay(4);
  }

  @Test
  void aReaderThatMisusesTheSupplyAndTheClock() {
    rig.lowVoltage.set(true);
    rig.insert("3B 80 80 1F C6 TCK", card -> card.warmAtr = new AnswerToReset(Hex.parse("3B 00")));
    rig.vcc.set(true);
    rig.runClock(10);
    rig.time.advance(3000);
    rig.setIo(true);
    rig.setRst(true);
    rig.until(100);
    rig.runClock(CYCLE);
    rig.setClk(false);
    rig.time.advance(100);
    rig.runClock(10);
    rig.put(0, 0);
    rig.warmReset();
    rig.receive();
    rig.setRst(false);
    rig.time.advance(100);
    rig.setRst(true);
    rig.deactivate();
    rig.lowVoltage.set(false);
    rig.vcc.set(true);

    replay(8);
  }

  @Test
  void faultsInT0() {
    rig.inject("late character=2 by=100000");
    rig.inject("extra character=2");
    rig.start("3B 00");
    rig.inject("corrupt character=3");
    rig.inject("parity character=1");
    rig.put(0, 22);
    rig.inject("drop character=1");
    rig.put(0, 13);
    rig.inject("early");
    rig.inject("stall times=1 interval=100000");
    rig.inject("drift from=card times=2 percent=3");
    rig.inject("babble times=2");
    rig.play("01 B0 00 01 01 > 60 55 55 B0 00 90 00");
    replay(1);
  }

  @Test
  void faultsInT1AndOfTheSlot() {
    rig.inject("corrupt character=3 mask=3");
    rig.start("3B 80 01 TCK");
    rig.inject("bad-sequence block=2");
    rig.guardEtus = 10.8;
    rig.playBlocks("00 00 B0 00 00 > 40 90 00");
    rig.inject("bounce bounces=2 width=100");
    rig.inject("bounce contacts=all bounces=2 width=70");
    rig.inject("removal out=500 apdu=1");
    rig.time.advance(1000);
    rig.warmReset();
    rig.receive();
    rig.guardEtus = 12;
    rig.playBlocks("00 00 B0 00 00 >");
    replay(0);
  }

  @Test
  void aMemoryCardThatIsUnlockedChangedAndClockedTooFast() {
    TwoWireReader reader = new TwoWireReader(rig);
    rig.insert(failures -> new Card.Synchronous(new Sle4442Memory(new byte[0], new byte[3])));
    reader.powerUp();
    reader.reset();
    reader.read(4);
    reader.phase = 500;

    for (String each :
        List.of("39 00 06", "33 01 00", "33 02 00", "33 03 00", "38 04 55", "3C 04 55")) {
      reader.command(each);
      reader.process(300);
    }
    reader.command("31 00 00");
    assertThat(reader.read(4)).isEqualTo("06 00 00 00");
    reader.command("34 00 00");
    assertThat(reader.read(1)).isEqualTo("E0");
    replay(1);
  }
}
