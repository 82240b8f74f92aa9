package dev.sec2410.internal.peripherals.spi;

import dev.sec2410.internal.core.bus.Memory;
import dev.sec2410.internal.core.diagnostic.Diagnostics;
import dev.sec2410.internal.core.diagnostic.Problem;
import dev.sec2410.internal.core.fault.Injector;
import dev.sec2410.internal.core.fault.Noise;
import dev.sec2410.internal.core.signal.Drive;
import dev.sec2410.internal.core.signal.Level;
import dev.sec2410.internal.core.signal.Wire;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Scheduler;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What the board has on the SPI pins. Chip selects are wires, and bytes move whole. All of it is
 * outside the chip, so no reset reaches it.
 */
public final class SpiBus implements Stateful {
  private static final Problem CONTENTION = Problem.misuse("spi-contention");

  private record Connection(String name, Level chipSelect, SpiSlave slave) {}

  final SpiPins pins;
  private final Scheduler time;
  private final Diagnostics diagnostics;
  private final List<UserDevice> devices = new ArrayList<>();
  private Connection[] connections = {};
  private @Nullable Sst25Flash flash;

  /**
   * Creates a bus with only the trace board on it.
   *
   * @param traceSink takes each byte of trace
   */
  public SpiBus(Scheduler time, SpiPins pins, IntConsumer traceSink, Diagnostics diagnostics) {
    this.time = time;
    this.pins = pins;
    this.diagnostics = diagnostics;
    connect("the trace board", pins.chipEnable(), new TraceBoard(traceSink));
  }

  /** Fits a flash on SPI_CEN. The array's size says which part it is, and its owner saves it. */
  public void attachFlash(Memory array, FlashOptions options) {
    flash = new Sst25Flash(time, array, options, pins.dataIn(), diagnostics);
    connect("the flash", pins.chipEnable(), flash);
  }

  /** Offers those of the flash, if there is one. */
  public void offerFaults(Injector faults) {
    if (flash != null) {
      flash.offerFaults(faults);
    }
  }

  /** The chip has been reset from outside, at a moment that its firmware did not choose. */
  void noteHardReset() {
    if (flash != null) {
      flash.noteChipReset();
    }
  }

  /** Comes before the chip's reset, which would end an instruction by raising chip enable. */
  public void losePower(Noise noise) {
    for (Connection connection : connections) {
      connection.slave.losePower(noise);
    }
  }

  /**
   * Fits a user's device.
   *
   * @param attention runs when it has thrown, so that {@link #rethrow} is called soon
   */
  public void attachDevice(Wire chipSelect, Supplier<DeviceCode> factory, Runnable attention) {
    String name = "the SPI device on " + chipSelect.name();
    UserDevice device = new UserDevice(name, factory, time, attention);
    devices.add(device);
    connect(name, chipSelect, device);
  }

  private void connect(String name, Wire chipSelect, SpiSlave slave) {
    chipSelect.driver("the pull-up of " + name).set(Drive.PULL_UP);
    chipSelect.onChange(
        high -> {
          if (high) {
            slave.deselect();
          } else {
            slave.select();
          }
        });
    if (!chipSelect.isHigh()) {
      slave.select();
    }
    connections = Arrays.copyOf(connections, connections.length + 1);
    connections[connections.length - 1] = new Connection(name, chipSelect, slave);
  }

  /** Sends a byte to every selected part, and returns what SPI_DI carried. */
  int shift(int value) {
    Connection speaker = null;
    int carried = 0xFF;
    for (Connection connection : connections) {
      int answer = connection.chipSelect.isHigh() ? SpiSlave.SILENT : connection.slave.shift(value);
      if (answer != SpiSlave.SILENT) {
        if (speaker != null) {
          reportContention(speaker, connection);
        }
        speaker = connection;
        carried &= answer;
      }
    }
    return speaker != null || pins.dataIn().isHigh() ? carried : 0;
  }

  private void reportContention(Connection one, Connection other) {
    diagnostics.report(
        CONTENTION,
        one.name
            + " and "
            + other.name
            + " both drive SPI_DI.\nEvery transfer lowers SPI_CEN: set FORCE_CE and send 0x00,"
            + " which the flash ignores, before you select another device.");
  }

  /** A reset is about to raise chip enable, which is no mistake of length on firmware's part. */
  void dropUnfinishedInstruction() {
    if (flash != null) {
      flash.dropUnfinishedInstruction();
    }
  }

  /** The flash's array, or null if a user's device has its place. */
  @Nullable Memory flashArray() {
    return flash == null ? null : flash.array();
  }

  /** Whether a fast read would be answered by the flash alone, with the bytes of its array. */
  boolean isFlashReadable() {
    for (Connection connection : connections) {
      if (connection.slave instanceof UserDevice && !connection.chipSelect.isHigh()) {
        return false;
      }
    }
    return flash != null && flash.isReadable();
  }

  /** Throws what a user's device has thrown since the last call, if anything. */
  public void rethrow() {
    for (int i = 0; i < devices.size(); i++) {
      devices.get(i).rethrow();
    }
  }

  /**
   * Runs a detour, which saves the board, runs it on and restores it. Users' devices are neither
   * called, saved nor restored meanwhile.
   */
  public void withoutDevices(Runnable detour) {
    devices.forEach(device -> device.setAside(true));
    try {
      detour.run();
    } finally {
      devices.forEach(device -> device.setAside(false));
    }
  }

  @Override
  public void exchange(State state) {
    // Users' devices first: one that refuses to be restored should leave the rest as it is.
    devices.forEach(device -> state.part(device.name(), device));
    for (Connection connection : connections) {
      if (!(connection.slave instanceof UserDevice)) {
        state.part(connection.name, connection.slave);
      }
    }
  }
}
