package dev.sec2410.internal.core.coverage;

import static dev.sec2410.internal.core.isa.Instruction.NONE;
import static dev.sec2410.internal.core.isa.Instruction.PC;

import dev.sec2410.internal.core.dwarf.Sequence;
import dev.sec2410.internal.core.image.CodeBytes;
import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.core.isa.Op;
import java.util.SortedSet;
import java.util.TreeSet;

/** The table of a switch statement, which compilers put just after its branch. */
final class JumpTable {
  private JumpTable() {}

  /** TBB and TBH, or the load of PC that GCC uses without optimisation. */
  static boolean isBranchByTable(Instruction instruction) {
    Op op = instruction.op();
    return op == Op.TBB
        || op == Op.TBH
        || (op == Op.LDR && instruction.rd() == PC && instruction.rm() != NONE);
  }

  /** The different targets in a sequence. Padding, and any literals that follow, lead to none. */
  static SortedSet<Long> targets(Instruction branch, long address, CodeBytes code, Sequence in) {
    int size = branch.op() == Op.TBB ? 1 : branch.op() == Op.TBH ? 2 : 4;
    long table = (address + branch.size() + size - 1) & -size;
    SortedSet<Long> targets = new TreeSet<>();
    for (long entry = table; entry < in.end() && !code.isInstruction(entry & ~1); entry += size) {
      long target =
          size == 4
              ? (code.read(entry, 2) | (long) code.read(entry + 2, 2) << 16) & ~1
              : table + 2L * code.read(entry, size);
      if (target >= in.start() && target < in.end() && code.isInstruction(target)) {
        targets.add(target);
      }
    }
    return targets;
  }
}
