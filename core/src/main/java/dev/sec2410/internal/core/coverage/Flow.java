package dev.sec2410.internal.core.coverage;

import static dev.sec2410.internal.core.isa.Instruction.ALWAYS;
import static dev.sec2410.internal.core.isa.Instruction.PC;

import dev.sec2410.internal.core.cpu.Executed.Way;
import dev.sec2410.internal.core.dwarf.Sequence;
import dev.sec2410.internal.core.image.CodeBytes;
import dev.sec2410.internal.core.isa.Decoder;
import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.core.isa.Op;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ObjLongConsumer;

/** The basic blocks of one sequence's code, and how often the core has passed between them. */
final class Flow {
  /** A way from an instruction to the start of a block. */
  record Arc(long from, long to, long count) {}

  /** Code that is entered only at its start, and left only at its end or for a call. */
  record Block(long start, long end, List<Arc> exits) {}

  final List<Block> blocks = new ArrayList<>();

  private final Sequence sequence;
  private final CodeBytes code;
  private final Counters counters;
  private final Set<Long> forwardTargets = new HashSet<>();
  private final Set<Long> backwardTargets = new HashSet<>();
  private long blockStart = -1;

  Flow(Sequence sequence, CodeBytes code, Counters counters) {
    this.sequence = sequence;
    this.code = code;
    this.counters = counters;
    forEach(sequence.start(), sequence.end(), this::noteTargets);
    forEach(sequence.start(), sequence.end(), this::extendBlock);
  }

  private void noteTargets(Instruction instruction, long address) {
    for (Arc arc : jumps(instruction, address)) {
      (arc.to() > address ? forwardTargets : backwardTargets).add(arc.to());
    }
  }

  private void extendBlock(Instruction instruction, long address) {
    blockStart = blockStart < 0 ? address : blockStart;
    long next = address + instruction.size();
    if (leaves(instruction)
        || forwardTargets.contains(next)
        || backwardTargets.contains(next)
        || next >= sequence.end()
        || !code.isInstruction(next)) {
      blocks.add(new Block(blockStart, next, exits(instruction, address)));
      blockStart = -1;
    }
  }

  /** Whether a branch leads here from further back. */
  boolean isSkippedTo(long address) {
    return forwardTargets.contains(address);
  }

  /** Visits the instructions in a range, and passes over its data. */
  void forEach(long start, long end, ObjLongConsumer<Instruction> visitor) {
    long address = start & ~1;
    while (address < end) {
      if (code.isInstruction(address)) {
        Instruction instruction = Decoder.decode(code.read(address, 2), code.read(address + 2, 2));
        visitor.accept(instruction, address);
        address += instruction.size();
      } else {
        address += 2;
      }
    }
  }

  private static boolean leaves(Instruction instruction) {
    return switch (instruction.op()) {
      case B, CBZ, CBNZ, BX, TBB, TBH -> true;
      case LDM -> (instruction.registers() & 1 << PC) != 0;
      default -> instruction.rd() == PC;
    };
  }

  private List<Arc> jumps(Instruction instruction, long address) {
    Op op = instruction.op();
    if (op == Op.B || op == Op.CBZ || op == Op.CBNZ) {
      long target = address + 4 + instruction.imm();
      return List.of(new Arc(address, target, counters.count(address, Way.BRANCHED)));
    } else if (JumpTable.isBranchByTable(instruction)) {
      return JumpTable.targets(instruction, address, code, sequence).stream()
          .map(target -> new Arc(address, target, counters.cases(address, target)))
          .toList();
    }
    return List.of();
  }

  private List<Arc> exits(Instruction last, long address) {
    long branched = leaves(last) ? counters.count(address, Way.BRANCHED) : 0;
    List<Arc> exits = new ArrayList<>(jumps(last, address));
    exits.add(new Arc(address, address + last.size(), counters.reached(address) - branched));
    return exits;
  }

  /** How often an instruction has decided on each of its ways; nothing if it decides nothing. */
  List<Long> decisions(Instruction instruction, long address) {
    Op op = instruction.op();
    if (op == Op.CBZ || op == Op.CBNZ || (op == Op.B && instruction.condition() != ALWAYS)) {
      return List.of(counters.count(address, Way.STRAIGHT), counters.count(address, Way.BRANCHED));
    } else if (op == Op.IT && instruction.imm() >> 4 != ALWAYS) {
      return List.of(counters.executed(address + 2), counters.count(address + 2, Way.SKIPPED));
    } else if (JumpTable.isBranchByTable(instruction)) {
      return jumps(instruction, address).stream().map(Arc::count).toList();
    }
    return List.of();
  }
}
