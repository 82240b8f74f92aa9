package dev.sec2410.internal.core.unicorn;

import com.github.unidbg.arm.backend.unicorn.BlockHook;
import com.github.unidbg.arm.backend.unicorn.DebugHook;
import com.github.unidbg.arm.backend.unicorn.EventMemHook;
import com.github.unidbg.arm.backend.unicorn.InterruptHook;
import com.github.unidbg.arm.backend.unicorn.ReadHook;
import com.github.unidbg.arm.backend.unicorn.Unicorn;
import com.github.unidbg.arm.backend.unicorn.WriteHook;
import dev.sec2410.internal.core.cpu.Registers;
import dev.sec2410.internal.core.isa.Instruction;
import unicorn.UnicornException;

/**
 * One Unicorn instance, in our terms. It stays in privileged Thread mode for good, and holds only
 * r0 to r15, the flags and ITSTATE: everything else about the core is Java's.
 */
final class NativeCore implements AutoCloseable {
  /** Unicorn's callbacks. They must not throw, since Unicorn would run on. */
  interface Hooks {
    /** Before a run of instructions that Unicorn translated together. */
    void block(int address, int bytes);

    /** Before a watched instruction, unless its IT condition fails. */
    void instruction(int address);

    /** Before each transfer, also of an address that is not mapped. */
    void transfer(int address, int size, boolean write, int value);

    /** Unicorn cannot go on from its PC. */
    void stuck();
  }

  private static final int ARCH_ARM = 1;
  private static final int MODE_THUMB_M_PROFILE = 48;
  private static final int READ_WRITE = 3;
  private static final int EXECUTE = 4;
  private static final int READ_UNMAPPED = 16;
  private static final int WRITE_UNMAPPED = 32;
  private static final int[] REGISTER_IDS = {
    66, 67, 68, 69, 70, 71, 72, 73, 74, 75, 76, 77, 78, 12, 10, 11
  };
  private static final int XPSR_ID = 120;
  private static final long NO_END = 0xFFFF_FFFFL;

  private final Unicorn unicorn;
  private final Hooks hooks;
  private final long pristine;
  private final byte[][] transfers = {{}, new byte[1], new byte[2], {}, new byte[4]};
  private boolean watchingAll;

  NativeCore(Hooks hooks) {
    NativeLibrary.require();
    this.hooks = hooks;
    unicorn = new Unicorn(ARCH_ARM, MODE_THUMB_M_PROFILE);
    pristine = unicorn.context_alloc();
    unicorn.context_save(pristine);
    // A range that ends before it begins means every address.
    unicorn.hook_add_new(
        (BlockHook) (u, address, size, user) -> hooks.block((int) address, size), 1, 0, null);
    unicorn.hook_add_new(
        (ReadHook) (u, address, size, user) -> hooks.transfer((int) address, size, false, 0),
        1,
        0,
        null);
    unicorn.hook_add_new(
        (WriteHook)
            (u, address, size, value, user) ->
                hooks.transfer((int) address, size, true, (int) value),
        1,
        0,
        null);
    unicorn.hook_add_new((InterruptHook) (u, number, user) -> hooks.stuck(), null);
    // The write hook comes before the check of the address, and the read hook after it.
    EventMemHook unmappedRead =
        (u, address, size, value, user) -> {
          hooks.transfer((int) address, size, false, 0);
          return false;
        };
    unicorn.hook_add_new(unmappedRead, READ_UNMAPPED, null);
    unicorn.hook_add_new(
        (EventMemHook) (u, address, size, value, user) -> false, WRITE_UNMAPPED, null);
    unicorn.debugger_add(new InstructionHook(), 1, 0, null);
  }

  /** The binding filters this hook by address in C, so unwatched instructions never reach Java. */
  private final class InstructionHook implements DebugHook {
    @Override
    public void hook(Unicorn u, long address, int size, Object user) {
      hooks.instruction((int) address);
    }

    @Override
    public void onBreak(Unicorn u, long address, int size, Object user) {
      hooks.instruction((int) address);
    }
  }

  /** Runs from the given registers until {@link #stop}, or until Unicorn is stuck. */
  void run(Registers registers) {
    // What Unicorn ran after the last stop may have changed any part of it.
    unicorn.context_restore(pristine);
    for (int number = 0; number < Instruction.PC; number++) {
      setRegister(number, registers.r[number]);
    }
    unicorn.reg_write(XPSR_ID, Integer.toUnsignedLong(registers.xpsr() - registers.exception()));
    try {
      unicorn.emu_start(Integer.toUnsignedLong(registers.pc() | 1), NO_END, 0, 0);
    } catch (UnicornException refusal) {
      hooks.stuck();
    }
  }

  /** Asks Unicorn to stop. It may first finish an access, or the rest of an IT block. */
  void stop() {
    unicorn.emu_stop();
  }

  void copyRegistersTo(Registers registers) {
    for (int number = 0; number < Instruction.PC; number++) {
      registers.r[number] = register(number);
    }
    registers.setFlags(xpsr());
  }

  int register(int number) {
    return (int) unicorn.reg_read(REGISTER_IDS[number]);
  }

  void setRegister(int number, int value) {
    unicorn.reg_write(REGISTER_IDS[number], Integer.toUnsignedLong(value));
  }

  int xpsr() {
    return (int) unicorn.reg_read(XPSR_ID);
  }

  void watch(int address) {
    unicorn.addBreakPoint(Integer.toUnsignedLong(address));
  }

  /** Switches the instruction hook on for every address, with immediate effect. */
  void watchAll(boolean all) {
    if (all != watchingAll) {
      watchingAll = all;
      unicorn.setFastDebug(!all);
    }
  }

  boolean isWatchingAll() {
    return watchingAll;
  }

  /** Maps writable memory, since Java decides which stores count. */
  void map(int address, int size, boolean executable) {
    unicorn.mem_map(
        Integer.toUnsignedLong(address), size, executable ? READ_WRITE | EXECUTE : READ_WRITE);
  }

  void write(int address, byte[] bytes) {
    unicorn.mem_write(Integer.toUnsignedLong(address), bytes);
  }

  void write(int address, int size, int value) {
    byte[] bytes = transfers[size];
    for (int i = 0; i < size; i++) {
      bytes[i] = (byte) (value >>> (8 * i));
    }
    write(address, bytes);
  }

  /** Discards the code translated from a range of executable memory, within one page. */
  void discardCode(int address, int length) {
    unicorn.removeJitCodeCache(
        Integer.toUnsignedLong(address), Integer.toUnsignedLong(address) + length);
  }

  @Override
  public void close() {
    Unicorn.free(pristine);
    unicorn.closeAll();
  }
}
