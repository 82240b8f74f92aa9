package dev.sec2410.internal.core.jvm;

import static org.objectweb.asm.Opcodes.AALOAD;
import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.BIPUSH;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.SIPUSH;
import static org.objectweb.asm.Opcodes.V1_8;

import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Writes one {@link Translation} as a hidden class, which is unloaded with its chip. It keeps to
 * what ASM 7 has, since the Java Card simulator may bring that version.
 */
final class Assembler {
  private static final String PARENT = Type.getInternalName(Translation.class);
  private static final String NAME = PARENT + "Unit";

  /** The registers of an LDM, or the deepest formula above the other results. */
  private static final int DEEPEST_STACK = 24;

  /** The body of {@link Translation#run}. */
  final MethodVisitor code;

  private final ClassWriter writer = new ClassWriter(0);

  /** The types of the variables at every label, until the first has been placed. */
  private Object @Nullable [] frame;

  /** They become static final fields, which the JVM's compiler takes as constants. */
  private final List<Object> objects = new ArrayList<>();

  Assembler() {
    writer.visit(V1_8, ACC_FINAL, NAME, null, PARENT, null);
    code = writer.visitMethod(0, "run", "(IIJ)J", null, null);
  }

  void op(int opcode) {
    code.visitInsn(opcode);
  }

  void load(int local) {
    code.visitVarInsn(ILOAD, local);
  }

  void store(int local) {
    code.visitVarInsn(ISTORE, local);
  }

  void jump(int opcode, Label target) {
    code.visitJumpInsn(opcode, target);
  }

  void place(Label label) {
    code.visitLabel(label);
    if (frame == null) {
      code.visitFrame(Opcodes.F_SAME, 0, null, 0, null);
    } else {
      code.visitFrame(Opcodes.F_FULL, frame.length, frame, 0, null);
      frame = null;
    }
  }

  /** Says which slots have been loaded, a bit each. */
  void declareSlots(int slots) {
    List<Object> types =
        new ArrayList<>(List.of(NAME, Opcodes.INTEGER, Opcodes.INTEGER, Opcodes.LONG));
    for (int rest = slots; rest != 0; rest >>>= 1) {
      types.add((rest & 1) != 0 ? Opcodes.INTEGER : Opcodes.TOP);
    }
    frame = types.toArray();
  }

  void increment(int local, int amount) {
    if (amount != 0) {
      code.visitIincInsn(local, amount);
    }
  }

  void push(int value) {
    push(code, value);
  }

  private static void push(MethodVisitor method, int value) {
    if (value >= -1 && value <= 5) {
      method.visitInsn(ICONST_0 + value);
    } else if (value == (short) value) {
      method.visitIntInsn(value == (byte) value ? BIPUSH : SIPUSH, value);
    } else {
      method.visitLdcInsn(value);
    }
  }

  void pushObject(Object object) {
    if (!objects.contains(object)) {
      objects.add(object);
    }
    code.visitFieldInsn(GETSTATIC, NAME, field(object), Type.getDescriptor(object.getClass()));
  }

  private String field(Object object) {
    return "object".concat(Integer.toString(objects.indexOf(object)));
  }

  void call(Class<?> owner, String method, String descriptor) {
    code.visitMethodInsn(INVOKEVIRTUAL, Type.getInternalName(owner), method, descriptor, false);
  }

  void callStatic(Class<?> owner, String method, String descriptor) {
    code.visitMethodInsn(INVOKESTATIC, Type.getInternalName(owner), method, descriptor, false);
  }

  /** The bytes of code so far. */
  int size() {
    Label end = new Label();
    code.visitLabel(end);
    return end.getOffset();
  }

  Translation define() {
    code.visitMaxs(DEEPEST_STACK, Locals.COUNT);
    writeConstructor();
    writeInitialiser();
    try {
      return (Translation)
          MethodHandles.lookup()
              .defineHiddenClassWithClassData(writer.toByteArray(), objects.toArray(), true)
              .lookupClass()
              .getDeclaredConstructor()
              .newInstance();
    } catch (ReflectiveOperationException failure) {
      throw new IllegalStateException("translated code cannot be loaded", failure);
    }
  }

  private void writeConstructor() {
    MethodVisitor method = writer.visitMethod(0, "<init>", "()V", null, null);
    method.visitVarInsn(ALOAD, 0);
    method.visitMethodInsn(INVOKESPECIAL, PARENT, "<init>", "()V", false);
    method.visitInsn(RETURN);
    method.visitMaxs(1, 1);
  }

  private void writeInitialiser() {
    String handles = Type.getInternalName(MethodHandles.class);
    String lookup = Type.getDescriptor(MethodHandles.Lookup.class);
    MethodVisitor method = writer.visitMethod(ACC_STATIC, "<clinit>", "()V", null, null);
    method.visitMethodInsn(INVOKESTATIC, handles, "lookup", "()".concat(lookup), false);
    method.visitLdcInsn("_");
    method.visitLdcInsn(Type.getType(Object[].class));
    method.visitMethodInsn(
        INVOKESTATIC,
        handles,
        "classData",
        "(Ljava/lang/invoke/MethodHandles$Lookup;Ljava/lang/String;Ljava/lang/Class;)"
            + "Ljava/lang/Object;",
        false);
    method.visitTypeInsn(CHECKCAST, Type.getInternalName(Object[].class));
    for (Object object : objects) {
      String type = Type.getDescriptor(object.getClass());
      writer.visitField(ACC_STATIC | ACC_FINAL, field(object), type, null, null);
      method.visitInsn(DUP);
      push(method, objects.indexOf(object));
      method.visitInsn(AALOAD);
      method.visitTypeInsn(CHECKCAST, Type.getInternalName(object.getClass()));
      method.visitFieldInsn(PUTSTATIC, NAME, field(object), type);
    }
    method.visitInsn(POP);
    method.visitInsn(RETURN);
    method.visitMaxs(3, 0);
  }
}
