package dev.sec2410.internal.peripherals.aes;

import dev.sec2410.internal.core.bus.Device;
import dev.sec2410.internal.core.bus.Memory;
import dev.sec2410.internal.core.diagnostic.Diagnostics;
import dev.sec2410.internal.core.fault.Injector;
import dev.sec2410.internal.core.register.Peripheral;
import dev.sec2410.internal.core.register.RegisterBank;
import dev.sec2410.internal.core.signal.Level;
import dev.sec2410.internal.core.state.ResetKind;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.time.Clock;
import dev.sec2410.internal.peripherals.Blame;
import java.util.List;

/** The AES block (datasheet chapter 14). docs/blocks/aes.md gives our readings of it. */
public final class Aes implements Peripheral {
  private final AesRegisters registers = new AesRegisters();
  private final KeyTable keys = new KeyTable();
  private final CipherCore core = new CipherCore();
  private final Engine engine;
  private final Transfers transfers;
  private final CsrPort csr;
  private final RamAlias alias;
  private final List<ErrorLine> errors;

  /**
   * Creates the block in front of a RAM, which its owner saves.
   *
   * @param extraCycles what a block takes beyond one cycle a round
   * @param fifoWords how many words it holds, with the block that it works on; at least 4
   */
  public Aes(
      Clock clock,
      Memory ram,
      Level ramClocked,
      int extraCycles,
      int fifoWords,
      Diagnostics receiver) {
    engine = new Engine(clock, core, ram, ramClocked, extraCycles, fifoWords);
    Diagnostics diagnostics =
        Blame.excusing(
            receiver,
            engine.faults::hasStalled,
            Problems.OVERFLOW,
            Problems.UNDER_RUN,
            Problems.CHANGED_IN_USE);
    transfers = new Transfers(registers, keys, core, engine, clock, diagnostics);
    csr = new CsrPort(registers, core, engine, transfers, diagnostics);
    alias = new RamAlias(registers, ram, transfers, clock, diagnostics);
    errors = List.of(transfers.underRun, alias.unaligned, alias.overflow, transfers.residual);
    registers.inUse.follows(engine::holdsData);
  }

  public void offerFaults(Injector faults) {
    engine.faults.offer(faults);
  }

  @Override
  public RegisterBank registers() {
    return registers.bank;
  }

  /** The key descriptors, which are mounted, reset and saved as a block of their own. */
  public Peripheral keyTable() {
    return keys;
  }

  /** The window of the RAM's size through which data is ciphered. */
  public Device alias() {
    return alias;
  }

  public FmduPort fmduPort() {
    return transfers;
  }

  public Level unalignedInterrupt() {
    return alias.unaligned.interrupt;
  }

  public Level underRunInterrupt() {
    return transfers.underRun.interrupt;
  }

  public Level overflowInterrupt() {
    return alias.overflow.interrupt;
  }

  public Level residualInterrupt() {
    return transfers.residual.interrupt;
  }

  @Override
  public void reset(ResetKind kind) {
    registers.bank.reset(kind);
    core.reset();
    engine.reset();
    transfers.reset();
    csr.reset();
    errors.forEach(ErrorLine::update);
  }

  @Override
  public void exchange(State state) {
    registers.bank.exchange(state);
    state.part("core", core);
    state.part("engine", engine);
    state.part("transfers", transfers);
    state.part("csr", csr);
    errors.forEach(error -> state.part(error.interrupt.name(), error.interrupt));
  }
}
