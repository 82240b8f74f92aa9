package dev.sec2410.internal.peripherals.otp;

import static dev.sec2410.internal.peripherals.otp.Command.AUX_UPDATE;
import static dev.sec2410.internal.peripherals.otp.Command.PRECHARGE;
import static dev.sec2410.internal.peripherals.otp.Command.PROGRAM;
import static dev.sec2410.internal.peripherals.otp.Command.READ;
import static dev.sec2410.internal.peripherals.otp.Command.RESET;
import static dev.sec2410.internal.peripherals.otp.Command.WRITE;
import static dev.sec2410.internal.peripherals.otp.Command.WRITE_AUX;
import static dev.sec2410.internal.peripherals.otp.Command.WRITE_MR;

import dev.sec2410.internal.core.bus.Bus;
import dev.sec2410.internal.core.diagnostic.Diagnostics;
import dev.sec2410.internal.core.fault.Injector;
import dev.sec2410.internal.core.fault.Noise;
import dev.sec2410.internal.core.fault.Occasion;
import dev.sec2410.internal.core.register.Field;
import dev.sec2410.internal.core.register.Peripheral;
import dev.sec2410.internal.core.register.RegisterBank;
import dev.sec2410.internal.core.register.RegisterWindow;
import dev.sec2410.internal.core.signal.Level;
import dev.sec2410.internal.core.signal.Signal;
import dev.sec2410.internal.core.state.ResetKind;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.time.Alarm;
import dev.sec2410.internal.core.time.Clock;
import dev.sec2410.internal.core.time.Scheduler;
import dev.sec2410.internal.core.time.Ticks;

/** The OTP controller (datasheet chapter 15), which runs one command at a time on its memory. */
public final class Otp implements Peripheral {
  /** The length of a whole {@link #image}. */
  public static final int IMAGE_SIZE = Cells.ROWS;

  private static final int REGISTERS_SIZE = 0x40;
  private static final int WINDOW_SIZE = 0x100;

  private final OtpRegisters registers = new OtpRegisters();
  private final Cells cells = new Cells();
  private final Signal interrupt = new Signal("OTP.interrupt");
  private final Diagnostics diagnostics;
  private final Widths widths;
  private final Supplies supplies;
  private final Burner burner;
  private final DataPath dataPath;
  private final Configuration configuration;
  private final Alarm commandEnd;
  private final Occasion program = new Occasion(OtpFaultTypes.PROGRAM);

  // Meaningful while BUSY. CMD shows its bit, and those of the commands that wait.
  private Command running = READ;

  /**
   * Creates a blank OTP.
   *
   * @param resetClocks how long the RESET command takes
   * @param powerUpMicroseconds from clearing PWR_DWN until PWR_UP
   */
  public Otp(
      Scheduler time,
      Clock clock,
      int resetClocks,
      int powerUpMicroseconds,
      Diagnostics diagnostics) {
    this.diagnostics = diagnostics;
    widths = new Widths(registers, clock, resetClocks, diagnostics);
    supplies =
        new Supplies(registers, time, powerUpMicroseconds * Ticks.PER_MICROSECOND, diagnostics);
    burner = new Burner(cells, widths, time, clock, diagnostics, this::end);
    dataPath = new DataPath(registers, cells, supplies, burner, diagnostics);
    configuration = new Configuration(registers, cells, supplies, diagnostics);
    commandEnd = clock.alarm("OTP.command", this::end);

    registers.cmd.onWrite((value, lanes) -> request(value & Command.MASK));
    registers.powerDown.onChange(this::followPowerDown);
    registers.ready.onChange(this::updateInterrupt);
    watchForImpatience();
    registers.rdData.hiddenWhen(registers.lockdown::isSet);
    registers.rdDataAlias.hiddenWhen(registers.lockdown::isSet);
    registers.bank.guardPokes(this::admitDebugger);
    reset(ResetKind.HARD);
  }

  /** Maps the registers and the illegal offsets after them. */
  public void map(Bus bus, int base) {
    RegisterWindow.map(bus, base, REGISTERS_SIZE, registers.bank, diagnostics);
    bus.map(
        "the OTP's window",
        base + REGISTERS_SIZE,
        WINDOW_SIZE - REGISTERS_SIZE,
        new IllegalOffsets(registers.illegalAddress));
  }

  public void offerFaults(Injector faults) {
    cells.faults.offer(faults);
    faults.offer(program);
  }

  /** Tears a burn in progress. A reset must follow. */
  public void losePower(Noise noise) {
    burner.losePower(noise);
  }

  /** OTP_READY, a level. */
  public Level interrupt() {
    return interrupt;
  }

  /** The array and then the boot rows, as single-ended READs give them, be it locked or not. */
  public byte[] image() {
    return cells.image();
  }

