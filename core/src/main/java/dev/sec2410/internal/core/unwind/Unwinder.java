package dev.sec2410.internal.core.unwind;

import static dev.sec2410.internal.core.isa.Instruction.LR;
import static dev.sec2410.internal.core.isa.Instruction.PC;
import static dev.sec2410.internal.core.isa.Instruction.SP;

import dev.sec2410.internal.core.cpu.CoreDump;
import dev.sec2410.internal.core.cpu.DebugAccess;
import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.dwarf.FrameRule;
import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.core.isa.Op;
import dev.sec2410.internal.core.unwind.CallStack.Frame;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * Follows a stack from call to caller, and from handler to what it interrupted. A return address
 * counts only if a call precedes it, so a damaged stack ends the list and adds nothing to it.
 */
public final class Unwinder {
  private static final int MOST_FRAMES = 10_000;
  private static final int TO_HANDLER = 0xFFFF_FFF1;
  private static final int TO_THREAD = 0xFFFF_FFF9;
  private static final int TO_THREAD_ON_PROCESS_STACK = 0xFFFF_FFFD;
  private static final int[] FRAME_REGISTERS = {0, 1, 2, 3, 12, LR, PC};
  private static final int FRAME_WAS_PADDED = 1 << 9;
  private static final int RESERVED = 0x00FF_0000;
  private static final int EXCEPTION = 0x1FF;

  private final CoreDump moment;
  private final Code code;
  private final List<Frame> frames = new ArrayList<>();
  private OptionalInt[] registers = new OptionalInt[FrameRule.REGISTERS];
  private int xpsr;
  private boolean isStackPointerLost;

  /** The latest frame may be no caller, but where an RTOS has set its task to end. */
  private boolean isDoubtful;

  private String gap = "";

  private Unwinder(CoreDump moment, Code code) {
    this.moment = moment;
    this.code = code;
    for (int i = 0; i < registers.length; i++) {
      registers[i] = OptionalInt.of(moment.register(i));
    }
    xpsr = moment.xpsr();
  }

  /** The stack of the instruction that is next. */
  public static CallStack unwind(CoreDump moment, Code code) {
    return new Unwinder(moment, code).from(new Frame(moment.register(PC), false, 0, false));
  }

  /** The stack of the branch that was last, and led to no code. */
  public static CallStack unwindBranch(CoreDump moment, Code code, int branch) {
    Optional<Instruction> instruction = code.instructionAt(branch);
    Frame frame = new Frame(branch, false, 0, false);
    Unwinder unwinder = new Unwinder(moment, code);
    if (instruction.filter(Unwinder::isCall).isPresent()) {
      unwinder.registers[LR] = OptionalInt.empty();
      return unwinder.from(new Frame(branch + instruction.get().size(), true, 0, false));
    } else if (instruction.filter(Unwinder::isReturn).isPresent()) {
      return new CallStack(List.of(frame), "its return address was wrong");
    }
    return unwinder.from(frame);
  }

  private static boolean isCall(Instruction instruction) {
    return instruction.op() == Op.BL || instruction.op() == Op.BLX;
  }

  private static boolean isReturn(Instruction instruction) {
    return Edges.popped(instruction) != 0 || (instruction.op() == Op.BX && instruction.rm() == LR);
  }

  private CallStack from(Frame innermost) {
    Optional<Frame> next = Optional.of(innermost);
    while (next.isPresent()) {
      Frame frame = next.get();
      boolean needsCaller = isDoubtful;
      isDoubtful = false;
      frames.add(frame);
      boolean isLast = exception() == 0 && code.isOutermost(frame.place());
      if (isLast && !needsCaller) {
        break;
      } else if (frames.size() == MOST_FRAMES) {
        next = giveUp("the stack is too deep");
      } else if (isStackPointerLost) {
        next = giveUp("what it called has no call frame information");
      } else {
        next = callerOf(frame);
      }
      if (needsCaller && next.isEmpty()) {
        frames.remove(frames.size() - 1);
        gap = "";
      } else if (isLast) {
        break;
      }
    }
    return new CallStack(List.copyOf(frames), gap);
  }

  private int exception() {
    return xpsr & EXCEPTION;
  }

  private Optional<Frame> giveUp(String cause) {
    gap = cause;
    return Optional.empty();
  }

  private Optional<Frame> callerOf(Frame frame) {
    Optional<FrameRule> rule = Optional.empty();
    if (!frame.calling()) {
      undoSuspendedPush(frame.address());
      rule = Edges.ruleAt(frame.address(), code);
    }
    rule = rule.or(() -> code.ruleAt(frame.place()));
    if (rule.isEmpty()) {
      return guess(frame);
    } else if (rule.get().kind(rule.get().returnRegister) == FrameRule.Kind.UNDEFINED) {
      return Optional.empty();
    }
    int stackPointer = registers[SP].orElseThrow();
    if (rule.get().base < 0 || registers[rule.get().base].isEmpty()) {
      return giveUp("the frame's address is lost");
    }
    // A stack that overflows loses what is pushed, and the fault comes while the registers hold it.
    boolean overflowed =
        frames.size() == 1 && !frame.calling() && moment.word(stackPointer).isEmpty();
    boolean guessed = restore(rule.get(), overflowed);
    OptionalInt link = registers[rule.get().returnRegister];
    if (link.isEmpty()) {
      return giveUp(
          rule.get().kind(rule.get().returnRegister) == FrameRule.Kind.SAVED
              ? "the return address lies outside the stack"
              : "the function has not kept its return address");
    }
    int growth = registers[SP].orElseThrow() - stackPointer;
    return growth < 0 || (growth == 0 && frame.calling())
        ? giveUp("the stack is damaged")
        : returnTo(link.getAsInt(), frame, guessed);
  }

