package dev.sec2410.internal.core.profile;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The call stack of a thread, of a handler or of a debugger's call, followed from outside. */
final class Activity {
  /** The return address of a frame that was not called: the first, or one that was jumped to. */
  static final int NOT_CALLED = 1;

  static final int NO_FRAME = -1;
  static final long NOT_REQUESTED = -1;

  /** More frames than fit the RAM. Only calls that never return come to more. */
  private static final int DEEPEST = 1 << 14;

  private final CallTree tree;
  private CallTree.Node[] nodes = new CallTree.Node[16];
  private int[] returnAddresses = new int[nodes.length];
  private int[] entryStackPointers = new int[nodes.length];
  private int depth;

  /** IPSR while it runs. */
  int exception;

  /** While it waits, the SP with which it will go on. */
  int parkedAt;

  /** The cycle of a handler's request, until its first instruction. */
  long requestedAt;

  /** Where it first used the process stack, and the highest that PSP has been since. */
  @Nullable Routine stackOwner;

  int stackTop;

  Activity(CallTree tree) {
    this.tree = tree;
  }

  void start(int level, Routine first, int stackPointer) {
    exception = level;
    requestedAt = NOT_REQUESTED;
    stackOwner = null;
    startOver(first, stackPointer);
  }

  /** Forgets all frames. */
  void startOver(Routine first, int stackPointer) {
    depth = 0;
    push(first, NOT_CALLED, stackPointer);
  }

  CallTree.Node top() {
    return nodes[depth - 1];
  }

  CallTree.Node bottom() {
    return nodes[0];
  }

  void push(Routine callee, int returnAddress, int stackPointer) {
    if (depth == DEEPEST) {
      depth--;
    } else if (depth == nodes.length) {
      nodes = Arrays.copyOf(nodes, 2 * depth);
      returnAddresses = Arrays.copyOf(returnAddresses, 2 * depth);
      entryStackPointers = Arrays.copyOf(entryStackPointers, 2 * depth);
    }
    nodes[depth] = tree.call(depth == 0 ? tree.root : top(), callee);
    returnAddresses[depth] = returnAddress;
    entryStackPointers[depth] = stackPointer;
    depth++;
  }

  /** The last frame that was called, or {@link #NO_FRAME}. */
  int lastCall() {
    int frame = depth - 1;
    while (frame >= 0 && returnAddresses[frame] == NOT_CALLED) {
      frame--;
    }
    return frame;
  }

  /** Takes off a frame and all above it, and returns the SP with which it was entered. */
  int leave(int frame) {
    depth = frame;
    return entryStackPointers[frame];
  }

  boolean wasEnteredWith(int frame, int stackPointer) {
    return entryStackPointers[frame] == stackPointer;
  }

  boolean returnsTo(int frame, int address) {
    return returnAddresses[frame] == address;
  }

  /** Goes back into a routine that made a call with this SP, as {@code longjmp} does. */
  boolean unwindTo(Routine routine, int stackPointer) {
    for (int frame = depth - 1; frame > 0; frame--) {
      if (nodes[frame - 1].routine == routine && wasEnteredWith(frame, stackPointer)) {
        depth = frame;
        return true;
      }
    }
    return false;
  }

  /** A tail call. Functions that jump to one another in a circle get one frame each. */
  void jumpTo(Routine routine, int stackPointer) {
    for (int frame = Math.max(lastCall(), 0); frame < depth; frame++) {
      if (nodes[frame].routine == routine) {
        depth = frame + 1;
        return;
      }
    }
    push(routine, NOT_CALLED, stackPointer);
  }
}
