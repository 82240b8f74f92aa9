package dev.sec2410.internal.core.cpu;

import static dev.sec2410.internal.core.isa.Instruction.LR;
import static dev.sec2410.internal.core.isa.Instruction.PC;
import static dev.sec2410.internal.core.isa.Instruction.SP;

import dev.sec2410.internal.core.bus.BusError;
import dev.sec2410.internal.core.image.Symbol;
import dev.sec2410.internal.core.isa.Disassembler;
import dev.sec2410.internal.core.timing.Pipeline;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** The core as a debugger sees it between runs. */
public final class DebugAccess {
  /** Where a called function returns to. Nothing can execute there, and it is no EXC_RETURN. */
  public static final int RETURN_ADDRESS = 0xEFFF_FFFE;

  private static final int REGISTER_ARGUMENTS = 4;

  private final Execution execution;
  private final Registers registers;
  private final SpecialRegisters special;
  private final Sleep sleep;

  DebugAccess(Execution execution, SpecialRegisters special, Sleep sleep) {
    this.execution = execution;
    this.special = special;
    this.sleep = sleep;
    registers = execution.registers;
  }

  /** Reads r0 to r15. */
  public int register(int number) {
    return registers.r[number];
  }

  /**
   * Writes r0 to r15. Writing PC wakes the core and goes there in Thumb state, outside any IT
   * block.
   */
  public void setRegister(int number, int value) {
    if (number == PC) {
      registers.jump(value | 1);
      registers.itState = 0;
      sleep.wake();
      execution.pipeline.restart(registers.pc());
    } else {
      registers.set(number, value);
    }
  }

  public int xpsr() {
    return registers.xpsr();
  }

  /** Writes all of xPSR but the exception number. */
  public void setXpsr(int value) {
    registers.setStatus(value);
  }

  public int exception() {
    return registers.exception;
  }

  /** Reads one of the {@link SpecialRegisters}, at any privilege. */
  public int special(int number) {
    return special.read(number, true);
  }

  public void setSpecial(int number, int value) {
    special.write(number, value, true);
  }

  /** The instruction at an address as text, or null if none can be fetched. */
  public @Nullable String disassemble(int address) {
    Decoded decoded = execution.code.find(address);
    return decoded == null ? null : Disassembler.format(decoded.instruction, address);
  }

  /** The addresses of the last instructions, the earliest first. */
  public int[] history() {
    return execution.history.before(execution.instructions());
  }

  public CoreDump dump() {
    return CoreDump.of(registers, execution.bus);
  }

  public StackGauge stack() {
    return execution.stack;
  }

  /**
   * Tells a listener of each instruction of some functions, before it is executed, and of each
   * {@link Call}'s arrival at {@link #RETURN_ADDRESS}.
   */
  public void trace(List<Symbol> functions, IntConsumer listener) {
    execution.tripwires.trace(functions, listener);
  }

  /** Sets the core up to run a function by the AAPCS, until {@link #RETURN_ADDRESS}. */
  public Call beginCall(int function, int[] arguments) throws BusError {
    return new Call(function, arguments);
  }

  /** A call in progress. */
  public final class Call {
    private final int[] callerRegisters = registers.r.clone();
    private final int callerStatus = registers.xpsr();
    private final int stackPointer;
    private final long firstCycle;

    private Call(int function, int[] arguments) throws BusError {
      int onStack = Math.max(arguments.length - REGISTER_ARGUMENTS, 0);
      stackPointer = (registers.r[SP] - 4 * onStack) & ~7;
      for (int i = 0; i < onStack; i++) {
        execution.bus.write(stackPointer + 4 * i, 4, arguments[REGISTER_ARGUMENTS + i]);
      }
      System.arraycopy(arguments, 0, registers.r, 0, arguments.length - onStack);
      registers.r[SP] = stackPointer;
      registers.r[LR] = RETURN_ADDRESS | 1;
      setRegister(PC, function);
      firstCycle = execution.pipeline.cycle() - 1 + Pipeline.REFILL;
      execution.stack.watchCall();
    }

    /** From the function's start until its caller would go on, were both fetched over ICode. */
    public long cycles() {
      return execution.pipeline.cycle() - firstCycle;
    }

    /** Stops measuring, and returns the most bytes of stack that the function used. */
    public int endMeasuring() {
      return stackPointer - execution.stack.unwatchCall();
    }

    /** Puts the registers back as they were before the call. */
    public void resumeCaller() {
      execution.tripwires.traceReturn();
      setRegister(PC, callerRegisters[PC]);
      System.arraycopy(callerRegisters, 0, registers.r, 0, callerRegisters.length);
      registers.setStatus(callerStatus);
    }
  }
}
