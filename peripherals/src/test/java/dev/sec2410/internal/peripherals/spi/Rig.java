package dev.sec2410.internal.peripherals.spi;

import dev.sec2410.internal.core.bus.BusError;
import dev.sec2410.internal.core.bus.Memory;
import dev.sec2410.internal.core.register.RegisterWindow;
import dev.sec2410.internal.core.signal.Signal;
import dev.sec2410.internal.core.signal.Wire;
import dev.sec2410.internal.core.state.SavedState;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Clock;
import dev.sec2410.internal.core.time.Scheduler;
import dev.sec2410.internal.peripherals.Bench;
import dev.sec2410.internal.peripherals.BenchFaults;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The controller on a bench, with its pins, the trace board, and a flash or users' devices. */
final class Rig implements Stateful {
  static final int WINDOW = 0x6000_0000;
  static final int CTL = 0x6100_0000;
  static final int CMD_LEN = 0x6100_0001;
  static final int TF_OPCODE = 0x6100_0002;
  static final int FR_OPCODE = 0x6100_0003;
  static final int CMD_BUF = 0x6100_0008;
  static final int RSP_BUF = 0x6100_0010;
  static final int TRACE = 0x6100_BFFE;

  // Values of CTL, with CACHE_EN.
  static final int GO = 0x03;
  static final int FORCE_CE = 0x12;

  /** 10 microseconds, 25 ms and 50 ms. */
  static final FlashOptions SLOWEST = new FlashOptions(600, 1_500_000, 3_000_000, false);

  final Bench bench = new Bench();
  final Scheduler time = bench.time;
  final BenchFaults faults = new BenchFaults(time);
  final Clock clock = new Clock(time, 60_000_000);
  final Signal disabled = new Signal("SPI_DISABLE");
  final Signal fast = new Signal("SPD_SEL");
  final SpiPins pins =
      new SpiPins(new Wire("SPI_CEN"), new Wire("GPIO4"), new Wire("GPIO5"), new Wire("GPIO2"));
  final Wire gpio7 = new Wire("GPIO7");
  final Wire.Driver gpio7Output = gpio7.driver("test");
  final StringBuilder trace = new StringBuilder();
  final SpiBus bus = new SpiBus(time, pins, value -> trace.append((char) value), bench);
  final Memory array;
  final SpiController controller;
  int attentions;

  Rig() {
    this(1 << 20, SLOWEST, Map.of());
  }

  Rig(int flashSize, FlashOptions options, Map<String, Supplier<DeviceCode>> devices) {
    array = Memory.rom(flashSize);
    array.fill((byte) 0xFF);
    for (Wire pin : List.of(pins.chipEnable(), gpio7)) {
      Supplier<DeviceCode> factory = devices.get(pin.name());
      if (factory != null) {
        bus.attachDevice(pin, factory, () -> attentions++);
      }
    }
    if (!devices.containsKey("SPI_CEN")) {
      bus.attachFlash(array, options);
    }
    bus.offerFaults(faults.injector);
    fast.set(true);
    controller = new SpiController(clock, bus, disabled, fast, () -> {}, bench);
    bench.mount(CTL, controller);
    bench.bus.map("flash", WINDOW, 1 << 24, controller.window());
    RegisterWindow.map(bench.bus, 0x6100_BFFC, 4, controller.traceFifo().registers(), bench);
  }

  /** Starts a transfer as the core does, and returns its wait states. */
  int begin(int address, int size, boolean write) {
    try {
      return bench.bus.decode(address).beginTransfer(address, size, write);
    } catch (BusError error) {
      throw new AssertionError(error);
    }
  }

  int load(int address, int size) {
    time.advance(1 + begin(address, size, false));
    return bench.read(address, size);
  }

  /** Returns the wait states. */
  int store(int address, int size, int value) {
    int waits = begin(address, size, true);
    time.advance(waits);
    bench.write(address, size, value);
    return waits;
  }

  void fill(int... bytes) {
    for (int i = 0; i < bytes.length; i++) {
      bench.write8(CMD_BUF + i, bytes[i]);
    }
    bench.write8(CMD_LEN, bytes.length);
  }

  /** Sends a command, up to the tick at which GO clears, and returns as many bytes of RSP_BUF. */
  String send(int... bytes) {
    fill(bytes);
    go();
    return response(bytes.length - 1);
  }

  void go() {
    bench.write8(CTL, bench.read8(CTL) | 1);
    while (isGoing()) {
      time.advanceTo(time.nextTime());
    }
  }

  boolean isGoing() {
    return (bench.read8(CTL) & 1) != 0;
  }

  String response(int count) {
    byte[] bytes = new byte[count];
    for (int i = 0; i < count; i++) {
      bytes[i] = (byte) bench.read8(RSP_BUF + i);
    }
    return HexFormat.ofDelimiter(" ").withUpperCase().formatHex(bytes);
  }

  int status() {
    return Integer.parseInt(send(0x05, 0), 16);
  }

  void writeStatus(int value) {
    send(0x50);
    send(0x01, value);
  }

  /** Sends WREN, and then an instruction with an address. */
  void write(int opcode, int address, int... data) {
    send(0x06);
    IntStream header = IntStream.of(opcode, address >> 16, address >> 8 & 0xFF, address & 0xFF);
    send(IntStream.concat(header, IntStream.of(data)).toArray());
  }

  /** From now on, each edge of chip enable, with its time from now. */
  List<String> watchChipEnable() {
    List<String> edges = new ArrayList<>();
    long start = time.now();
    pins.chipEnable().onChange(high -> edges.add((high ? "high " : "low ") + (time.now() - start)));
    return edges;
  }

  /** A new default rig with this one's state. */
  Rig restored() {
    Rig fresh = new Rig();
    SavedState.of(this).restoreInto(fresh);
    return fresh;
  }

  /** The names of the diagnostics so far. */
  List<String> problems() {
    return bench.diagnostics.stream().map(line -> line.substring(0, line.indexOf(':'))).toList();
  }

  @Override
  public void exchange(State state) {
    state.part("bus", bus);
    state.part("time", time);
    state.part("faults", faults.injector);
    state.part("clock", clock);
    state.part("disabled", disabled);
    state.part("fast", fast);
    state.part("array", array);
    state.part("controller", controller);
    for (Wire wire :
        List.of(pins.chipEnable(), pins.clock(), pins.dataOut(), pins.dataIn(), gpio7)) {
      state.part(wire.name(), wire);
    }
  }
}
