package nano102;

import dev.sec2410.Sec2410Builder;
import dev.sec2410.hardware.Alarm;
import dev.sec2410.hardware.CardContacts;
import dev.sec2410.hardware.Clock;
import dev.sec2410.hardware.Flag;
import dev.sec2410.hardware.Mount;
import dev.sec2410.hardware.Peripheral;
import dev.sec2410.hardware.State;

/** The smart card controller of Nuvoton's Nano102: its parts, and what passes between them. */
public final class Nano102 implements Peripheral {
  private static final int RESET_CLOCKS = 3;

  private final Mount mount;
  private final Registers registers;
  private final EtuClock etu;
  private final Format format;
  private final Pins pins;
  private final BlockGuard blockGuard;
  private final Transmitter transmitter;
  private final Receiver receiver;
  private final Sequencer sequencer;
  private final Timer[] timers;
  private final CardDetector detector;

  /** Mounts it as SC0 at 0x40190000, on interrupt 32, with a clock of 4 MHz. */
  public static Sec2410Builder mount(Sec2410Builder builder) {
    return builder.peripheral(
        "SC0", 0x4019_0000, 0x40, 32, mount -> new Nano102(mount, 4_000_000, true));
  }

  /**
   * Makes one for a board of your own.
   *
   * @param hertz the engine's clock, which is also the card's
   * @param switchIsActiveHigh whether the card has power while the pin PWR is high, or low
   */
  public Nano102(Mount mount, long hertz, boolean switchIsActiveHigh) {
    this.mount = mount;
    Clock engine = mount.clock("engine", hertz);
    CardContacts contacts = mount.cardContacts(engine);
    registers = new Registers(mount);
    etu = new EtuClock(mount, engine, registers.etucr);
    format = new Format(mount, registers);
    pins = new Pins(mount, registers, format, contacts, switchIsActiveHigh);
    blockGuard = new BlockGuard(registers, etu, this::blockGuardOver);
    transmitter =
        new Transmitter(
            mount, registers, engine, etu, format, pins, blockGuard, () -> startBit(false));
    receiver =
        new Receiver(
            mount,
            registers,
            etu,
            format,
            pins,
            this::lineIsTaken,
            () -> startBit(true),
            this::startBitConfirmed);
    sequencer = new Sequencer(mount, registers, engine, pins, this::mayStart);
    timers =
        registers.timers.stream()
            .map(fields -> new Timer(mount, fields, registers.ctl.tmrSel, etu, this::mayStart))
            .toArray(Timer[]::new);
    detector = new CardDetector(mount, registers, engine, contacts.presence(), this::cardRemoved);

    contacts.io().onChange(receiver::lineChanged);
    contacts.rst().onRise(this::rstRose);
    registers.ctl.scCen.onChange(this::switchEngine);
    registers.ctl.tmrSel.onChange(this::stopUnselectedTimers);
    registers.uactl.uaModeEn.onChange(this::switchMode);
    softwareReset(registers.altctl.txRst, engine.alarm("tx_rst", () -> {}), transmitter::flush);
    softwareReset(registers.altctl.rxRst, engine.alarm("rx_rst", () -> {}), receiver::flush);
    registers.altctl.register.onWrite(written -> stopIfResetting());
    registers.isr.terr.readsFrom(registers.trsr::hasError);
    mount.interrupt().follows(() -> (registers.isr.register.get() & registers.ier.get()) != 0);
    mount.allowSkippedPolls();
  }

  private static void softwareReset(Flag bit, Alarm over, Runnable flush) {
    bit.readsFrom(over::isSet)
        .onWriteOfOne(
            () -> {
              over.after(RESET_CLOCKS);
              flush.run();
            });
  }

  private boolean isResetting() {
    return registers.altctl.txRst.isSet() || registers.altctl.rxRst.isSet();
  }

  private void stopIfResetting() {
    if (isResetting()) {
      stopSequenceAndTimers();
    }
  }

  /** Says whether a bit of ALTCTL can start its sequence or timer, and else reports why not. */
  private boolean mayStart(String bit) {
    if (!registers.ctl.scCen.isSet()) {
      Misuse.DISABLED.report(mount, bit);
      return false;
    } else if (isResetting()) {
      Misuse.RESET_PENDING.report(mount, bit);
      return false;
    }
    return true;
  }

  private void switchEngine() {
    detector.restart();
    receiver.cancelTimeOut();
    if (registers.ctl.scCen.isSet()) {
      format.awaitTs();
      transmitter.wake();
    } else {
      transmitter.abort();
      receiver.abort();
      stopSequenceAndTimers();
    }
  }

  private void switchMode() {
    transmitter.flush();
    receiver.flush();
    stopSequenceAndTimers();
    blockGuard.reset();
    pins.update();
  }

  private void cardRemoved() {
    if (registers.pincsr.adacCdEn.isSet()) {
      transmitter.flush();
      receiver.abort();
      stopSequenceAndTimers();
      sequencer.deactivate();
    }
  }

  /** A card's line carries one direction at a time, and UART mode has two. */
  private boolean lineIsTaken() {
    return !format.isUart()
        && (transmitter.ownsLine() || sequencer.isRunning() || pins.holdsDataLow());
  }

  private void startBit(boolean received) {
    if (!format.isUart()) {
      blockGuard.startBit(received);
    }
    for (Timer timer : timers) {
      timer.startBit(received);
    }
  }

  private void startBitConfirmed() {
    for (Timer timer : timers) {
      timer.startBitConfirmed();
    }
  }

  private void blockGuardOver() {
    transmitter.begin();
  }

  private void rstRose() {
    if (!format.isUart()) {
      receiver.abort();
    }
    format.awaitTs();
    for (Timer timer : timers) {
      timer.rstRose();
    }
  }

  private void stopUnselectedTimers() {
    for (Timer timer : timers) {
      if (!timer.isSelected()) {
        timer.stop();
      }
    }
  }

  private void stopSequenceAndTimers() {
    sequencer.abort();
    for (Timer timer : timers) {
      timer.stop();
    }
  }

  @Override
  public void reset() {
    etu.reset();
    for (Timer timer : timers) {
      timer.reset();
    }
    switchMode();
  }

  @Override
  public void exchange(State state) {
    state.part("etu", etu::exchange);
    state.part("format", format::exchange);
    state.part("pins", pins::exchange);
    state.part("blockGuard", blockGuard::exchange);
    state.part("transmitter", transmitter::exchange);
    state.part("receiver", receiver::exchange);
    state.part("sequencer", sequencer::exchange);
    state.part("detector", detector::exchange);
    for (Timer timer : timers) {
      state.part(timer.name, timer::exchange);
    }
  }
}
