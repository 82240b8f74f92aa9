package dev.sec2410.internal.core.profile;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The cycles of each distinct call stack, in bounded memory. */
final class CallTree {
  private static final int DEEPEST = 100;
  private static final int MOST_NODES = 100_000;

  /** A call stack. */
  static final class Node {
    final Routine routine;
    final @Nullable Node caller;
    final int depth;
    long cycles;
    private @Nullable Node firstCallee;
    private @Nullable Node sibling;

    private Node(Routine routine, @Nullable Node caller) {
      this.routine = routine;
      this.caller = caller;
      depth = caller == null ? 0 : caller.depth + 1;
    }

    void book(Cause cause, long spent) {
      cycles += spent;
      routine.cycles[cause.index()] += spent;
    }
  }

  final Node root = new Node(new Routine(""), null);
  private final Routine overflow = new Routine("[other call stacks]");
  private int nodes;

  /** Whether some call stacks have lost frames. */
  boolean isSimplified;

  /** The stack that a call makes of another. */
  Node call(Node caller, Routine callee) {
    Node parent = caller;
    if (caller.depth == DEEPEST && caller.caller != null) {
      parent = caller.caller;
      isSimplified = true;
    }
    Node known = find(parent, callee);
    if (known != null) {
      return known;
    } else if (nodes < MOST_NODES) {
      return add(parent, callee);
    }
    isSimplified = true;
    return findOrAdd(findOrAdd(root, overflow), callee);
  }

  private static @Nullable Node find(Node caller, Routine callee) {
    Node each = caller.firstCallee;
    while (each != null && each.routine != callee) {
      each = each.sibling;
    }
    return each;
  }

  private Node findOrAdd(Node caller, Routine callee) {
    Node known = find(caller, callee);
    return known == null ? add(caller, callee) : known;
  }

  private Node add(Node caller, Routine callee) {
    Node added = new Node(callee, caller);
    added.sibling = caller.firstCallee;
    caller.firstCallee = added;
    nodes++;
    return added;
  }

  /** The stacks above one, without those that have no cycles. */
  List<ProfileData.Frame> calleesOf(Node caller) {
    List<ProfileData.Frame> frames = new ArrayList<>();
    for (Node each = caller.firstCallee; each != null; each = each.sibling) {
      frames.add(ProfileData.Frame.of(each.routine.name, each.cycles, calleesOf(each)));
    }
    return ProfileData.Frame.tidy(frames);
  }
}
