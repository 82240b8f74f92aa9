package dev.sec2410.internal.core.semantics;

import static dev.sec2410.internal.core.isa.Instruction.NONE;
import static dev.sec2410.internal.core.isa.Instruction.PC;
import static dev.sec2410.internal.core.isa.Instruction.SP;

import dev.sec2410.internal.core.isa.Indexing;
import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.core.isa.Op;

/** What loads and stores mean. The core takes the same pieces apart for those that may not end. */
public final class Accesses {
  private final Datapath d;

  public Accesses(Datapath datapath) {
    d = datapath;
  }

  /** The bytes of one transfer. */
  public static int size(Op op) {
    return switch (op) {
      case LDRB, LDRSB, STRB, LDREXB, STREXB, TBB -> 1;
      case LDRH, LDRSH, STRH, LDREXH, STREXH, TBH -> 2;
      default -> 4;
    };
  }

  /** The lowest address that the instruction at an address reaches. */
  public int address(Instruction access, int pc) {
    int base = base(access, pc);
    return access.indexing() == Indexing.POST_INDEXED ? base : d.add(base, offset(access));
  }

  /** The base register's new value, if it {@link Instruction#writesBack}. */
  public int writtenBack(Instruction access) {
    int sum = d.add(d.read(access.rn()), offset(access));
    return access.rn() == SP && (access.imm() & 3) != 0 ? d.masked(sum, ~3) : sum;
  }

  private int base(Instruction access, int pc) {
    if (access.rn() != PC) {
      return d.read(access.rn());
    }
    return d.constant(isTableBranch(access) ? pc + 4 : (pc + 4) & ~3);
  }

  private int offset(Instruction access) {
    if (access.rm() != NONE) {
      return d.shiftLeft(d.read(access.rm()), access.shiftAmount());
    }
    boolean incrementsAfter = access.registers() != 0 && access.indexing() == Indexing.POST_INDEXED;
    return d.constant(incrementsAfter ? 4 * Integer.bitCount(access.registers()) : access.imm());
  }

  public static boolean isTableBranch(Instruction access) {
    return access.op() == Op.TBB || access.op() == Op.TBH;
  }

  /** What a single load makes of its data: for a table branch, the target. */
  public int result(Instruction load, int pc, int data) {
    int word =
        switch (load.op()) {
          case LDRSB -> d.shiftRightSigned(d.shiftLeft(data, 24), 24);
          case LDRSH -> d.shiftRightSigned(d.shiftLeft(data, 16), 16);
          case TBB, TBH -> d.plus(d.shiftLeft(data, 1), (pc + 4) | 1);
          default -> data;
        };
    return load.rd() == SP ? d.masked(word, ~3) : word;
  }

  /** Where a load into PC leads. */
  public int target(Instruction load, int pc, Transfers memory) {
    int last = 4 * Math.max(Integer.bitCount(load.registers()) - 1, 0);
    return result(load, pc, memory.load(address(load, pc), last, size(load.op())));
  }

  /** All of an access that is not exclusive and cannot fail, but for a load into PC. */
  public void execute(Instruction access, int pc, Transfers memory) {
    int address = address(access, pc);
    int newBase = access.writesBack() ? writtenBack(access) : address;
    int size = size(access.op());
    switch (access.op()) {
      case LDM, STM -> transferList(access, address, memory);
      case STR, STRB, STRH -> memory.store(address, 0, size, d.read(access.rd()));
      case STRD -> {
        memory.store(address, 0, size, d.read(access.rd()));
        memory.store(address, 4, size, d.read(access.rd2()));
      }
      case LDRD -> {
        d.write(access.rd(), memory.load(address, 0, size));
        d.write(access.rd2(), memory.load(address, 4, size));
      }
      default -> {
        if (access.rd() != PC && !isTableBranch(access)) {
          d.write(access.rd(), result(access, pc, memory.load(address, 0, size)));
        }
      }
    }
    if (access.writesBack()) {
      d.write(access.rn(), newBase);
    }
  }

  private void transferList(Instruction access, int address, Transfers memory) {
    int offset = 0;
    for (int list = access.registers() & ~(1 << PC); list != 0; list &= list - 1) {
      int register = Integer.numberOfTrailingZeros(list);
      if (access.op() == Op.STM) {
        memory.store(address, offset, 4, d.read(register));
      } else {
        d.write(register, memory.load(address, offset, 4));
      }
      offset += 4;
    }
  }
}
