package dev.sec2410.internal.core.jvm;

import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IAND;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.IFLT;
import static org.objectweb.asm.Opcodes.L2I;
import static org.objectweb.asm.Opcodes.LADD;
import static org.objectweb.asm.Opcodes.LCMP;
import static org.objectweb.asm.Opcodes.LLOAD;
import static org.objectweb.asm.Opcodes.LRETURN;
import static org.objectweb.asm.Opcodes.LSTORE;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.SWAP;

import dev.sec2410.internal.core.cpu.Execution;
import dev.sec2410.internal.core.semantics.Slots;
import dev.sec2410.internal.core.timing.Tally;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.Type;

/**
 * Writes a {@link Plan} as one method. The registers live in its variables, and all that is left of
 * the timing model is one addition at the end of each {@link Path}.
 */
final class Translator {
  /** HotSpot never compiles a longer method. */
  static final int MOST_BYTES = 7999;

  private static final int ENTRY = 1;
  private static final int TALLY = 2;

  private final Assembler out = new Assembler();
  private final FormulaWriter writer = new FormulaWriter(out);
  private final InstructionWriter instructions;
  private final Execution execution;
  private final Plan plan;
  private final @Nullable Trail trail;
  private final Map<Node, Label> joins = new HashMap<>();
  private final List<Exit> exits = new ArrayList<>();
  private final List<Label> exitLabels = new ArrayList<>();

  /** Without a trail, it is a rehearsal. */
  private Translator(Execution execution, List<Bank> banks, Plan plan, @Nullable Trail trail) {
    this.execution = execution;
    this.plan = plan;
    this.trail = trail;
    instructions = new InstructionWriter(out, writer, execution, banks);
    for (Node join : plan.joins) {
      joins.put(join, new Label());
    }
  }

  /** Returns null if the method would be too long. */
  static @Nullable Unit translate(Execution execution, List<Bank> banks, Trail trail, Plan plan) {
    // Only at the end is it known which slots the start must load.
    Translator rehearsal = new Translator(execution, banks, plan, null);
    rehearsal.writeBody();
    int used = rehearsal.writer.slotsRead | rehearsal.writer.slotsWritten;
    rehearsal.writeStart(used);
    if (rehearsal.out.size() > MOST_BYTES - Long.BYTES) { // A switch is padded by its place.
      return null;
    }
    Translator real = new Translator(execution, banks, plan, trail);
    real.writeStart(used);
    real.writeBody();
    int bytes = real.out.size();
    return bytes > MOST_BYTES
        ? null
        : new Unit(plan, real.out.define(), real.exits.toArray(new Exit[0]), bytes);
  }

  private void writeStart(int slots) {
    for (int slot = 0; slot < Slots.COUNT; slot++) {
      if ((slots >> slot & 1) != 0) {
        out.pushObject(execution.registers.r);
        out.push(slot);
        out.op(IALOAD);
        out.store(FormulaWriter.localOf(slot));
      }
    }
    Label[] entries = new Label[plan.entries.size()];
    for (int i = 0; i < entries.length; i++) {
      entries[i] = joins.get(plan.entries.get(i));
    }
    out.load(ENTRY);
    out.code.visitTableSwitchInsn(0, entries.length - 1, entries[0], entries);
  }

  private void writeBody() {
    for (Node join : plan.joins) {
      out.code.visitLabel(joins.get(join));
      writer.forget();
      Path path = new Path(join);
      if (plan.isEntry(join)) {
        out.code.visitVarInsn(LLOAD, TALLY);
        out.code.visitLdcInsn(Tally.budget(plan.need(join)));
        out.op(LCMP);
        out.jump(IFLT, exit(path, Exit.Reason.TIME));
      }
      writeTree(path);
    }
    writeExits();
  }

  private void writeTree(Path path) {
    instructions.write(path.end, new Guard(path), edge -> proceed(new Path(path, edge)));
  }

  /** The exit before one instruction, made when it is first needed. */
  private final class Guard implements Supplier<Label> {
    private final Path path;
    private @Nullable Label label;

    Guard(Path path) {
      this.path = path;
    }

    @Override
    public Label get() {
      if (label == null) {
        label = exit(path, Exit.Reason.GUARD);
      }
      return label;
    }
  }

  private void proceed(Path path) {
    Label join = joins.get(path.end);
    if (!plan.members.contains(path.end)) {
      out.jump(GOTO, exit(path, Exit.Reason.BORDER));
    } else if (join == null) {
      writeTree(path);
    } else {
      writeCount(path);
      out.jump(GOTO, join);
    }
  }

  /** What {@link Trail#follow} does. */
  private void writeCount(Path path) {
    out.pushObject(trail == null ? this : trail.ring);
    out.code.visitVarInsn(LLOAD, TALLY);
    out.code.visitLdcInsn(path.tally);
    out.op(LADD);
    out.op(DUP2);
    out.code.visitVarInsn(LSTORE, TALLY);
    out.op(L2I);
    out.push(Trail.MASK);
    out.op(IAND);
    out.push(trail == null ? Short.MAX_VALUE : trail.number(path));
    out.op(IASTORE);
  }

  private Label exit(Path path, Exit.Reason reason) {
    if (trail != null) {
      trail.number(path);
    }
    Label label = new Label();
    exits.add(new Exit(path, reason));
    exitLabels.add(label);
    return label;
  }

  private void writeExits() {
    Label end = new Label();
    for (int i = 0; i < exits.size(); i++) {
      out.place(exitLabels.get(i));
      out.push(i);
      out.jump(GOTO, end);
    }
    out.place(end);
    out.code.visitVarInsn(ALOAD, 0);
    out.op(SWAP);
    out.code.visitFieldInsn(PUTFIELD, Type.getInternalName(Translation.class), "exit", "I");
    for (int slot = 0; slot < Slots.COUNT; slot++) {
      if ((writer.slotsWritten >> (slot == Slots.NONZERO ? Slots.NEGATIVE : slot) & 1) != 0) {
        out.pushObject(execution.registers.r);
        out.push(slot);
        out.load(FormulaWriter.localOf(slot));
        out.op(IASTORE);
      }
    }
    out.code.visitVarInsn(LLOAD, TALLY);
    out.op(LRETURN);
  }
}
