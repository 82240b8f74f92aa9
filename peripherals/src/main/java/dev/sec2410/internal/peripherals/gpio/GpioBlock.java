package dev.sec2410.internal.peripherals.gpio;

import dev.sec2410.internal.core.diagnostic.Diagnostics;
import dev.sec2410.internal.core.register.Flag;
import dev.sec2410.internal.core.register.Peripheral;
import dev.sec2410.internal.core.register.Register;
import dev.sec2410.internal.core.register.RegisterBank;
import dev.sec2410.internal.core.signal.Level;
import dev.sec2410.internal.core.signal.Signal;
import dev.sec2410.internal.core.state.ResetKind;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.time.Scheduler;

/** Of the GPIO block (datasheet chapter 8): the identification registers and UTIL_CONFIG1. */
public final class GpioBlock implements Peripheral {
  private final RegisterBank bank = new RegisterBank("GPIO", "Identification and pin functions");
  private final Identification identification;
  private final Register utility =
      bank.register8("UTIL_CONFIG1", 0x0A, "Which blocks have their pins");
  private final Flag uartEnable = utility.flag("UART_ENABLE", 1, "The UART has GPIO11 and GPIO12");
  private final Flag spiDisable = utility.flag("SPI_DISABLE", 2, "The SPI pins are GPIOs");
  private final Signal uartHasPins = new Signal(uartEnable.qualifiedName());
  private final Signal spiLacksPins = new Signal(spiDisable.qualifiedName());

  public GpioBlock(Scheduler time, int revision, Diagnostics diagnostics) {
    identification = new Identification(bank, time, revision, diagnostics);
    utility.onWrite((value, lanes) -> routePins());
    bank.notModelled("the LEDs", 0x06, 4);
    bank.notModelled("pin multiplexing, debounce and card power", 0x0C, 6);
    bank.notModelled("the GPIO pins", 0x24, 0x1E);
    bank.notModelled("the GPIO pins", 0x50, 4);
    bank.notModelled("the pad currents", 0x70, 9);
    bank.notModelled("ETM_CTL and the timer inputs", 0x80, 8);
  }

  public Level uartHasPins() {
    return uartHasPins;
  }

  public Level spiLacksPins() {
    return spiLacksPins;
  }

  private void routePins() {
    uartHasPins.set(uartEnable.isSet());
    spiLacksPins.set(spiDisable.isSet());
  }

  @Override
  public RegisterBank registers() {
    return bank;
  }

  @Override
  public void reset(ResetKind kind) {
    bank.reset(kind);
    routePins();
  }

  @Override
  public void exchange(State state) {
    bank.exchange(state);
    state.part("identification", identification);
    state.part("uartHasPins", uartHasPins);
    state.part("spiLacksPins", spiLacksPins);
  }
}
