package dev.sec2410.internal.peripherals.uart;

import dev.sec2410.internal.core.signal.Drive;
import dev.sec2410.internal.core.signal.Signal;
import dev.sec2410.internal.core.signal.Wire;
import dev.sec2410.internal.core.state.ResetKind;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Clock;
import dev.sec2410.internal.core.time.Scheduler;
import dev.sec2410.internal.core.time.Ticks;
import dev.sec2410.internal.peripherals.Bench;
import dev.sec2410.internal.peripherals.BenchFaults;
import java.util.ArrayList;
import java.util.List;

/** A UART on a bench, with a probe on TX and a driver on RX. */
final class Rig implements Stateful {
  static final int RBR = 0x4002_4000;
  static final int THR = 0x4002_4000;
  static final int DLL = 0x4002_4000;
  static final int DLM = 0x4002_4001;
  static final int IER = 0x4002_4001;
  static final int IIR = 0x4002_4002;
  static final int FCR = 0x4002_4002;
  static final int LCR = 0x4002_4003;
  static final int MCR = 0x4002_4004;
  static final int LSR = 0x4002_4005;
  static final int MSR = 0x4002_4006;
  static final int SCR = 0x4002_4007;
  static final int ACTV = 0x4002_4330;
  static final int CTL = 0x4002_43F0;

  // In ticks, as ready() sets the line: 24 MHz / 4 / 16 is 375,000 baud.
  static final int PULSE = 10;
  static final int BIT = 160;
  static final int CHARACTER = 1600;

  final Bench bench = new Bench();
  final Scheduler time = bench.time;
  final BenchFaults faults = new BenchFaults(time);
  final Signal clock = new Signal("DEV_CLK_EN.UART_CLK_EN");
  final Signal pins = new Signal("UTIL_CONFIG1.UART_ENABLE");
  final Wire tx = new Wire("TX");
  final Wire rx = new Wire("RX");
  final Wire.Driver rxDriver = rx.driver("test");
  final Wire.Driver txDriver = tx.driver("test");
  final Clock system = new Clock(time, 60_000_000);
  final Uart uart = new Uart(time, system, clock, pins, tx, rx, bench);
  final List<Long> txEdges = new ArrayList<>();
  boolean probing = true;

  Rig() {
    bench.mount(0x4002_4000, uart);
    uart.offerFaults(faults.injector, () -> {});
    rxDriver.set(Drive.PULL_UP);
    txDriver.set(Drive.PULL_UP);
    tx.onChange(
        high -> {
          if (probing) {
            txEdges.add(time.now());
          }
        });
  }

  /** At 375,000 baud 8N1 without FIFOs; a pulse comes at every tenth tick. */
  static Rig ready() {
    return new Rig().setUp(0x01, 4, 0x03);
  }

  Rig setUp(int ctl, int divisor, int lcr) {
    clock.set(true);
    pins.set(true);
    write(CTL, ctl);
    write(LCR, 0x80);
    write(DLL, divisor & 0xFF);
    write(DLM, divisor >> 8);
    write(LCR, lcr);
    write(ACTV, 1);
    return this;
  }

  void resetChip() {
    uart.reset(ResetKind.SOFT);
    pins.set(false);
    clock.set(false);
  }

  int read(int address) {
    return bench.read8(address);
  }

  void write(int address, int value) {
    bench.write8(address, value);
  }

  boolean irq() {
    return uart.interrupt().isHigh();
  }

  void hold(boolean level, long ticks) {
    rxDriver.set(Drive.of(level));
    time.advance(ticks);
  }

  /** Drives RX with levels such as "0 10000010 1", each for a bit. */
  void drive(String levels) {
    drive(levels, BIT);
  }

  void drive(String levels, int bitTicks) {
    levels.replace(" ", "").chars().forEach(level -> hold(level == '1', bitTicks));
  }

  /** Drives RX with 8N1 characters. */
  void receive(int... values) {
    for (int value : values) {
      drive("0" + lowBitFirst(value, 8) + "1");
    }
  }

  static String lowBitFirst(int value, int count) {
    return new StringBuilder(Integer.toBinaryString(value | 0x100)).reverse().substring(0, count);
  }

  /** The levels of TX in the middle of each of the next bits. */
  String sampleTx(int count) {
    StringBuilder levels = new StringBuilder();
    for (int i = 0; i < count; i++) {
      time.advance(BIT / 2);
      levels.append(tx.isHigh() ? '1' : '0');
      time.advance(BIT / 2);
    }
    return levels.toString();
  }

  List<Integer> drain() {
    List<Integer> values = new ArrayList<>();
    while ((read(LSR) & 0x01) != 0) {
      values.add(read(RBR));
    }
    return values;
  }

  /** Runs until nothing is scheduled, and gives the number of ticks at which something was. */
  int runDry() {
    int stops = 0;
    for (; time.nextTime() != Ticks.NEVER; stops++) {
      time.advanceTo(time.nextTime());
    }
    return stops;
  }

  @Override
  public void exchange(State state) {
    state.part("uart", uart);
    state.part("time", time);
    state.part("faults", faults.injector);
    state.part("clock", clock);
    state.part("pins", pins);
    state.part("tx", tx);
    state.part("rx", rx);
  }
}
