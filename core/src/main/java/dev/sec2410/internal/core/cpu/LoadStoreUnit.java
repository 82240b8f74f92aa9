package dev.sec2410.internal.core.cpu;

import static dev.sec2410.internal.core.isa.Instruction.NONE;
import static dev.sec2410.internal.core.isa.Instruction.PC;

import dev.sec2410.internal.core.bus.Region;
import dev.sec2410.internal.core.isa.Indexing;
import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.core.isa.Op;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.system.Fault;

/**
 * Every load and store, in Java, with the exclusive monitor. An engine leaves to it the ones that
 * may fault part-way. An instruction that faults changes no register.
 */
final class LoadStoreUnit implements Stateful {
  private final Execution execution;
  private final Registers registers;
  private final DataPort data;
  private final int[] loaded = new int[16];

  /** A Cortex-M3's monitor holds no address: any STREX pairs with any LDREX. */
  private boolean exclusive;

  LoadStoreUnit(Execution execution) {
    this.execution = execution;
    registers = execution.registers;
    data = execution.data;
  }

  void execute(Decoded access) throws Trap {
    Instruction instruction = access.instruction;
    int base = base(access);
    int offset = offset(access);
    int address = instruction.indexing() == Indexing.POST_INDEXED ? base : base + offset;
    if (data.isMisaligned(access, address)) {
      throw misaligned(access, address);
    }
    Region region = execution.bus.regionAt(address);
    data.begin(access, address, region == null ? null : region.device().contents());
    int written = access.stores ? store(access, address) : load(access, address);

    if (instruction.writesBack()) {
      registers.set(instruction.rn(), base + offset);
    }
    for (int bits = written & ~(1 << PC); bits != 0; bits &= bits - 1) {
      int register = Integer.numberOfTrailingZeros(bits);
      registers.set(register, loaded[register]);
    }
    if ((written & 1 << PC) != 0) {
      execution.retireBranch(access, loaded[PC]);
    } else {
      execution.retire(access, 0);
    }
  }

  private int base(Decoded access) {
    int rn = access.instruction.rn();
    if (rn != PC) {
      return registers.r[rn];
    }
    return access.op == Op.TBB || access.op == Op.TBH
        ? registers.pc() + 4
        : (registers.pc() + 4) & ~3;
  }

  private int offset(Decoded access) {
    Instruction instruction = access.instruction;
    if (instruction.rm() != NONE) {
      return registers.r[instruction.rm()] << instruction.shiftAmount();
    }
    boolean incrementsAfter =
        instruction.registers() != 0 && instruction.indexing() == Indexing.POST_INDEXED;
    return incrementsAfter ? 4 * access.transfers : instruction.imm();
  }

  /** Reads into {@link #loaded}, and returns the mask of the registers to write. */
  private int load(Decoded access, int address) throws Trap {
    Instruction instruction = access.instruction;
    if (access.op == Op.LDM) {
      int next = address;
      for (int bits = instruction.registers(); bits != 0; bits &= bits - 1) {
        loaded[Integer.numberOfTrailingZeros(bits)] = data.read(next, 4);
        next += 4;
      }
      return instruction.registers();
    }
    int value = data.read(address, access.transferSize);
    int rd = instruction.rd();
    return switch (access.op) {
      case LDRSB -> result(rd, (byte) value);
      case LDRSH -> result(rd, (short) value);
      case LDRD -> result(rd, value) | result(instruction.rd2(), data.read(address + 4, 4));
      case TBB, TBH -> result(PC, (registers.pc() + 4 + 2 * value) | 1);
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
      case STM -> {
        int next = address;
        for (int bits = instruction.registers(); bits != 0; bits &= bits - 1) {
          data.write(next, 4, registers.r[Integer.numberOfTrailingZeros(bits)]);
          next += 4;
        }
      }
      case STRD -> {
        data.write(address, 4, registers.r[instruction.rd()]);
        data.write(address + 4, 4, registers.r[instruction.rd2()]);
      }
      case STREX, STREXB, STREXH -> {
        int failed = exclusive ? 0 : 1;
        if (exclusive) {
          data.write(address, access.transferSize, registers.r[instruction.rd()]);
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
