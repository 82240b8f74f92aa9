package dev.sec2410.internal.peripherals.clock;

import dev.sec2410.internal.core.signal.Signal;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Scheduler;
import dev.sec2410.internal.peripherals.Bench;
import dev.sec2410.internal.peripherals.BenchFaults;

/** The block on a bench, with its inputs, and a core that stops the clock when it can. */
final class ClockRig implements Stateful {
  final Bench bench = new Bench();
  final Scheduler time = bench.time;
  final BenchFaults faults = new BenchFaults(time);
  final Signal resetPin = new Signal("RESET_N");
  final Signal pin3 = new Signal("GPIO3");
  final Signal pin31 = new Signal("GPIO31");
  final Signal timer = new Signal("TIMER0");
  final Signal usb = new Signal("USB");
  final ClockControl block;
  boolean coreIsBetweenInstructions = true;

  ClockRig() {
    resetPin.set(true);
    block = new ClockControl(time, new ClockControl.Options(15_000_000, 6000, 16), resetPin, bench);
    block.oscillators().offerFaults(faults.injector);
    bench.mount(0x6200_0400, block);
    block.oscillators().stopRequest().onRise(this::stopIfPossible);
    block.wakeUp().connectPin(3, pin3);
    block.wakeUp().connectPin(31, pin31);
    block.wakeUp().connectTimer(timer);
    block.wakeUp().connectUsb(usb);
  }

  private void stopIfPossible() {
    if (coreIsBetweenInstructions) {
      block.oscillators().stop();
    }
  }

  @Override
  public void exchange(State state) {
    state.part("time", time);
    state.part("block", block);
    state.part("faults", faults.injector);
    state.part("resetPin", resetPin);
    state.part("usb", usb);
    coreIsBetweenInstructions = state.field("coreIsBetweenInstructions", coreIsBetweenInstructions);
  }
}
