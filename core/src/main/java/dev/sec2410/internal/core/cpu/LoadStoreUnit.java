package dev.sec2410.internal.core.cpu;

import static dev.sec2410.internal.core.isa.Instruction.PC;
import static dev.sec2410.internal.core.isa.Instruction.SP;

import dev.sec2410.internal.core.isa.Indexing;
import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.core.semantics.Accesses;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.system.Fault;

/**
 * Every load and store, in Java, with the exclusive monitor. An engine leaves to it the ones that
 * may fault or be interrupted part-way. An instruction that faults changes no register, unless it
 * was suspended before.
 */
final class LoadStoreUnit implements Stateful {
  private final Execution execution;
  private final Registers registers;
  private final DataPort data;
  private final Accesses accesses;
  private final int[] loaded = new int[16];

  /** A Cortex-M3's monitor holds no address: any STREX pairs with any LDREX. */
  private boolean exclusive;

  LoadStoreUnit(Execution execution) {
    this.execution = execution;
    registers = execution.registers;
    data = execution.data;
    accesses = new Accesses(registers.values);
  }

  void execute(Decoded access) throws Trap {
    Instruction instruction = access.instruction;

    int remaining = -(1 << registers.continuation());
    if (registers.continuation() != 0) {
      // If it faults now, it is to start again (Cortex-M3 TRM 3.9.1).
      registers.continueAt(0);
      if (lowersStack(access)) {
        registers.set(SP, registers.r[SP] - instruction.imm());
      }
    }
    int address = accesses.address(instruction, registers.pc());
    if (data.isMisaligned(access, address)) {
      execution.pipeline.awaitInstruction(access.size, Preemption.NEVER);
      throw misaligned(access, address);
    }
    data.begin(access, address, execution.bus.regionAt(address));
    int written;
    if (access.isContinuable()) {
      int wanted = instruction.registers() & remaining;
      int done = transferList(access, address, wanted);
      written = access.stores ? 0 : done;
      if (done != wanted) {
        suspend(access, written, wanted & ~done);
        return;
      }
    } else {
      written = access.stores ? store(access, address) : load(access, address);
    }

    if (instruction.writesBack()) {
      registers.set(instruction.rn(), accesses.writtenBack(instruction));
    }
    commit(written);
    if ((written & 1 << PC) != 0) {
      execution.retireBranch(access, loaded[PC]);
    } else {
      execution.retire(access, 0);
    }
  }

  private void commit(int written) {
    for (int bits = written & ~(1 << PC); bits != 0; bits &= bits - 1) {
      int register = Integer.numberOfTrailingZeros(bits);
      registers.set(register, loaded[register]);
    }
  }

  /** Moves the wanted registers of an LDM or STM until an exception comes. Returns those moved. */
  private int transferList(Decoded access, int lowestAddress, int wanted) throws Trap {
    int address = lowestAddress + 4 * (access.transfers - Integer.bitCount(wanted));
    int done = 0;
    do {
      int register = Integer.numberOfTrailingZeros(wanted & ~done);
      if (access.stores) {
        data.write(address, 4, registers.r[register]);
      } else {
        loaded[register] = data.read(address, 4);
      }
      address += 4;
      done |= 1 << register;
    } while (done != wanted
        && execution.interruptionBy(execution.pipeline.nextTransferAt()) == Preemption.NEVER);
    return done;
  }

  /**
   * Leaves an LDM or STM to be continued (ARMv7-M B1.5.10). It starts again instead if EPSR is
   * needed for an IT block, or if it has loaded its own base.
   */
  private void suspend(Decoded access, int loadedSoFar, int remaining) {
    if (registers.isInItBlock() || (loadedSoFar & 1 << access.instruction.rn()) != 0) {
      return;
    }
    commit(loadedSoFar);
    if (lowersStack(access)) {
      // Or the exception's frame would overwrite what is pushed.
      registers.set(SP, accesses.writtenBack(access.instruction));
    }
    registers.continueAt(Integer.numberOfTrailingZeros(remaining));
  }

  private static boolean lowersStack(Decoded access) {
    Instruction instruction = access.instruction;
    return instruction.rn() == SP
        && instruction.writesBack()
        && instruction.indexing() != Indexing.POST_INDEXED;
  }

  /** Reads into {@link #loaded}, and returns the mask of the registers to write. */
  private int load(Decoded access, int address) throws Trap {
    Instruction instruction = access.instruction;
    int value =
        accesses.result(instruction, registers.pc(), data.read(address, access.transferSize));
    int rd = instruction.rd();
    return switch (access.op) {
      case LDRD -> result(rd, value) | result(instruction.rd2(), data.read(address + 4, 4));
      case TBB, TBH -> result(PC, value);
      case LDREX, LDREXB, LDREXH -> {
        exclusive = true;
        yield result(rd, value);
      }
      default -> result(rd, value);
    };
  }

  private int store(Decoded access, int address) throws Trap {
    Instruction instruction = access.instruction;
    switch (access.op) {
      case STRD -> {
        data.write(address, 4, registers.r[instruction.rd()]);
        data.write(address + 4, 4, registers.r[instruction.rd2()]);
      }
      case STREX, STREXB, STREXH -> {
        int failed = exclusive ? 0 : 1;
        if (exclusive) {
          data.write(address, access.transferSize, registers.r[instruction.rd()]);
        } else {
          execution.pipeline.transfer(0);
        }
        exclusive = false;
        return result(instruction.rd2(), failed);
      }
      default -> data.write(address, access.transferSize, registers.r[instruction.rd()]);
    }
    return 0;
  }

  private int result(int register, int value) {
    loaded[register] = value;
    return 1 << register;
  }

  private Trap misaligned(Decoded access, int address) {
    return new Trap(
        Fault.UNALIGNED,
        (access.stores ? "unaligned write to " : "unaligned read of ")
            + execution.bus.describe(address, access.stores)
            + (access.allowsUnaligned()
                ? ", with CCR.UNALIGN_TRP set."
                : ", which " + access.op + " never allows."));
  }

  void clearExclusive() {
    exclusive = false;
  }

  @Override
  public void exchange(State state) {
    exclusive = state.field("exclusive", exclusive);
  }
}
