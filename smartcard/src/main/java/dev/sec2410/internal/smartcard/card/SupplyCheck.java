package dev.sec2410.internal.smartcard.card;

import dev.sec2410.internal.core.diagnostic.Diagnostics;
import dev.sec2410.internal.core.signal.Wire;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Event;
import dev.sec2410.internal.core.time.Scheduler;
import dev.sec2410.internal.core.time.Ticks;
import dev.sec2410.internal.smartcard.contact.Contacts;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Watches the order in which a reader powers any card's contacts up and down (6.2.1, 6.4). */
final class SupplyCheck implements Stateful {
  private static final long CLASS_CHANGE_TIME = 10 * Ticks.PER_MILLISECOND;
  private static final long NEVER_POWERED = -1;

  private final Scheduler time;
  private final Contacts contacts;
  private final BooleanSupplier shorted;
  private final Diagnostics diagnostics;
  private final List<Wire> signals;
  private final Event settled;
  private boolean watching;
  private long offSince = NEVER_POWERED;
  private boolean wasLowVoltage;

  SupplyCheck(Scheduler time, Contacts contacts, BooleanSupplier shorted, Diagnostics diagnostics) {
    this.shorted = shorted;
    this.time = time;
    this.contacts = contacts;
    this.diagnostics = diagnostics;
    signals =
        List.of(contacts.rst(), contacts.clk().wire(), contacts.io(), contacts.c4(), contacts.c8());
    settled = time.event("card.contactsSettled", this::checkUnpowered);
    signals.forEach(signal -> signal.onRise(this::checkSoon));
    contacts.vcc().onChange(this::followSupply);
    contacts.lowVoltage().onChange(low -> settled.after(1));
  }

  void watch(boolean cardIsIn) {
    watching = cardIsIn;
    offSince = NEVER_POWERED;
    wasLowVoltage = contacts.lowVoltage().isHigh();
    checkSoon();
  }

  /** What changes together within one tick, as in a reset of the chip, has no order. */
  private void checkSoon() {
    if (watching && !contacts.vcc().isHigh()) {
      settled.after(1);
    }
  }

  private void followSupply(boolean on) {
    if (!on) {
      offSince = time.now();
      checkSoon();
      return;
    }
    long off = time.now() - offSince;
    boolean otherClass = contacts.lowVoltage().isHigh() != wasLowVoltage;
    wasLowVoltage = contacts.lowVoltage().isHigh();
    if (watching && otherClass && offSince != NEVER_POWERED && off < CLASS_CHANGE_TIME) {
      diagnostics.report(
          Problems.ACTIVATION,
          "VCC came back in another class after "
              + Ticks.format(off)
              + " off; the card needs 10 ms.");
    }
  }

  private void checkUnpowered() {
    if (!watching || shorted.getAsBoolean()) {
      return;
    }
    if (contacts.vcc().isHigh()) {
      checkClassChange();
      return;
    }
    List<String> names = List.of("RST", "CLK", "I/O", "C4", "C8");
    String high =
        IntStream.range(0, signals.size())
            .filter(i -> signals.get(i).isHigh())
            .mapToObj(names::get)
            .collect(Collectors.joining(" and "));
    if (!high.isEmpty() && offSince == time.now() - 1) {
      diagnostics.report(
          Problems.DEACTIVATION,
          "the card lost VCC with " + high + " still active.\nLower RST, CLK and I/O, then VCC.");
    } else if (!high.isEmpty()) {
      diagnostics.report(
          Problems.ACTIVATION,
          "the card has " + high + " active without VCC.\nRaise VCC, I/O and CLK, then RST.");
    }
  }

  private void checkClassChange() {
    if (contacts.lowVoltage().isHigh() != wasLowVoltage) {
      wasLowVoltage = contacts.lowVoltage().isHigh();
      diagnostics.report(
          Problems.ACTIVATION,
          "the card's voltage changed while it was powered.\nDeactivate it for 10 ms in between.");
    }
  }

  @Override
  public void exchange(State state) {
    watching = state.field("watching", watching);
    offSince = state.field("offSince", offSince);
    wasLowVoltage = state.field("wasLowVoltage", wasLowVoltage);
  }
}
