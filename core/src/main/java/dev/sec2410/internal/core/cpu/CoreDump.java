package dev.sec2410.internal.core.cpu;

import static dev.sec2410.internal.core.isa.Instruction.SP;

import dev.sec2410.internal.core.bus.Bus;
import dev.sec2410.internal.core.bus.Memory;
import dev.sec2410.internal.core.bus.Region;
import dev.sec2410.internal.core.state.State;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Objects;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * The registers and the stacks at one moment. A call stack is worked out from it only if a report
 * is wanted, by when a handler or a reset may have changed the real ones. Immutable.
 */
public final class CoreDump {
  private static final int XPSR = 16;
  private static final int PSP = 17;
  private static final int WORDS = 18;
  private static final int MOST_STACK_BYTES = 32 * 1024;

  /** For a moment of which nothing is known. */
  public static final CoreDump NONE = new CoreDump(new int[WORDS], Stack.EMPTY, Stack.EMPTY);

  @SuppressWarnings("ArrayRecordComponent")
  private record Stack(int base, byte[] bytes) {
    static final Stack EMPTY = new Stack(0, new byte[0]);

    /** The RAM from a stack pointer up, which may lie below it after an overflow. */
    static Stack above(int pointer, Bus bus) {
      long start = Integer.toUnsignedLong(pointer);
      for (Region region : bus.regions()) {
        long base = Integer.toUnsignedLong(region.base());
        if (region.device() instanceof Memory memory && memory.isWritable()) {
          long from = Math.max(start, base);
          long to = Math.min(start + MOST_STACK_BYTES, base + memory.size());
          if (from < to) {
            byte[] bytes = new byte[(int) (to - from)];
            memory.copyTo((int) (from - base), bytes);
            return new Stack((int) from, bytes);
          }
        }
      }
      return EMPTY;
    }

    OptionalInt word(int address) {
      int offset = address - base;
      return offset >= 0 && offset <= bytes.length - 4
          ? OptionalInt.of(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(offset))
          : OptionalInt.empty();
    }

    Stack exchange(State state, String prefix) {
      return new Stack(state.field(prefix + ".base", base), state.field(prefix + ".bytes", bytes));
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Stack stack
          && base == stack.base
          && Arrays.equals(bytes, stack.bytes);
    }

    @Override
    public int hashCode() {
      return base ^ Arrays.hashCode(bytes);
    }
  }

  private final int[] words;
  private final Stack current;

  /** The process stack, if a handler is running. */
  private final Stack interrupted;

  private CoreDump(int[] words, Stack current, Stack interrupted) {
    this.words = words;
    this.current = current;
    this.interrupted = interrupted;
  }

  /** No engine may be holding the registers. */
  static CoreDump of(Registers registers, Bus bus) {
    int[] words = new int[WORDS];
    System.arraycopy(registers.r, 0, words, 0, XPSR);
    words[XPSR] = registers.xpsr();
    words[PSP] = registers.stackPointer(true);
    return new CoreDump(
        words,
        Stack.above(words[SP], bus),
        registers.exception == 0 || words[PSP] == 0 ? Stack.EMPTY : Stack.above(words[PSP], bus));
  }

  public boolean isKnown() {
    return Arrays.stream(words).anyMatch(word -> word != 0);
  }

  /** One of r0 to r15. */
  public int register(int number) {
    return words[number];
  }

  public int xpsr() {
    return words[XPSR];
  }

  /** IPSR: 0 in Thread mode. */
  public int exception() {
    return words[XPSR] & Registers.EXCEPTION;
  }

  public int processStackPointer() {
    return words[PSP];
  }

  /** A word of either stack. */
  public OptionalInt word(int address) {
    OptionalInt word = current.word(address);
    return word.isPresent() ? word : interrupted.word(address);
  }

  public CoreDump exchange(State state, String prefix) {
    int[] copy = words.clone();
    state.elements(prefix + ".registers", copy);
    return new CoreDump(
        copy,
        current.exchange(state, prefix + ".stack"),
        interrupted.exchange(state, prefix + ".interruptedStack"));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof CoreDump dump
        && Arrays.equals(words, dump.words)
        && current.equals(dump.current)
        && interrupted.equals(dump.interrupted);
  }

  @Override
  public int hashCode() {
    return Objects.hash(Arrays.hashCode(words), current, interrupted);
  }
}