  /** A PUSH that an exception has suspended has lowered SP already (ARMv7-M B1.5.10). */
  private void undoSuspendedPush(int address) {
    boolean continues = (xpsr & 0x0600_0C00) == 0 && (xpsr & 0xF000) != 0;
    code.instructionAt(address)
        .filter(next -> continues && next.op() == Op.STM && next.rn() == SP && next.writesBack())
        .ifPresent(
            push -> registers[SP] = OptionalInt.of(registers[SP].orElseThrow() - push.imm()));
  }

  /** Returns whether LR had to stand in for its saved copy. */
  private boolean restore(FrameRule rule, boolean overflowed) {
    int frameAddress = registers[rule.base].orElseThrow() + rule.offset;
    OptionalInt[] caller = new OptionalInt[registers.length];
    for (int i = 0; i < caller.length; i++) {
      int operand = rule.operand(i);
      caller[i] =
          switch (rule.kind(i)) {
            case UNCHANGED -> registers[i];
            case SAVED -> moment.word(frameAddress + operand);
            case VALUE -> OptionalInt.of(frameAddress + operand);
            case IN_REGISTER -> operand < 0 ? OptionalInt.empty() : registers[operand];
            case UNDEFINED, EXPRESSION -> OptionalInt.empty();
          };
    }
    boolean guessed = overflowed && caller[LR].isEmpty();
    for (int i = 0; i < caller.length && overflowed; i++) {
      caller[i] = caller[i].isPresent() ? caller[i] : registers[i];
    }
    caller[SP] = OptionalInt.of(frameAddress);
    registers = caller;
    return guessed;
  }

  /** LR names the caller unless the function has made a call of its own, which leaves it inside. */
  private Optional<Frame> guess(Frame frame) {
    Optional<Frame> caller = Optional.empty();
    if (registers[LR].isPresent()) {
      int link = registers[LR].getAsInt();
      OptionalInt function = code.functionAt((link & ~1) - 2);
      if (isExceptionReturn(link)
          || (function.isPresent() && !function.equals(code.functionAt(frame.address())))) {
        isStackPointerLost = !isExceptionReturn(link);
        caller = returnTo(link, frame, true);
      }
    }
    return caller.isPresent() ? caller : giveUp("this code has no call frame information");
  }

  private boolean isExceptionReturn(int link) {
    return exception() != 0
        && (link == TO_HANDLER || link == TO_THREAD || link == TO_THREAD_ON_PROCESS_STACK);
  }

  private Optional<Frame> returnTo(int link, Frame callee, boolean guessed) {
    int address = link & ~1;
    registers[LR] = OptionalInt.empty();
    if (isExceptionReturn(link)) {
      return unstack(link, guessed);
    } else if (link == 0 || link == -1 || address == DebugAccess.RETURN_ADDRESS) {
      return Optional.empty();
    }
    Optional<Instruction> call = (link & 1) == 0 ? Optional.empty() : callBefore(address);
    if (!code.functionAt(address).equals(OptionalInt.of(address))) {
      return call.isPresent()
          ? Optional.of(new Frame(address, true, 0, guessed))
          : giveUp("the return address, " + Words.hex(link) + ", follows no call");
    }
    // Either the function before ends with a call, or an RTOS has set where its task is to end.
    // A call by a veneer, or of a function that went on by a tail call, names another callee.
    OptionalInt function = code.functionAt(callee.place());
    isDoubtful =
        call.filter(it -> it.op() == Op.BL && function.equals(OptionalInt.of(address + it.imm())))
            .isEmpty();
    return call.map(it -> new Frame(address, true, 0, guessed));
  }

  private Optional<Instruction> callBefore(int address) {
    return code.instructionAt(address - 4)
        .filter(instruction -> instruction.op() == Op.BL)
        .or(
            () ->
                code.instructionAt(address - 2).filter(instruction -> instruction.op() == Op.BLX));
  }

  private Optional<Frame> unstack(int link, boolean guessed) {
    boolean process = link == TO_THREAD_ON_PROCESS_STACK;
    int base = process ? moment.processStackPointer() : registers[SP].orElseThrow();
    for (int i = 0; i < FRAME_REGISTERS.length; i++) {
      registers[FRAME_REGISTERS[i]] = moment.word(base + 4 * i);
    }
    OptionalInt status = moment.word(base + 4 * FRAME_REGISTERS.length);
    if (registers[PC].isEmpty() || status.isEmpty()) {
      return giveUp("the exception's frame lies outside the stack");
    }
    int handler = exception();
    xpsr = status.getAsInt();
    if ((exception() != 0) != (link == TO_HANDLER) || (xpsr & RESERVED) != 0) {
      return giveUp("the exception's frame is damaged");
    }
    registers[SP] = OptionalInt.of(base + 32 + ((xpsr & FRAME_WAS_PADDED) != 0 ? 4 : 0));
    return Optional.of(new Frame(registers[PC].getAsInt() & ~1, false, handler, guessed));
  }
}
