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
import dev.sec2410.internal.core.isa.Indexing;
import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.core.semantics.Formulas;
import dev.sec2410.internal.core.semantics.Operator;
import dev.sec2410.internal.core.semantics.Transfers;
import java.util.function.Supplier;
import org.objectweb.asm.Label;

/**
 * Writes one instruction's access to one bank: first the guard, and then the transfers. Accesses
 * through one register share a guard, as those to a frame or a structure do.
 */
final class AccessWriter implements Transfers {
  private static final int LOOK_AHEAD = 32;

  private final Assembler out;
  private final FormulaWriter writer;
  private final Formulas f;
  private final Place place;
  private final Edge edge;
  private final Bank bank;

  /** The bank's size, rounded up to a power of two. */
  private final int span;

  // Formulas for the lowest address, and for the index of its word but for a constant.
  private int address;
  private int index;
  private int indexAdded;

  /** A formula whose low two bits are those of the address. */
  private int lowBits;

  AccessWriter(Assembler out, FormulaWriter writer, Place place, Edge edge, Bank bank) {
    this.out = out;
    this.writer = writer;
    this.place = place;
    this.edge = edge;
    this.bank = bank;
    f = writer.formulas;
    span = Integer.highestOneBit(2 * bank.region().size() - 1);
  }

  /**
   * Jumps away unless all of the access lies in the bank, aligned if it must be, and hits no code.
   */
  void guard(int lowestAddress, CodeCache code, Supplier<Label> otherwise) {
    Decoded access = place.decoded;
    address = lowestAddress;
    if (!guardByBase(otherwise)) {
      address = writer.keep(address);
      lowBits = address;
      require(address, edge.unaligned ? 1 : access.transferSize, lengthOf(access), otherwise);
      index = indexOf(address);
    }
    boolean checksCode = access.stores && bank.region().isExecutable();
    if (checksCode
        || access.transfers > 1
        || edge.unaligned
        || (access.stores && access.transferSize < 4)) {
      index = writer.keep(index);
    }
    if (checksCode) {
      CodeMarks marks = code.marksOf(bank.memory());
      out.pushObject(access.transfers == 1 && !edge.unaligned ? marks.in : marks.from);
      writer.push(f.plus(index, indexAdded));
      out.op(BALOAD);
      out.jump(IFNE, otherwise.get());
    }
  }

  private boolean guardByBase(Supplier<Label> otherwise) {
    Decoded access = place.decoded;
    if (!hasConstantOffset(access) || edge.unaligned || f.isConstant(address)) {
      return false;
    }
    int base = f.read(access.instruction.rn());
    int start = startOf(access);
    int root = base;
    int moved = 0;
    while (isMovedByConstant(root)) {
      moved += (f.operator(root) == Operator.ADD ? 1 : -1) * f.leaf(f.right(root));
      root = f.left(root);
    }
    boolean covered =
        ((moved + start) & (access.transferSize - 1)) == 0
            && Extent.covers(
                writer.extents,
                root,
                bank,
                moved + Math.min(start, 0),
                moved + start + lengthOf(access));
    if (!covered && (access.transferSize != 4 || ((moved | start) & 3) != 0)) {
      return false;
    }
    int anchor = start < 0 ? writer.keep(address) : base;
    if (!covered) {
      int low = Math.min(start, 0);
      int high = reach();
      require(anchor, 4, high - low, otherwise);
      writer.extents = new Extent(writer.extents, root, bank, moved + low, moved + high);
    }
    lowBits = f.constant(moved + start);
    index = indexOf(anchor);
    indexAdded = start < 0 ? 0 : ((moved & 3) + start) >> 2;
    return true;
  }

  private boolean isMovedByConstant(int formula) {
    Operator operator = f.operator(formula);
    return (operator == Operator.ADD || operator == Operator.SUBTRACT)
        && f.isConstant(f.right(formula))
        && Math.abs((long) f.leaf(f.right(formula))) < Memory.SLACK;
  }

