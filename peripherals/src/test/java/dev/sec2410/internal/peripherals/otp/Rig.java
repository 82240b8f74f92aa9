package dev.sec2410.internal.peripherals.otp;

import static java.nio.file.StandardOpenOption.READ;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Clock;
import dev.sec2410.internal.core.time.Scheduler;
import dev.sec2410.internal.core.time.Ticks;
import dev.sec2410.internal.peripherals.Bench;
import dev.sec2410.internal.peripherals.BenchFaults;
import java.util.List;

/** An OTP on a bench, with the addresses and bits of datasheet 15.7. */
final class Rig implements Stateful {
  static final int ADDR = 0x6200_0B00;
  static final int WR_DATA = 0x6200_0B04;
  static final int RD_DATA = 0x6200_0B04;
  static final int M_WR_DATA = 0x6200_0B0C;
  static final int M_RD_DATA = 0x6200_0B10;
  static final int MRA_RD_DATA = 0x6200_0B14;
  static final int MRB_RD_DATA = 0x6200_0B18;
  static final int SR_RD_DATA = 0x6200_0B1C;
  static final int RR_RD_DATA = 0x6200_0B20;
  static final int CMD = 0x6200_0B24;
  static final int STATUS = 0x6200_0B28;
  static final int PPW = 0x6200_0B2C;
  static final int PRW = 0x6200_0B30;
  static final int RPW = 0x6200_0B34;
  static final int PCPW = 0x6200_0B38;
  static final int CPW = 0x6200_0B3C;

  static final int WRITE = 1;
  static final int READ = 1 << 1;
  static final int PROGRAM = 1 << 2;
  static final int PRECHARGE = 1 << 3;
  static final int COMPARE = 1 << 4;
  static final int WRITE_MR = 1 << 8;
  static final int WRITE_AUX = 1 << 9;
  static final int AUX_UPDATE = 1 << 10;
  static final int MRA = 1 << 11;
  static final int MRB = 1 << 12;
  static final int RESET_MR = 1 << 13;
  static final int RESET_M = 1 << 14;
  static final int RESET = 1 << 15;
  static final int ALL_BANKS = 1 << 19;
  static final int LOAD_QR = 1 << 20;
  static final int PWR_DWN = 1 << 24;
  static final int QS_TEST = 1 << 25;
  static final int RED_EN = 1 << 26;
  static final int DIFFERENTIAL = 1 << 27;
  static final int REDUNDANT = 2 << 27;
  static final int PGM_BIT = 1 << 29;

  static final int BUSY = 1;
  static final int PWR_UP = 1 << 1;
  static final int RESULT = 1 << 2;
  static final int VPP_MON = 1 << 3;
  static final int LOCKDOWN = 1 << 4;
  static final int READY = 1 << 7;

  static final int BOOT = 1 << 10;
  static final int MICROSECOND = 60;

  final Bench bench = new Bench();
  final Scheduler time = bench.time;
  final BenchFaults faults = new BenchFaults(time);
  final Clock clock = new Clock(time, 60_000_000);
  final Otp otp;

  Rig() {
    this(15, 0);
  }

  Rig(int resetClocks, int powerUpMicroseconds) {
    otp = new Otp(time, clock, resetClocks, powerUpMicroseconds, bench);
    otp.map(bench.bus, 0x6200_0B00);
    otp.offerFaults(faults.injector);
  }

  /** Ready to program: the pump is warm, and the widths are those of 15.7.1. */
  static Rig warm() {
    Rig rig = new Rig();
    rig.write(PPW, 10_000);
    rig.write(PRW, 100);
    rig.warmUp();
    return rig;
  }

  void warmUp() {
    setAuxiliary(MRA, 1);
    time.advance(20 * MICROSECOND);
  }

  int read(int address) {
    return bench.read32(address);
  }

  void write(int address, int value) {
    bench.write32(address, value);
  }

  boolean shows(int statusBit) {
    return (read(STATUS) & statusBit) != 0;
  }

  void start(int command) {
    write(CMD, ALL_BANKS | command);
  }

  /** Returns the ticks until BUSY fell. */
  long await() {
    long start = time.now();
    while (shows(BUSY)) {
      assertThat(time.nextTime()).isLessThan(start + 100 * Ticks.PER_SECOND);
      time.advanceTo(time.nextTime());
    }
    return time.now() - start;
  }

  long run(int command) {
    start(command);
    return await();
  }

  void setAuxiliary(int which, int value) {
    write(M_WR_DATA, value);
    run(AUX_UPDATE | which);
  }

  void startProgram(int address, int value, int options) {
    write(WR_DATA, value);
    write(ADDR, address);
    start(PROGRAM | options);
  }

  long program(int address, int value, int options) {
    startProgram(address, value, options);
    return await();
  }

  long program(int address, int value) {
    return program(address, value, 0);
  }

  int readRow(int address, int options) {
    write(ADDR, address);
    run(READ | options);
    return read(RD_DATA);
  }

  int readRow(int address) {
    return readRow(address, 0);
  }

  /** A row, seen without a command. */
  int cells(int address) {
    return otp.image()[address] & 0xFF;
  }

  /** The names of the diagnostics so far. */
  List<String> problems() {
    return bench.diagnostics.stream().map(line -> line.substring(0, line.indexOf(':'))).toList();
  }

  @Override
  public void exchange(State state) {
    state.part("time", time);
    state.part("clock", clock);
    state.part("otp", otp);
    state.part("faults", faults.injector);
  }
}
