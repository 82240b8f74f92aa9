package dev.sec2410.internal.peripherals.spi;

import static dev.sec2410.internal.core.register.Access.READ_ONLY;
import static dev.sec2410.internal.core.register.Access.SELF_CLEARING;
import static dev.sec2410.internal.core.register.Bits.bits;

import dev.sec2410.internal.core.bus.Device;
import dev.sec2410.internal.core.diagnostic.Diagnostics;
import dev.sec2410.internal.core.diagnostic.Problem;
import dev.sec2410.internal.core.register.Field;
import dev.sec2410.internal.core.register.Flag;
import dev.sec2410.internal.core.register.Peripheral;
import dev.sec2410.internal.core.register.Register;
import dev.sec2410.internal.core.register.RegisterBank;
import dev.sec2410.internal.core.signal.Level;
import dev.sec2410.internal.core.state.ResetKind;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.time.Clock;

/** The SPI controller (datasheet chapter 12): its registers, and who has its pins when. */
public final class SpiController implements Peripheral {
  private static final Problem COLLISION = Problem.misuse("spi-collision");

  private final RegisterBank bank = new RegisterBank("SPI", "SPI flash controller");
  private final Register control = bank.register8("CTL", 0x00, "Mode control").resetsTo(0x02);
  private final Flag go =
      control.flag("GO", 0, SELF_CLEARING, "Send the command buffer; reads 1 until that is done");
  private final Flag cacheEnable = control.flag("CACHE_EN", 1, "Cache the last 32 bytes read");
  private final Flag modeThree = control.flag("MODE_SEL", 2, "SPI mode 3 in place of mode 0");
  private final Flag dualEnable =
      control.flag("DUAL_OUT_EN", 3, "Fast reads bring two bits a clock");
  private final Flag forceChipEnable = control.flag("FORCE_CE", 4, "Hold chip enable low");
  private final Flag speed =
      control.flag("SPI_SPEED", 7, READ_ONLY, "The strap: 60 MHz in place of 30");
  private final Field traceOpcode =
      bank.register8("TF_OPCODE", 0x02, "The command of a trace message: set it to 0xDB")
          .field("OPCODE", bits(7, 0), "Sent before the address");
  private final Field readOpcode =
      bank.register8("FR_OPCODE", 0x03, "The command of a fast read: 0x0B, or 0x3B for dual output")
          .resetsTo(0x0B)
          .field("OPCODE", bits(7, 0), "Sent before the address");

  final SpiPort port;
  final FastRead fastRead;
  private final CommandBuffer command;
  private final FlashWindow window;
  private final TraceFifo traceFifo;
  private final Runnable catchUp;
  private final Diagnostics diagnostics;

  /**
   * Creates the controller, on a bus whose flash, if it has one, is attached already.
   *
   * @param lacksPins UTIL_CONFIG1.SPI_DISABLE
   * @param fastStrap SPD_SEL as it was latched: high for 60 MHz
   * @param catchUp brings the scheduler to the core's time without firing an event, since the core
   *     begins a transfer without doing so
   */
  public SpiController(
      Clock clock,
      SpiBus bus,
      Level lacksPins,
      Level fastStrap,
      Runnable catchUp,
      Diagnostics diagnostics) {
    this.catchUp = catchUp;
    this.diagnostics = diagnostics;
    port = new SpiPort(clock, bus, lacksPins, fastStrap, modeThree);
    command = new CommandBuffer(bank, clock, port, forceChipEnable, diagnostics);
    fastRead =
        new FastRead(
            port,
            bus,
            new FastRead.Controls(cacheEnable, dualEnable, forceChipEnable, readOpcode),
            diagnostics);
    window = new FlashWindow(this, bus.flashArray(), diagnostics);
    traceFifo = new TraceFifo(this, traceOpcode, diagnostics);
    bank.register8("PAD_CTL", 0x18, "The pads' current")
        .field("SEL", bits(1, 0), "6, 8, 10 or 12 mA");

    go.follows(command::isRunning);
    speed.follows(fastStrap::isHigh);
    modeThree.onChange(this::changeMode);
    forceChipEnable.onChange(this::changeForce);
    control.onWrite((value, lanes) -> startIf(go.from(value) != 0));
    lacksPins.onChange(high -> changePins());
    fastStrap.onChange(high -> port.drivePins());
    clock.onChange(() -> followClock(!clock.isStopped()));
  }

  /** The 16 MiB at 0x60000000. */
  public Device window() {
    return window;
  }

  /** The word at 0x6100BFFC. */
  public Peripheral traceFifo() {
    return traceFifo;
  }

  /** Starts to draw the pins for an observer, between two runs. */
  public SpiDrawing draw(SpiDrawing.Canvas canvas) {
    return port.draw(canvas);
  }

  /** Whether GO reads 1. */
  public boolean isSending() {
    return command.isRunning();
  }

  private void startIf(boolean asked) {
    if (asked) {
      endFastRead();
      command.start();
    }
  }

  private void changeMode() {
    command.checkChange("SPI.CTL.MODE_SEL is changed");
    port.drivePins();
  }

  private void changeForce() {
    boolean wasReading = fastRead.end();
    if (wasReading || (!forceChipEnable.isSet() && !command.isRunning())) {
      port.deselect();
    }
    if (forceChipEnable.isSet()) {
      port.select();
    }
  }

  private void changePins() {
    command.checkChange("UTIL_CONFIG1.SPI_DISABLE is changed");
    endFastRead();
    port.drivePins();
  }

  /** Chapter 3: chip enable is high while the chip is powered down. */
  private void followClock(boolean runs) {
    if (!runs) {
      endFastRead();
      port.endRest();
    }
    port.drivePins();
  }

  void endFastRead() {
    if (fastRead.end()) {
      releaseChipEnable();
    }
  }

  void releaseChipEnable() {
    if (!forceChipEnable.isSet()) {
      port.deselect();
    }
  }

  /** The core begins a fast read or a trace write. Returns how long that waits for a command. */
  int claimPins(String what) {
    catchUp.run();
    if (forceChipEnable.isSet()) {
      diagnostics.report(
          COLLISION,
          what
              + " while SPI.CTL.FORCE_CE is set, so its bytes join the open command.\n"
              + "Until FORCE_CE is clear, keep code, data and vectors in RAM or ROM, and trace"
              + " nothing.");
    } else if (command.isRunning()) {
      diagnostics.report(
          COLLISION,
          what
              + " while a command is running, and waits for it; silicon may not.\nUntil SPI.CTL.GO"
              + " reads 0, keep code, data and vectors in RAM or ROM, and trace nothing.");
    }
    return command.isRunning() ? command.finish() : 0;
  }

  @Override
  public RegisterBank registers() {
    return bank;
  }

  @Override
  public void reset(ResetKind kind) {
    bank.reset(kind);
    command.abandon();
    fastRead.end();
    port.reset(kind);
  }

  @Override
  public void exchange(State state) {
    bank.exchange(state);
    state.part("port", port);
    state.part("command", command);
    state.part("fastRead", fastRead);
  }
}