  private static boolean hasConstantOffset(Decoded access) {
    Instruction instruction = access.instruction;
    return access.transfers != 0
        && instruction.rm() == Instruction.NONE
        && instruction.rn() != Instruction.PC;
  }

  /** From the base register to the lowest address. */
  private static int startOf(Decoded access) {
    return access.instruction.indexing() == Indexing.POST_INDEXED ? 0 : access.instruction.imm();
  }

  private static int lengthOf(Decoded access) {
    return access.transfers * access.transferSize;
  }

  /** The end of what this access and those that are sure to follow reach through the register. */
  private int reach() {
    int register = place.decoded.instruction.rn();
    int reach = startOf(place.decoded) + lengthOf(place.decoded);
    Place at = place;
    Edge way = edge;
    for (int i = 0; i < LOOK_AHEAD && !at.decoded.traits.writes(register); i++) {
      at = way.to;
      way = at.edges;
      if (way == null || way.next != null || at.itState != 0 || at.decoded.traits.branches()) {
        break;
      } else if (hasConstantOffset(at.decoded)
          && at.decoded.instruction.rn() == register
          && way.variant == edge.variant) {
        reach = Math.max(reach, startOf(at.decoded) + lengthOf(at.decoded));
      }
    }
    return reach;
  }

  private void require(int start, int alignment, int length, Supplier<Label> otherwise) {
    int size = bank.region().size();
    int offset = f.plus(start, -bank.region().base());
    writer.jumpIf(f.masked(offset, -span | (alignment - 1)), true, otherwise);
    if (size != span || length != alignment) {
      writer.jumpIf(f.apply(Operator.LESS, f.constant(size - length), offset), true, otherwise);
    }
  }

  /** The mask changes nothing, but spares the JVM its own check of the index. */
  private int indexOf(int start) {
    return f.masked(f.shiftRight(f.plus(start, -(bank.region().base() % span)), 2), span / 4 - 1);
  }

  int misalignment() {
    return f.masked(address, place.decoded.transferSize - 1);
  }

  @Override
  public int load(int lowestAddress, int after, int size) {
    if (size == 4 && !edge.unaligned) {
      return word(after);
    }
    int data = f.apply(Operator.SHIFT_RIGHT, word(0), lane());
    if (edge.unaligned) {
      data = f.or(data, beyondLane(Operator.SHIFT_LEFT, word(4)));
    }
    return f.masked(data, Bus.mask(size));
  }

  @Override
  public void store(int lowestAddress, int after, int size, int word) {
    if (size == 4 && !edge.unaligned) {
      put(after, word);
      return;
    }
    int mask = f.constant(Bus.mask(size));
    merge(
        0, f.apply(Operator.SHIFT_LEFT, word, lane()), f.apply(Operator.SHIFT_LEFT, mask, lane()));
    if (edge.unaligned) {
      merge(4, beyondLane(Operator.SHIFT_RIGHT, word), beyondLane(Operator.SHIFT_RIGHT, mask));
    }
  }

  /** Shifts by 32 less the lane, which takes two steps if that is 0. */
  private int beyondLane(Operator shift, int word) {
    return f.apply(shift, f.apply(shift, word, f.constant(1)), f.inverted(lane()));
  }

  private void merge(int after, int bits, int mask) {
    int old = word(after);
    put(after, f.xor(old, f.and(f.xor(old, bits), mask)));
  }

  private void put(int after, int word) {
    pushElement(after);
    writer.push(word);
    out.op(IASTORE);
  }

  private int word(int after) {
    pushElement(after);
    out.op(IALOAD);
    return writer.pop();
  }

  /** A shift counts only five bits, which are those of the byte's place in its word. */
  private int lane() {
    return f.shiftLeft(lowBits, 3);
  }

  private void pushElement(int after) {
    out.pushObject(bank.memory().words());
    writer.push(f.plus(index, indexAdded + after / 4));
  }
}