  /**
   * Powers on with these contents. Rows beyond the end of a short image are blank.
   *
   * @throws IllegalArgumentException if it is longer than {@link #IMAGE_SIZE}; nothing changes then
   */
  public void load(byte[] image) {
    byte[] whole = Cells.padded(image);
    reset(ResetKind.HARD);
    cells.load(whole);
    configuration.loadFromBootRows();
  }

  private void request(int commands) {
    if (commands == 0) {
      return;
    }
    registers.cmd.set(registers.cmd.get() | commands);
    if (!registers.busy.isSet()) {
      registers.busy.set(true);
      beginNext();
    } else if (running != READ || (commands & ~READ.mask()) != PRECHARGE.mask()) {
      // 15.3.2 itself gives PRECHARGE without waiting for READ.
      reportBusy("got the command " + Command.firstOf(commands));
    }
  }

  private void beginNext() {
    running = Command.firstOf(registers.cmd.get() & Command.MASK);
    dataPath.latchInputs();
    configuration.latchInputs();
    switch (running) {
      case WRITE -> dataPath.beginWrite();
      case READ -> dataPath.beginRead();
      case PROGRAM -> {
        program.happens();
        dataPath.beginProgram();
      }
      default -> {}
    }
    if (running != PROGRAM) {
      commandEnd.after(widths.of(running));
    }
  }

  private void end() {
    takeEffect();
    registers.cmd.set(registers.cmd.get() & ~running.mask());
    if ((registers.cmd.get() & Command.MASK) != 0) {
      beginNext();
    } else {
      registers.busy.set(false);
      registers.ready.set(true);
      updateInterrupt();
    }
  }

  private void takeEffect() {
    switch (running) {
      case WRITE -> dataPath.endWrite();
      case READ -> dataPath.endRead();
      case PROGRAM -> dataPath.endProgram();
      case PRECHARGE -> dataPath.precharge();
      case COMPARE -> dataPath.compare();
      case WRITE_MR -> configuration.writeMode();
      case WRITE_AUX -> {
        configuration.writeMode();
        configuration.updateAuxiliary();
      }
      case AUX_UPDATE -> configuration.updateAuxiliary();
      case RESET_MR -> configuration.resetMode();
      case RESET_M -> configuration.resetAllModes();
      case RESET -> resetMemory();
      case LOAD_QR -> configuration.loadFromData();
    }
  }

  private void resetMemory() {
    dataPath.reset();
    configuration.resetAllModes();
    if (supplies.requirePower(RESET)) {
      configuration.loadFromBootRows();
    }
  }

  private void followPowerDown() {
    supplies.followPowerDown();
    if (burner.hasVoltage() && !supplies.requirePower(PROGRAM)) {
      burner.loseVoltage();
    }
  }

  private void updateInterrupt() {
    interrupt.set(registers.ready.isSet());
  }

  private void watchForImpatience() {
    watchInput(registers.address, "ADDR", READ.mask() | PROGRAM.mask());
    watchInput(registers.bootAddress, "ADDR", READ.mask() | PROGRAM.mask());
    watchInput(registers.writeData, "WR_DATA", WRITE.mask() | PROGRAM.mask() | PRECHARGE.mask());
    watchInput(
        registers.modeData, "M_WR_DATA", WRITE_MR.mask() | WRITE_AUX.mask() | AUX_UPDATE.mask());
    Runnable dataTaken =
        () -> {
          if (dataPath.isAwaitingRow()) {
            reportBusy("gave old data from RD_DATA");
          }
        };
    registers.rdData.checksReads(dataTaken);
    registers.rdDataAlias.checksReads(dataTaken);
  }

  private void watchInput(Field input, String register, int users) {
    input.onChange(
        () -> {
          boolean inUse = running == READ ? dataPath.isAwaitingRow() : registers.busy.isSet();
          if (inUse && running.isIn(users)) {
            reportBusy("had its " + register + " changed");
          }
        });
  }

  private void reportBusy(String what) {
    diagnostics.report(
        Problems.BUSY,
        "the OTP " + what + " during " + running + ".\nWait for STATUS.BUSY to clear first.");
  }

  /** Even a write to ADDR could turn the firmware's next READ on a secret. */
  private boolean admitDebugger() {
    if (registers.lockdown.isSet()) {
      diagnostics.report(
          Problems.DEBUGGER_LOCKED_OUT, "the OTP is locked, and ignores a debugger's writes.");
    }
    return !registers.lockdown.isSet();
  }

  @Override
  public RegisterBank registers() {
    return registers.bank;
  }

  @Override
  public void reset(ResetKind kind) {
    burner.reset();
    commandEnd.cancel();
    registers.bank.reset(kind);
    supplies.reset();
    dataPath.reset();
    configuration.loadFromBootRows();
    updateInterrupt();
  }

  @Override
  public void exchange(State state) {
    registers.bank.exchange(state);
    running = state.field("running", running);
    state.part("cells", cells);
    state.part("interrupt", interrupt);
    state.part("supplies", supplies);
    state.part("burner", burner);
    state.part("dataPath", dataPath);
    state.part("configuration", configuration);
  }
}
