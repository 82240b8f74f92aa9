package nano102;

import dev.sec2410.hardware.Alarm;
import dev.sec2410.hardware.Clock;
import dev.sec2410.hardware.Fifo;
import dev.sec2410.hardware.Mount;
import dev.sec2410.hardware.State;

/** Sends THR's bytes bit by bit, and repeats those that the card rejects. */
final class Transmitter {
  /** ISO/IEC 7816-3: the error signal is looked for at 11 etu, and the repetition is 2 later. */
  private static final int REPETITION_ETUS = 13;

  private enum Phase {
    IDLE,
    BITS,
    STOP_BIT,
    GUARD_TIME
  }

  private final Mount mount;
  private final Registers registers;
  private final Format format;
  private final Pins pins;
  private final Runnable startBit;
  private final BlockGuard blockGuard;
  private final Fifo fifo;
  private final Retries retries;
  private final Alarm nextClock;
  private final EtuClock.Counter sinceStartBit;
  private Phase phase = Phase.IDLE;
  private int frame;
  private int bit;
  private boolean rejected;

  Transmitter(
      Mount mount,
      Registers registers,
      Clock engine,
      EtuClock etu,
      Format format,
      Pins pins,
      BlockGuard blockGuard,
      Runnable startBit) {
    this.mount = mount;
    this.registers = registers;
    this.format = format;
    this.pins = pins;
    this.blockGuard = blockGuard;
    this.startBit = startBit;
    fifo = mount.fifo("tx", 4);
    retries = new Retries(mount, "CTL.TX_ERETRY", registers.ctl.txEretry, registers.ctl.txEretryEn);
    nextClock = engine.alarm("tx_start", this::begin);
    sinceStartBit = etu.counter("tx", this::step);
    registers.thr.onWrite(this::enqueue);
    registers.ctl.disTx.onChange(this::wake);
    registers.isr.tbe.readsFrom(fifo::isEmpty);
    registers.trsr.txEmpty.readsFrom(fifo::isEmpty);
    registers.trsr.txFull.readsFrom(fifo::isFull);
    registers.trsr.txPoint.readsFrom(fifo::size);
    registers.trsr.txAtv.readsFrom(() -> phase != Phase.IDLE || hasWork());
  }

  /** Returns whether a fall of the line is one of its bits, or the card's error signal. */
  boolean ownsLine() {
    return phase == Phase.BITS || phase == Phase.STOP_BIT;
  }

  private void enqueue(int value) {
    if (!registers.ctl.scCen.isSet()) {
      Misuse.DISABLED.report(mount, "THR");
    } else if (registers.altctl.txRst.isSet()) {
      Misuse.RESET_PENDING.report(mount, "THR");
    } else if (fifo.offer(value)) {
      wake();
    } else {
      registers.trsr.txOver.set(true);
    }
  }

  void wake() {
    nextClock.after(1);
  }

  private boolean hasWork() {
    return registers.ctl.scCen.isSet()
        && !registers.ctl.disTx.isSet()
        && (rejected || !fifo.isEmpty());
  }

  /** Begins a character, if one is due. */
  void begin() {
    if (phase != Phase.IDLE || !hasWork() || blockGuard.defers()) {
      return;
    }
    if (rejected) {
      registers.trsr.txReerr.set(true);
    } else {
      frame = format.encode(fifo.take());
      retries.renew();
    }
    rejected = false;
    phase = Phase.BITS;
    bit = 0;
    sinceStartBit.restart();
    startBit.run();
    sendBit();
  }

  private void step() {
    switch (phase) {
      case BITS -> sendBit();
      case STOP_BIT -> lookForErrorSignal();
      case GUARD_TIME, IDLE -> {
        phase = Phase.IDLE;
        begin();
      }
    }
  }

  private void sendBit() {
    if (bit >= format.stopBit()) {
      phase = Phase.STOP_BIT;
    }
    pins.send(phase == Phase.STOP_BIT || ((frame >> bit) & 1) != 0);
    sinceStartBit.ringAt(++bit);
  }

  private void lookForErrorSignal() {
    int spacing = format.length() + registers.egt.get();
    if (retries.areEnabled() && !format.isUart() && !pins.isDataHigh()) {
      spacing = Math.max(spacing, REPETITION_ETUS);
      rejected = retries.take();
      if (!rejected) {
        registers.trsr.txOverEretry.set(true);
      }
    }
    phase = Phase.GUARD_TIME;
    sinceStartBit.ringAt(spacing);
  }

  /** Gives up the character in hand. */
  void abort() {
    sinceStartBit.cancel();
    phase = Phase.IDLE;
    rejected = false;
    pins.send(true);
  }

  /** Also empties the FIFO. */
  void flush() {
    abort();
    fifo.clear();
  }

  void exchange(State state) {
    phase = state.field("phase", phase);
    frame = state.field("frame", frame);
    bit = state.field("bit", bit);
    rejected = state.field("rejected", rejected);
    state.part("retries", retries::exchange);
  }
}
