package dev.sec2410.internal.core.cpu;

import static dev.sec2410.internal.core.isa.Instruction.LR;
import static dev.sec2410.internal.core.isa.Instruction.PC;
import static dev.sec2410.internal.core.isa.Instruction.SP;

import dev.sec2410.internal.core.semantics.Flags;
import dev.sec2410.internal.core.semantics.Slots;
import dev.sec2410.internal.core.semantics.Values;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import java.util.Arrays;

/**
 * The core's registers, but for the masks, which the NVIC holds. While an engine runs, it may keep
 * r0 to r14 and the flags to itself; the rest is always current.
 */
public final class Registers implements Stateful {

  public static final int THUMB = 1 << 24;
  static final int EXCEPTION = 0x1FF;

  /**
   * The {@link Slots}. r13 is the stack pointer in use; r15 is the address of the next instruction
   * to complete.
   */
  public final int[] r = new int[Slots.COUNT];

  final Values values = new Values(r);
  private final Flags flags = new Flags(values);

  int itState;
  boolean thumb;
  int exception;
  boolean unprivilegedThread;
  private boolean usesProcessStack;
  private int otherStackPointer;

  /** The last instruction, if it branched: that tells how the core came to a wild address. */
  int branchedFrom;

  int branchedTo = -1;

  void reset() {
    Arrays.fill(r, 0);
    r[LR] = -1;
    setFlags(0);
    itState = 0;
    exception = 0;
    unprivilegedThread = false;
    usesProcessStack = false;
    otherStackPointer = 0;
    branchedTo = -1;
  }

  public int pc() {
    return r[PC];
  }

  /** N, Z, C, V and Q, in their places. */
  public int flags() {
    return flags.apsr();
  }

  /** Takes them from their places in a word. */
  public void setFlags(int apsr) {
    flags.setApsr(apsr);
  }

  /** ITSTATE: 0 outside an IT block. */
  public int itState() {
    return itState;
  }

  boolean isInItBlock() {
    return (itState & 0xF) != 0;
  }

  /** EPSR.ICI, which shares its bits with ITSTATE: the register at which an LDM or STM goes on. */
  int continuation() {
    return isInItBlock() ? 0 : itState >> 4;
  }

  void continueAt(int register) {
    itState = register << 4;
  }

  /** IPSR: 0 in Thread mode. */
  public int exception() {
    return exception;
  }

  boolean isPrivileged() {
    return exception != 0 || !unprivilegedThread;
  }

  /** Jumps as BX does: bit 0 becomes the Thumb bit. */
  void jump(int target) {
    r[PC] = target & ~1;
    thumb = (target & 1) != 0;
  }

  boolean usesProcessStack() {
    return usesProcessStack;
  }

  void selectStack(boolean process) {
    if (process != usesProcessStack) {
      int leaving = r[SP];
      r[SP] = otherStackPointer;
      otherStackPointer = leaving;
      usesProcessStack = process;
    }
  }

  int stackPointer(boolean process) {
    return process == usesProcessStack ? r[SP] : otherStackPointer;
  }

  void setStackPointer(boolean process, int value) {
    if (process == usesProcessStack) {
      r[SP] = value & ~3;
    } else {
      otherStackPointer = value & ~3;
    }
  }

  /** Writes r0 to r14. SP has no bits 1:0. */
  void set(int register, int value) {
    r[register] = register == SP ? value & ~3 : value;
  }

  public int xpsr() {
    return flags() | (itState & 3) << 25 | (thumb ? THUMB : 0) | (itState & 0xFC) << 8 | exception;
  }

  /** Writes the flags and the execution state, and leaves IPSR. */
  void setStatus(int xpsr) {
    setFlags(xpsr);
    thumb = (xpsr & THUMB) != 0;
    itState = (xpsr >>> 25 & 3) | (xpsr >>> 8 & 0xFC);
  }

  @Override
  public void exchange(State state) {
    for (int i = 0; i <= PC; i++) {
      r[i] = state.field("r" + i, r[i]);
    }
    setFlags(state.field("flags", flags()));
    itState = state.field("itState", itState);
    thumb = state.field("thumb", thumb);
    exception = state.field("exception", exception);
    unprivilegedThread = state.field("unprivilegedThread", unprivilegedThread);
    usesProcessStack = state.field("usesProcessStack", usesProcessStack);
    otherStackPointer = state.field("otherStackPointer", otherStackPointer);
    branchedFrom = state.field("branchedFrom", branchedFrom);
    branchedTo = state.field("branchedTo", branchedTo);
  }
}
