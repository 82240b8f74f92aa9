package dev.sec2410.internal.core.jvm;

import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IAND;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFGE;
import static org.objectweb.asm.Opcodes.IFLT;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.IF_ICMPEQ;
import static org.objectweb.asm.Opcodes.IMUL;
import static org.objectweb.asm.Opcodes.IOR;
import static org.objectweb.asm.Opcodes.ISHL;
import static org.objectweb.asm.Opcodes.ISHR;
import static org.objectweb.asm.Opcodes.ISUB;
import static org.objectweb.asm.Opcodes.IUSHR;
import static org.objectweb.asm.Opcodes.IXOR;

import dev.sec2410.internal.core.semantics.Arithmetic;
import dev.sec2410.internal.core.semantics.Formulas;
import dev.sec2410.internal.core.semantics.Operator;
import dev.sec2410.internal.core.semantics.Slots;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;

/**
 * Turns formulas into bytecode. Between two instructions each slot is in its local variable, and
 * {@link #homes} says which formula that holds.
 */
final class FormulaWriter {

  final Formulas formulas = new Formulas();
  @Nullable Extent extents;

  /** The slots that the code so far has written, a bit each. */
  private int slotsWritten;

  private final Assembler out;
  private final int[] homes = new int[Slots.COUNT];
  private final Map<Integer, Integer> uses = new HashMap<>();
  private final Map<Integer, Integer> shared = new HashMap<>();
  private int nextTemporary = Locals.FIRST_TEMPORARY;

  FormulaWriter(Assembler out) {
    this.out = out;
  }

  boolean hasWritten(int slot) {
    return (slotsWritten >> (Locals.of(slot) - Locals.FIRST_SLOT) & 1) != 0;
  }

  /** At a join, nothing is known of the slots. */
  void forget() {
    formulas.clear();
    formulas.slots[Slots.NONZERO] = formulas.slots[Slots.NEGATIVE];
    extents = null;
    settle();
  }

  /** What is known between two instructions. */
  static final class Knowledge {
    private final int[] slots;
    private final @Nullable Extent extents;

    private Knowledge(int[] slots, @Nullable Extent extents) {
      this.slots = slots;
      this.extents = extents;
    }
  }

  Knowledge knowledge() {
    return new Knowledge(homes.clone(), extents);
  }

  /** Goes on at another way out of a fork. */
  void resume(Knowledge knowledge) {
    System.arraycopy(knowledge.slots, 0, formulas.slots, 0, homes.length);
    extents = knowledge.extents;
    settle();
  }

  private void settle() {
    System.arraycopy(formulas.slots, 0, homes, 0, homes.length);
    nextTemporary = Locals.FIRST_TEMPORARY;
  }

  /** Takes the word on the stack, which stays available to the end of the instruction. */
  int pop() {
    out.store(nextTemporary);
    return formulas.unknown(nextTemporary++);
  }

  /** Computes a formula once, for the rest of the instruction. */
  int keep(int formula) {
    if (formulas.operator(formula) == null || homeOf(formula) >= 0) {
      return formula;
    }
    push(formula);
    return pop();
  }

  /** Ends an instruction: what it wrote to the slots goes into their variables. */
  void commit() {
    int changed = 0;
    for (int slot = 0; slot < homes.length; slot++) {
      if (formulas.slots[slot] != homes[slot] && slot != Slots.NONZERO) {
        changed |= 1 << slot;
        countUses(formulas.slots[slot]);
      }
    }
    for (int slot = 0; slot < homes.length; slot++) {
      if ((changed >> slot & 1) != 0) {
        push(formulas.slots[slot]);
      }
    }
    for (int slot = homes.length - 1; slot >= 0; slot--) {
      if ((changed >> slot & 1) != 0) {
        out.store(Locals.of(slot));
      }
    }
    slotsWritten |= changed;
    uses.clear();
    shared.clear();
    settle();
  }

