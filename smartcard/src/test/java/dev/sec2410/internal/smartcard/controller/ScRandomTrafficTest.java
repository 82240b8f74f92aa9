package dev.sec2410.internal.smartcard.controller;

import static dev.sec2410.internal.smartcard.controller.Rig.ETU;
import static dev.sec2410.internal.smartcard.controller.Sc.ATR;
import static dev.sec2410.internal.smartcard.controller.Sc.BASE;
import static dev.sec2410.internal.smartcard.controller.Sc.BMC;
import static dev.sec2410.internal.smartcard.controller.Sc.CRMV;
import static dev.sec2410.internal.smartcard.controller.Sc.CRPT;
import static dev.sec2410.internal.smartcard.controller.Sc.CTL;
import static dev.sec2410.internal.smartcard.controller.Sc.CWTL;
import static dev.sec2410.internal.smartcard.controller.Sc.DCL;
import static dev.sec2410.internal.smartcard.controller.Sc.ENC;
import static dev.sec2410.internal.smartcard.controller.Sc.ENTO;
import static dev.sec2410.internal.smartcard.controller.Sc.FCR;
import static dev.sec2410.internal.smartcard.controller.Sc.FINS;
import static dev.sec2410.internal.smartcard.controller.Sc.FLL;
import static dev.sec2410.internal.smartcard.controller.Sc.FRE;
import static dev.sec2410.internal.smartcard.controller.Sc.FRST;
import static dev.sec2410.internal.smartcard.controller.Sc.FTE;
import static dev.sec2410.internal.smartcard.controller.Sc.GIE;
import static dev.sec2410.internal.smartcard.controller.Sc.GSR;
import static dev.sec2410.internal.smartcard.controller.Sc.GSRH;
import static dev.sec2410.internal.smartcard.controller.Sc.ICR;
import static dev.sec2410.internal.smartcard.controller.Sc.IEN;
import static dev.sec2410.internal.smartcard.controller.Sc.IID;
import static dev.sec2410.internal.smartcard.controller.Sc.IMR;
import static dev.sec2410.internal.smartcard.controller.Sc.IO;
import static dev.sec2410.internal.smartcard.controller.Sc.IOPU;
import static dev.sec2410.internal.smartcard.controller.Sc.ISME;
import static dev.sec2410.internal.smartcard.controller.Sc.LCR;
import static dev.sec2410.internal.smartcard.controller.Sc.LEDC;
import static dev.sec2410.internal.smartcard.controller.Sc.LSR;
import static dev.sec2410.internal.smartcard.controller.Sc.MRST;
import static dev.sec2410.internal.smartcard.controller.Sc.OSME;
import static dev.sec2410.internal.smartcard.controller.Sc.PRIE;
import static dev.sec2410.internal.smartcard.controller.Sc.PRIP;
import static dev.sec2410.internal.smartcard.controller.Sc.PRM;
import static dev.sec2410.internal.smartcard.controller.Sc.PRS;
import static dev.sec2410.internal.smartcard.controller.Sc.RBR;
import static dev.sec2410.internal.smartcard.controller.Sc.RSE;
import static dev.sec2410.internal.smartcard.controller.Sc.SYNC_RST;
import static dev.sec2410.internal.smartcard.controller.Sc.TBR;
import static dev.sec2410.internal.smartcard.controller.Sc.TCTL;
import static dev.sec2410.internal.smartcard.controller.Sc.TE1;
import static dev.sec2410.internal.smartcard.controller.Sc.TMS;
import static dev.sec2410.internal.smartcard.controller.Sc.TOL;
import static dev.sec2410.internal.smartcard.controller.Sc.WTX;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.signal.Level;
import dev.sec2410.internal.core.state.ResetKind;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.peripherals.Bench;
import dev.sec2410.internal.peripherals.RandomTraffic;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class ScRandomTrafficTest {
  private static final int[] MODES = {0, TE1, TE1, OSME, OSME, ISME, ISME};
  private static final int[] ANSWERS = {0x60, 0xB0, 0xB0, 0x4F, 0x90, 0x61, 0x3B, 0x11};

  /** Half-sane firmware and a half-sane card, in steps that end in the middle of characters. */
  private static final class Reader implements RandomTraffic.Subject {
    final Rig rig = Rig.ready();
    final List<String> seen = rig.diagnostics;

    /** The levels that the card has yet to give, lowest first, below a marking 1. */
    int pending = 1;

    /** For each status register, the bits that have been seen set. */
    final int[] reached;

    Reader(int[] reached) {
      this.reached = reached;
      for (Level level : List.of(rig.rst, rig.clk, rig.io, rig.led, rig.controller.interrupt())) {
        level.onChange(high -> seen.add(rig.time.now() + level.name() + high));
      }
    }

    @Override
    public List<String> seen() {
      return seen;
    }

    @Override
    public void act(Random random) {
      int value = random.nextInt(256);
      switch (random.nextInt(64)) {
        case 0 -> rig.write(BASE + random.nextInt(0x30), value);
        case 1 -> disturb(random, value);
        case 2, 3 -> recover(random);
        case 4, 5, 6, 7 -> command(random, value);
        case 8, 9 -> seen.add("read " + rig.read(BASE + random.nextInt(0x18)));
        case 10 -> rig.hold(value > 100, random.nextInt(2 * ETU));
        case 11 -> rig.time.advance(random.nextInt(1 << random.nextInt(19)));
        case 12, 13, 14 -> rig.time.advance(random.nextInt(24 * ETU));
        default -> playCard(random, value);
      }
      for (int address : new int[] {IID, IMR, LSR, PRS, PRIP, TMS}) {
        reached[address - BASE] |= rig.peek(address);
      }
      boolean requested = rig.shows(BMC, GIE) && !rig.shows(IID, 0x01);
      assertThat(rig.irq() == requested).as("the line follows IID").isTrue();
    }

    private void playCard(Random random, int value) {
      if (pending == 1 && !rig.shows(FCR, FTE)) {
        int answer = ANSWERS[random.nextInt(ANSWERS.length)];
        String levels = value < 30 ? Rig.withBadParity(answer) : Rig.direct(answer);
        if (rig.shows(PRM, ATR) && rig.count() == 0) {
          levels = value < 128 ? "LHHLLLLLLH" : "LHHLHHHLLH";
        }
        String bits = ("H" + "HH" + new StringBuilder(levels).reverse()).replace('H', '1');
        pending = Integer.parseInt(bits.replace('L', '0'), 2);
      }
      for (int etus = 1 + random.nextInt(12); etus > 0; etus--) {
        rig.hold((pending & 1) != 0, ETU);
        pending = Math.max(pending >> 1, 1);
      }
    }

    private void command(Random random, int value) {
      rig.write(FCR, FRST | RSE);
      rig.guard(MODES[random.nextInt(MODES.length)], random.nextInt(3), 16);
      rig.write(FINS, 0xB0);
      rig.write(FLL, random.nextInt(3));
      rig.write(TCTL, value & (ENC | WTX | ENTO));
      rig.send(new int[random.nextInt(3)]);
    }

    private void recover(Random random) {
      rig.clock.setHertz(60_000_000);
      rig.absent.set(false);
      rig.debouncedAbsent.set(false);
      rig.hasPins.set(true);
      rig.setUp();
      rig.write(IMR, CRMV | CRPT);
      rig.write(BMC, GIE);
      rig.write(IEN, random.nextInt(256));
      rig.write(PRIE, random.nextInt(256));
      rig.bench.write16(DCL, random.nextInt(4));
      rig.write(LCR, random.nextInt(256));
      rig.bench.write16(CWTL, 12 + random.nextInt(30));
      rig.write(GSRH, 0);
      rig.write(GSR, random.nextInt(20));
      rig.write(FCR, FRST | RSE | FRE);
      rig.guard(ATR, random.nextInt(30), random.nextInt(4));
      rig.write(ICR, IO | IOPU);
    }

    private void disturb(Random random, int value) {
      switch (random.nextInt(8)) {
        case 0 -> rig.controller.reset(ResetKind.SOFT);
        case 1 -> rig.write(BMC, MRST);
        case 2 -> rig.clock.setHertz(value < 128 ? 0 : 15_000_000);
        case 3 -> List.of(rig.absent, rig.debouncedAbsent).get(value & 1).set(true);
        case 4 -> List.of(rig.vcc, rig.hasPins).get(value & 1).set(value > 128);
        case 5 -> rig.bench.write32(SYNC_RST + 4 * random.nextInt(6), random.nextInt());
        case 6 -> rig.write(CTL, value);
        default -> babble(value < 128);
      }
    }

    /** More characters than any message has, into the FIFO or against a waiting transmission. */
    private void babble(boolean againstMessage) {
      rig.write(PRM, TE1);
      rig.write(GSR, 20);
      rig.send();
      rig.receive(0);
      if (againstMessage) {
        rig.send(0);
      }
      rig.receive(new int[260]);
    }

    @Override
    public void exchange(State state) {
      state.part("rig", rig);
      pending = state.field("pending", pending);
    }
  }

  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aRestoredCopyContinuesIdenticallyAndEveryStatusBitIsReached() {
    int[] reached = new int[0x10];
    RandomTraffic.run(() -> new Reader(reached), 600, 60);
    assertThat(reached[IID - BASE]).isEqualTo(0x8F);
    assertThat(reached[IMR - BASE]).isEqualTo(0xBF);
    assertThat(reached[LSR - BASE]).isEqualTo(0xFF);
    assertThat(reached[PRS - BASE]).isEqualTo(0x2F);
    assertThat(reached[PRIP - BASE]).isEqualTo(0xFF);
    assertThat(reached[TMS - BASE]).isEqualTo(0x1B);
  }

  @Test
  void charactersAllocateNothing() {
    Rig rig = Rig.ready();
    rig.guard(OSME, 1, 12);
    rig.write(FINS, 0x00);
    rig.write(CWTL, 100);
    rig.write(GSR, 11);
    rig.write(TOL, 1);
    rig.write(LEDC, 0x04);
    rig.write(IEN, 0x87);
    rig.write(BMC, GIE);
    exchange(rig, 200);

    long allocated = Bench.leastAllocatedBy(() -> exchange(rig, 1000));
    assertThat(exchange(rig, 1000)).isEqualTo(3000);
    assertThat(allocated).isLessThan(1000);
    assertThat(rig.diagnostics).isEmpty();
  }

  /** Each time sends one byte, and hears INS, one byte and a status. */
  private static int exchange(Rig rig, int times) {
    int received = 0;
    for (int i = 0; i < times; i++) {
      rig.write(FLL, 1);
      rig.write(TCTL, ENC | ENTO);
      rig.write(TBR, i & 0xFF);
      rig.write(FCR, RSE | FRE | FTE);
      rig.pass(40);
      for (int shift = 0; shift < 32; shift += 8) {
        int levels = 0xC00 | (0x0090_3300 >> shift & 0xFF) << 1;
        for (int bit = 0; bit < 12; bit++) {
          rig.hold((levels >> bit & 1) != 0, ETU);
        }
      }
      for (rig.read(PRIP); rig.count() > 0; received++) {
        rig.read(RBR);
      }
    }
    return received;
  }
}
