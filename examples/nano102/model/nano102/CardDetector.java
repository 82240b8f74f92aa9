package nano102;

import dev.sec2410.hardware.Alarm;
import dev.sec2410.hardware.Clock;
import dev.sec2410.hardware.Flag;
import dev.sec2410.hardware.Line;
import dev.sec2410.hardware.Mount;
import dev.sec2410.hardware.State;

/** Debounces the slot's switch, and flags each insertion and removal. */
final class CardDetector {
  private static final int LONGEST_REMOVAL_CLOCKS = 128;
  private static final int SAMPLES_OF_AN_INSERTION = 3;

  private final Mount mount;
  private final Registers.Control ctl;
  private final Registers.PinControl pincsr;
  private final Flag changed;
  private final Line pin;
  private final Runnable removal;
  private final Alarm steady;
  private boolean present;

  CardDetector(Mount mount, Registers registers, Clock engine, Line pin, Runnable removal) {
    this.mount = mount;
    this.pin = pin;
    this.removal = removal;
    ctl = registers.ctl;
    pincsr = registers.pincsr;
    changed = registers.isr.cd;
    steady = engine.alarm("debounce", this::settle);
    pin.onChange(this::debounce);
    pincsr.cdPinSt.readsFrom(pin::isHigh);
    pincsr.cdLev.onChange(this::changePolarity);
    pincsr.cdIns.onChange(this::flagCleared);
    pincsr.cdRem.onChange(this::flagCleared);
  }

  /** Takes the switch as it is, without an event. */
  void restart() {
    steady.cancel();
    present = showsCard();
  }

  private boolean showsCard() {
    return pin.isHigh() == pincsr.cdLev.isSet();
  }

  private void debounce() {
    if (!ctl.scCen.isSet() || showsCard() == present) {
      steady.cancel();
    } else {
      long sample = LONGEST_REMOVAL_CLOCKS >> ctl.cdDebSel.get();
      steady.after(present ? sample : SAMPLES_OF_AN_INSERTION * sample);
    }
  }

  private void settle() {
    present = !present;
    (present ? pincsr.cdIns : pincsr.cdRem).set(true);
    changed.set(true);
    if (!present) {
      removal.run();
    }
  }

  private void flagCleared() {
    if (!pincsr.cdIns.isSet() && !pincsr.cdRem.isSet()) {
      changed.set(false);
    }
  }

  private void changePolarity() {
    if (ctl.scCen.isSet()) {
      Misuse.LATE_POLARITY.report(mount, "PINCSR.CD_LEV");
    }
    debounce();
  }

  void exchange(State state) {
    present = state.field("present", present);
  }
}