  private void countUses(int formula) {
    if (formulas.operator(formula) != null
        && homeOf(formula) < 0
        && uses.merge(formula, 1, Integer::sum) == 1) {
      countUses(formulas.left(formula));
      countUses(formulas.right(formula));
    }
  }

  private int homeOf(int formula) {
    for (int slot = 0; slot < homes.length; slot++) {
      if (homes[slot] == formula) {
        return slot;
      }
    }
    return -1;
  }

  void push(int formula) {
    Operator operator = formulas.operator(formula);
    int home = homeOf(formula);
    Integer temporary = shared.get(formula);
    if (formulas.isConstant(formula)) {
      out.push(formulas.leaf(formula));
    } else if (home >= 0) {

      out.load(Locals.of(home));
    } else if (operator == null) {
      out.load(formulas.leaf(formula));
    } else if (temporary != null) {
      out.load(temporary);
    } else {
      push(formulas.left(formula));
      push(formulas.right(formula));
      apply(operator);
      if (uses.getOrDefault(formula, 0) > 1) {
        out.op(DUP);
        out.store(nextTemporary);
        shared.put(formula, nextTemporary++);
      }
    }
  }

  private void apply(Operator operator) {
    switch (operator) {
      case ADD -> out.op(IADD);
      case SUBTRACT -> out.op(ISUB);
      case MULTIPLY -> out.op(IMUL);
      case AND -> out.op(IAND);
      case OR -> out.op(IOR);
      case XOR -> out.op(IXOR);
      case SHIFT_LEFT -> out.op(ISHL);
      case SHIFT_RIGHT -> out.op(IUSHR);
      case SHIFT_RIGHT_SIGNED -> out.op(ISHR);
      default -> out.callStatic(Arithmetic.class, Arithmetic.methodOf(operator), "(II)I");
    }
  }

  /** Jumps if a word is not 0, or if it is. Compares become the JVM's own branches. */
  void jumpIf(int formula, boolean wanted, Supplier<Label> target) {
    Operator operator = homeOf(formula) < 0 ? formulas.operator(formula) : null;
    int left = formulas.left(formula);
    int right = formulas.right(formula);
    if (formulas.isConstant(formula)) {
      if ((formulas.leaf(formula) != 0) == wanted) {
        out.push(0); // After a GOTO, the JVM would refuse the code that cannot be reached.
        out.jump(IFEQ, target.get());
      }
    } else if (operator != null && operator.compares()) {
      compare(operator, left, right, wanted, target.get());
    } else if (operator == Operator.XOR
        && formulas.isTruth(left)
        && formulas.isConstant(right, 1)) {
      jumpIf(left, !wanted, target);
    } else if ((operator == Operator.AND || operator == Operator.OR)
        && isDecision(left)
        && isDecision(right)) {
      boolean decides = operator == Operator.OR;
      Label after = new Label();
      jumpIf(left, decides, decides == wanted ? target : () -> after);
      jumpIf(right, wanted, target);
      out.place(after);
    } else {
      push(formula);
      out.jump(wanted ? IFNE : IFEQ, target.get());
    }
  }

  private boolean isDecision(int formula) {
    Operator operator = homeOf(formula) < 0 ? formulas.operator(formula) : null;
    return operator == Operator.XOR
        ? formulas.isConstant(formulas.right(formula), 1) && isDecision(formulas.left(formula))
        : operator != null && operator.compares();
  }

  private void compare(Operator operator, int left, int right, boolean wanted, Label target) {
    int bias = operator == Operator.BELOW ? Integer.MIN_VALUE : 0;
    int onFailure = operator == Operator.EQUAL ? IFNE : IFGE;
    int onSuccess = operator == Operator.EQUAL ? IFEQ : IFLT;
    int opcode = wanted ? onSuccess : onFailure;
    int second = formulas.plus(right, bias);
    push(formulas.plus(left, bias));
    if (formulas.isConstant(second, 0)) {
      out.jump(opcode, target);
    } else {
      push(second);
      out.jump(opcode - IFEQ + IF_ICMPEQ, target);
    }
  }
}
