package dev.sec2410.internal.core.unwind;

import static dev.sec2410.internal.core.isa.Instruction.ALWAYS;
import static dev.sec2410.internal.core.isa.Instruction.LR;
import static dev.sec2410.internal.core.isa.Instruction.NONE;
import static dev.sec2410.internal.core.isa.Instruction.PC;
import static dev.sec2410.internal.core.isa.Instruction.SP;

import dev.sec2410.internal.core.dwarf.FrameRule;
import dev.sec2410.internal.core.dwarf.FrameRule.Kind;
import dev.sec2410.internal.core.isa.Indexing;
import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.core.isa.Op;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * Rules that follow from the instructions themselves, where a function begins and ends. They need
 * no debug information, and clang's says nothing of epilogues.
 */
final class Edges {
  private static final int LONGEST_EPILOGUE = 8;

  private Edges() {}

  /** The rule of a function that has nothing on the stack. */
  static FrameRule frameless() {
    FrameRule rule = new FrameRule();
    rule.base = SP;
    rule.returnRegister = LR;
    return rule;
  }

  /** The rule before the instruction at an address, if the code alone tells it. */
  static Optional<FrameRule> ruleAt(int address, Code code) {
    OptionalInt function = code.functionAt(address);
    boolean atEntry = function.equals(OptionalInt.of(address)) && code.ruleAt(address).isEmpty();
    return atEntry || isTailCall(address, code)
        ? Optional.of(frameless())
        : epilogue(address, code);
  }

  /** A jump just after LR was popped. */
  private static boolean isTailCall(int address, Code code) {
    return code.instructionAt(address).filter(Edges::isJump).isPresent()
        && code.instructionAt(address - 4)
            .filter(before -> before.size() == 4 && (popped(before) & 1 << LR) != 0)
            .isPresent();
  }

  private static boolean isJump(Instruction next) {
    return next.op() == Op.BX || (next.op() == Op.B && next.condition() == ALWAYS);
  }

  /** Follows straight code up to a return, if it does nothing to SP but to take things off. */
  private static Optional<FrameRule> epilogue(int start, Code code) {
    FrameRule rule = frameless();
    int address = start;
    for (int i = 0; i < LONGEST_EPILOGUE; i++) {
      Instruction next = code.instructionAt(address).orElse(null);
      if (next == null) {
        break;
      }
      int popped = popped(next);
      for (int bits = popped; bits != 0; bits &= bits - 1) {
        int register = Integer.numberOfTrailingZeros(bits);
        rule.set(register == PC ? LR : register, Kind.SAVED, rule.offset);
        rule.offset += next.op() == Op.LDR ? next.imm() : 4;
      }
      boolean returns = next.op() == Op.BX && next.rm() == LR;
      if ((popped & 1 << PC) != 0 || returns || (isJump(next) && rule.kind(LR) == Kind.SAVED)) {
        for (int register = 0; register < FrameRule.REGISTERS; register++) {
          rule.set(register, rule.kind(register), rule.operand(register) - rule.offset);
        }
        return Optional.of(rule);
      } else if (next.op() == Op.ADD && next.rd() == SP && next.rn() == SP && next.rm() == NONE) {
        rule.offset += next.imm();
      } else if (popped == 0 && !isHarmless(next)) {
        break;
      }
      address += next.size();
    }
    return Optional.empty();
  }

  /** The registers that an instruction takes off the stack, a bit each. */
  static int popped(Instruction instruction) {
    if (instruction.rn() != SP || !instruction.writesBack()) {
      return 0;
    } else if (instruction.op() == Op.LDM && instruction.imm() == 0) {
      return instruction.registers();
    }
    boolean single = instruction.op() == Op.LDR && instruction.indexing() == Indexing.POST_INDEXED;
    return single && instruction.imm() > 0 ? 1 << instruction.rd() : 0;
  }

  /** Whether it at most computes a result, in a register that no caller relies on. */
  private static boolean isHarmless(Instruction instruction) {
    return instruction.op().compareTo(Op.CLZ) <= 0
        && instruction.rd() <= 3
        && instruction.rd2() <= 3;
  }
}
