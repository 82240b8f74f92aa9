package nano102;

import dev.sec2410.hardware.CardContacts;
import dev.sec2410.hardware.Line;
import dev.sec2410.hardware.Mount;
import dev.sec2410.hardware.State;

/** The output pins, from PINCSR and from what is being sent, and the board's power switch. */
final class Pins {
  private final Registers.PinControl pincsr;
  private final Format format;
  private final CardContacts contacts;
  private final Line power;
  private final boolean switchIsActiveHigh;
  private boolean sendsLow;
  private boolean signalsError;

  Pins(
      Mount mount,
      Registers registers,
      Format format,
      CardContacts contacts,
      boolean switchIsActiveHigh) {
    this.format = format;
    this.contacts = contacts;
    this.switchIsActiveHigh = switchIsActiveHigh;
    pincsr = registers.pincsr;
    power = mount.newPin("PWR");
    pincsr.register.onWrite(written -> update());
    pincsr.scOenSt.readsFrom(() -> !holdsDataLow());
    pincsr.scDataISt.readsFrom(this::isDataHigh);
    pincsr.powInv.onChange(
        () -> {
          if (registers.ctl.scCen.isSet()) {
            Misuse.LATE_POLARITY.report(mount, "PINCSR.POW_INV");
          }
        });
  }

  boolean isDataHigh() {
    return contacts.io().isHigh();
  }

  /** In UART mode the data pin is only an input. */
  boolean holdsDataLow() {
    return !format.isUart() && (sendsLow || signalsError || !pincsr.scDataO.isSet());
  }

  void send(boolean high) {
    sendsLow = !high;
    if (format.isUart()) {
      driveClock();
    } else {
      driveData();
    }
  }

  void signalError(boolean on) {
    signalsError = on;
    driveData();
  }

  /** What changes in one write does so in the order that ISO/IEC 7816-3 asks for. */
  void update() {
    boolean level = pincsr.powEn.isSet() != pincsr.powInv.isSet();
    power.drive(level);
    if (level == switchIsActiveHigh) {
      contacts.vcc().drive(true);
      driveData();
      driveClock();
      contacts.rst().drive(pincsr.scRst.isSet());
    } else {
      contacts.rst().drive(pincsr.scRst.isSet());
      driveClock();
      driveData();
      contacts.vcc().drive(false);
    }
  }

  private void driveData() {
    if (holdsDataLow()) {
      contacts.io().drive(false);
    } else {
      contacts.io().release();
    }
  }

  private void driveClock() {
    if (format.isUart()) {
      contacts.stopClock(!sendsLow);
    } else if (pincsr.clkKeep.isSet()) {
      contacts.startClock(1);
    } else {
      contacts.stopClock(false);
    }
  }

  void exchange(State state) {
    sendsLow = state.field("sendsLow", sendsLow);
    signalsError = state.field("signalsError", signalsError);
  }
}
