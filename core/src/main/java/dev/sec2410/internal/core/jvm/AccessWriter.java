package dev.sec2410.internal.core.jvm;

import static org.objectweb.asm.Opcodes.BALOAD;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.IFNE;

import dev.sec2410.internal.core.bus.Bus;
import dev.sec2410.internal.core.bus.Memory;
import dev.sec2410.internal.core.cpu.CodeCache;
import dev.sec2410.internal.core.cpu.CodeMarks;
import dev.sec2410.internal.core.cpu.Decoded;
import dev.sec2410.internal.core.semantics.Formulas;
import dev.sec2410.internal.core.semantics.Operator;
import dev.sec2410.internal.core.semantics.Transfers;
import java.util.function.Supplier;
import org.objectweb.asm.Label;

/** Writes one instruction's access to one bank: first the guard, and then the transfers. */
final class AccessWriter implements Transfers {
  private final Assembler out;
  private final FormulaWriter writer;
  private final Formulas f;
  private final Bank bank;
  private final boolean unaligned;

  // Formulas for where the lowest address is in the bank, in bytes and in words.
  private int offset;
  private int index;

  AccessWriter(Assembler out, FormulaWriter writer, Bank bank, boolean unaligned) {
    this.out = out;
    this.writer = writer;
    this.bank = bank;
    this.unaligned = unaligned;
    f = writer.formulas;
  }

  /**
   * Jumps away unless all of the access lies in the bank, aligned if it must be, and hits no code.
   */
  void guard(Decoded access, int address, CodeCache code, Supplier<Label> otherwise) {
    int size = bank.region().size();
    int span = Integer.highestOneBit(2 * size - 1);
    int length = access.transfers * access.transferSize;
    offset = writer.keep(f.plus(address, -bank.region().base()));
    writer.jumpIf(
        f.masked(offset, -span | (unaligned ? 0 : access.transferSize - 1)), true, otherwise);
    if (size != span || length != access.transferSize || unaligned) {
      writer.jumpIf(f.apply(Operator.LESS, f.constant(size - length), offset), true, otherwise);
    }
    // The mask changes nothing, but spares the JVM its own check of the index.
    index = f.shiftRight(f.masked(offset, span - 1), 2);
    boolean checksCode = access.stores && bank.region().isExecutable();
    if (checksCode || access.transfers > 1 || (access.stores && length < 4)) {
      index = writer.keep(index);
    }

    if (checksCode) {
      CodeMarks marks = code.marksOf(bank.memory());
      out.pushObject(access.transfers == 1 && !unaligned ? marks.in : marks.from);
      writer.push(index);
      out.op(BALOAD);
      out.jump(IFNE, otherwise.get());
    }
  }

  int offset() {
    return offset;
  }

  @Override
  public int load(int address, int after, int size) {
    if (unaligned) {
      pushPlace(size);
      out.call(Memory.class, "peek", "(II)I");
      return writer.pop();
    }
    int word = word(after);
    return size == 4 ? word : f.masked(f.apply(Operator.SHIFT_RIGHT, word, lane()), Bus.mask(size));
  }

  @Override
  public void store(int address, int after, int size, int word) {
    if (unaligned) {
      pushPlace(size);
      writer.push(word);
      out.call(Memory.class, "put", "(III)V");
      return;
    }
    int merged = word;
    if (size != 4) {
      int old = word(after);
      int lane = writer.keep(lane());
      int flips = f.masked(f.xor(f.apply(Operator.SHIFT_RIGHT, old, lane), word), Bus.mask(size));
      merged = f.xor(old, f.apply(Operator.SHIFT_LEFT, flips, lane));
    }
    pushElement(after);
    writer.push(merged);
    out.op(IASTORE);
  }

  private int word(int after) {
    pushElement(after);
    out.op(IALOAD);
    return writer.pop();
  }

  /** A shift counts only five bits, which are those of the byte's place in its word. */
  private int lane() {
    return f.shiftLeft(offset, 3);
  }

  private void pushElement(int after) {
    out.pushObject(bank.memory().words());
    writer.push(f.plus(index, after / 4));
  }

  private void pushPlace(int size) {
    out.pushObject(bank.memory());
    writer.push(offset);
    out.push(size);
  }
}
